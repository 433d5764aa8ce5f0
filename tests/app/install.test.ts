// Packs a copy of the project and installs the tarball globally, with nothing from the network and no compiler.

import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import test from 'ava';
import { evaltui } from '../support/command.ts';
import { Sandbox } from '../tui/sandbox.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const place = mkdtempSync(join(tmpdir(), 'evaltui-install-'));
const script = join(place, 'bin/evaltui');
/** Packages installed globally are found from here. */
const cwd = join(place, 'lib');

const execute = (command, args, directory) =>
  execFileSync(command, args, { cwd: directory, encoding: 'utf8', stdio: 'pipe' });

test.before(() => {
  const copy = join(place, 'copy');
  for (const name of ['app', 'engine', 'tui', 'docs', 'LICENSE', 'package.json', 'tsconfig.json']) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  execute('npm', ['pack'], copy);
  const tarball = join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.tgz')),
  );
  const flags = ['--offline', '--omit=optional', '--no-audit', '--cache', join(place, 'cache')];
  execute('npm', ['install', '--global', '--prefix', place, ...flags, tarball], place);
  rmSync(copy, { recursive: true });
  writeFileSync(join(cwd, 'hello.eval'), 'print("hello");\n');
});

test.after.always(() => rmSync(place, { recursive: true, force: true }));

test.serial('it runs programs, pools and the libraries of each language', async (t) => {
  const pool = 'with(pool = Pool(2)) print(await(pool->submit("6 * 7")));';
  t.like(await evaltui(['run', '-'], { script, cwd, input: pool }), { stdout: '42\n', stderr: '' });
  const input = 'import { HashMap } from "@stdlib/collections"; let map = HashMap(); map.set(1, 2); print(map.get(1));';
  t.like(await evaltui(['run', '--lang', 'hemlock', '-'], { script, cwd, input }), { stdout: '2\n', stderr: '' });
});

test.serial('it holds its licence, and those of the packages in its bundles', (t) => {
  const read = (name) => readFileSync(join(cwd, 'node_modules/evaltui', name), 'utf8');
  t.regex(read('LICENSE'), /^MIT License/);
  const notices = read('dist/THIRD-PARTY-NOTICES.txt').split(/^-{80}\n/m);
  for (const name of ['ink', 'react', 'parsimmon', 'yoga-layout', '@vscode/debugadapter', 'vscode-languageserver'])
    t.regex(notices.find((notice) => notice.startsWith(`${name} `)) ?? name, /Copyright.*Permission/s);
});

test.serial('without koffi, a foreign call says what is missing', async (t) => {
  const input = 'import "libc.so.6"; extern fn abs(n: i32): i32; print(abs(-1));';
  t.regex((await evaltui(['run', '--lang', 'hemlock', '-'], { script, cwd, input })).stderr, /^<stdin>:1:.*koffi/);
});

test.serial('it opens the screen', async (t) => {
  const terminal = new Sandbox(t).start(['factorial.eval'], { program: script });
  await terminal.shows('1 Source');
  await terminal.press('c').shows('(1 6 120)');
});

test.serial('it serves an editor', async (t) => {
  const client = new DebugClient(script, 'dap', 'evaltui');
  await client.start();
  t.teardown(() => client.stop());
  const [{ body }] = await Promise.all([
    client.waitForEvent('output', 40_000),
    client.waitForEvent('initialized', 40_000).then(() => client.configurationDoneRequest()),
    client.launch({ program: join(cwd, 'hello.eval') }),
  ]);
  t.is(body.output, 'hello\n');
});

const CLIENT = `import { CompileError, compile, debug, type RunResult, run, runCommand } from 'evaltui';
const result: RunResult = await run('(display (read))', { language: 'scheme', input: '42' });
const failure = await compile('1 +').catch((error: unknown) => error instanceof CompileError && error.line);
const session = await debug({ path: 'hello.eval' });
const { text } = await runCommand(session, 'print 1 + 1');
await session.close();
console.log(JSON.stringify([result.stdout, await compile('f(1);'), failure, text]));
// @ts-expect-error
export const wrong = () => run('', { language: 'basic' });
`;

test.serial('its API has types, and works', (t) => {
  writeFileSync(join(cwd, 'client.mts'), CLIENT);
  execute(join(ROOT, 'node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', 'client.mts'], cwd);
  t.deepEqual(JSON.parse(execute(process.execPath, ['client.mjs'], cwd)), ['42', '(f 1)\n', 1, '2']);
});
