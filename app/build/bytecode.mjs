// Saves V8's bytecode beside each bundle. Loading bytecode has a cost too, so the bundles without a screen keep only
// what some small programs use; the others keep everything.

import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import v8 from 'node:v8';
import { Script } from 'node:vm';
import { nodeBuild } from '../cli/node-build.mjs';

// Bytecode is accepted only under the flags that it was saved with, so the command must not tune V8 here.
const { setFlagsFromString } = v8;
v8.setFlagsFromString = () => undefined;

const url = pathToFileURL('dist/evaltui.js').href;

/** It also rewrites the bundle in ASCII, which loads without being decoded. */
function compile(name) {
  const path = `dist/bundles/${name}.js`;
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const text = readFileSync(path, 'utf8').replace(/[\x80-\uffff]/g, escaped);
  writeFileSync(path, text);
  return new Script(text, { filename: `${name}.js` });
}

const save = (name, script) => writeFileSync(`dist/bundles/${name}.${nodeBuild()}.bytecode`, script.createCachedData());

/** Runs the command in this process, as far as its call of `process.exit`. */
async function runCommand(script, ...args) {
  const { exit } = process;
  process.argv.splice(2, Infinity, ...args);
  const status = await new Promise((resolve) => {
    process.exit = resolve;
    script.runInThisContext()(createRequire(url), { url });
  });
  process.exit = exit;
  process.removeAllListeners();
  if (status !== 0) console.error(`warning: evaltui ${args.join(' ')} ended with status ${status}`);
}

const WARM_UPS = {
  'plain-run': [
    ['-e', '1'],
    ['run', 'app/build/warm-up/common.eval'],
    ['run', 'app/build/warm-up/common.scm'],
  ],
  'plain-run-hemlock': [['run', 'app/build/warm-up/common.hml']],
  batch: [
    ['debug', 'app/build/warm-up/common.eval', '-x', 'break 4 if i < 0', '-x', 'continue'],
    ['debug', 'app/build/warm-up/common.scm', '-x', 'break absent', '-x', 'continue'],
  ],
};

for (const [name, commands] of Object.entries(WARM_UPS)) {
  const script = compile(name);
  for (const args of commands) await runCommand(script, ...args);
  save(name, script);
}

for (const name of ['command-line', 'pool-worker', 'task-worker', 'session-worker']) {
  setFlagsFromString('--no-lazy');
  const script = compile(name);
  setFlagsFromString('--lazy');
  save(name, script);
}
