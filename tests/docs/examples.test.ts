// Runs the examples in the README and in docs/, in order, each page in a folder of its own with a copy of
// fixtures/examples. The word after a block's opening fence says what it is:
//
//   eval, scheme, hemlock   A whole program. It must succeed, and print what its `=>` comments say, if it has any.
//                           A second word is a file name, under which later commands on the page find it.
//   console                 Shell commands after `$ `, each with all that it prints. `…` stands for any text.
//   json                    It must parse.
//
// Other blocks are not run.

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { EVALTUI, EXAMPLES } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';
import { expectationIn } from '../support/programs.ts';
import { run } from '../support/run.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);

function blocksOf(page, text) {
  return [...text.matchAll(/^```(\S*) ?(\S*)\n(.*?)^```$/gms)].map(({ 1: kind, 2: name, 3: body, index }) => ({
    kind,
    name,
    body,
    place: `${page}:${text.slice(0, index).split('\n').length}`,
  }));
}

async function checkProgram(t, { kind, name, body, place }, directory) {
  if (name) writeFileSync(join(directory, name), body);
  const { stdout, stderr, status } = await run(body, { language: kind, directory });
  const expected = expectationIn(body);
  if (expected?.error === undefined) t.is(status, 0, `${place}\n${stderr}`);
  else t.true(stderr.includes(expected.error), `${place}\n${stderr}`);
  if (expected !== undefined) t.is(stdout.trimEnd(), expected.stdout.trimEnd(), place);
}

function checkCommands(t, { body, place }, directory) {
  for (const [, command, shown] of body.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const script = `exec 2>&1; evaltui() { "$NODE" "$EVALTUI" "$@"; }; ${command}`;
    const env = { ...process.env, NODE: process.execPath, EVALTUI };
    const printed = spawnSync('sh', ['-c', script], { cwd: directory, env, encoding: 'utf8', timeout: 120_000 }).stdout;
    const parts = shown.trimEnd().split('…');
    const pattern = new RegExp(`^${parts.map((part) => part.replace(/[^\w\s]/g, '\\$&')).join('.*')}$`, 's');
    t.is(
      printed.trimEnd(),
      pattern.test(printed.trimEnd()) ? printed.trimEnd() : shown.trimEnd(),
      `${place}: ${command}`,
    );
  }
}

const CHECKS = {
  eval: checkProgram,
  scheme: checkProgram,
  hemlock: checkProgram,
  console: checkCommands,
  json: (t, { body, place }) => t.notThrows(() => JSON.parse(body), place),
};

for (const page of PAGES) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  test.serial(`the examples and links in ${page} hold`, async (t) => {
    const directory = scratchFolder(t);
    cpSync(EXAMPLES, join(directory, 'fixtures/examples'), { recursive: true });
    for (const block of blocksOf(page, text)) await CHECKS[block.kind]?.(t, block, directory);
    const prose = text.replace(/^```.*?^```$|`[^`\n]*`/gms, '');
    const links = [...prose.matchAll(/\]\(([^):#]+)(?:#[^)]*)?\)/g)].map(([, link]) => link);
    t.deepEqual(
      links.filter((link) => !existsSync(join(ROOT, dirname(page), link))),
      [],
    );
  });
}
