// Saves V8's bytecode beside each bundle. Loading bytecode has a cost too, so the bundle for plain runs keeps only
// what some small programs use; the others keep everything.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

const WARM_UP = 'app/build/warm-up';
const url = pathToFileURL('dist/evaltui.js').href;

const compile = (name) => new Script(readFileSync(`dist/bundles/${name}.js`, 'utf8'));
const save = (name, script) => writeFileSync(`dist/bundles/${name}.bytecode`, script.createCachedData());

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

const plainRun = compile('plain-run');
await runCommand(plainRun, '-e', '1');
for (const file of readdirSync(WARM_UP)) await runCommand(plainRun, 'run', `${WARM_UP}/${file}`);
save('plain-run', plainRun);

for (const name of ['command-line', 'pool-worker', 'session-worker']) {
  setFlagsFromString('--no-lazy');
  const script = compile(name);
  // Bytecode is accepted only under the flags that it was saved with.
  setFlagsFromString('--lazy');
  save(name, script);
}
