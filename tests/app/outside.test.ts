// What reaches a debugged program from outside the engine: C, signals, and another build of Node.

import { cpSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { nodeBuild } from '../../app/cli/node-build.mjs';
import { EVALTUI, evaltui } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';
import { Sandbox } from '../tui/sandbox.ts';
import { Editor, program } from './editor.ts';

const C = `import "libc.so.6";
extern fn write(fd: i32, text: string, count: u64): i64;
extern fn puts(text: string): i32;
extern fn strlen(text: ptr): u64;
extern fn labs(address: i64): ptr;
extern fn _exit(status: i32): void;
`;

test.serial('what C writes to its descriptors is the output of the program under dap', async (t) => {
  const text = `${C}print(1); write(1, "raw\\n", 4); puts("put"); write(2, "oh\\n", 3); print(2); _exit(7);`;
  const editor = await Editor.open(t, program(t, 'write.hml', text));
  t.is(await editor.finish('configurationDone'), 7);
  t.like(editor.output, { stdout: '1\nraw\nput\n2\n', stderr: 'oh\n' });
});

test.serial('a crash in C ends the program, and its past can be visited and recorded', async (t) => {
  const text = `${C}let p = labs(8);\nlet n = 5;\ntry { print(strlen(p)); } catch (e) { print("caught"); }`;
  const cwd = scratchFolder(t, { 'crash.hml': text, 'wild.hml': `${C}memset(labs(8), 0, 4);` });
  const commands = ['break 9', 'c', 'c', 'print n', 'rc'];
  const debugged = await evaltui(['debug', 'crash.hml', ...commands.flatMap((each) => ['-x', each])], { cwd });
  t.is(debugged.status, 0);
  t.regex(debugged.stdout, /strlen\(\) crashed in C \(SIGSEGV\).*\n5\n.*crash\.hml:9/s);
  const recorded = await evaltui(['record', 'wild.hml', '-o', 'wild.trace'], { cwd });
  t.regex(recorded.stderr, /^wild\.hml:7:1: .*writing through a pointer crashed in C \(SIGSEGV\)/);
  t.deepEqual(await evaltui(['replay', '--print', 'wild.trace'], { cwd }), recorded);
});

test.serial('signals from outside reach a program under the screen', async (t) => {
  const sandbox = new Sandbox(t);
  const text = `import { sleep } from "@stdlib/time";
let count = 0;
fn note(number) { count = count + 1; print("got " + number); }
signal(SIGUSR1, note);
signal(SIGTERM, note);
print("ready " + count);
while (count < 2) { sleep(0.02); }
print("left " + count);`;
  const terminal = await sandbox.open(sandbox.write('signals.hml', text));
  await terminal.press('c').shows('ready 0', 'running');
  terminal.kill('SIGUSR1');
  await terminal.shows('got 10');
  terminal.kill('SIGTERM');
  await terminal.shows('got 15', 'left 2');
  terminal.kill('SIGTERM');
  t.is(await terminal.exited, 143);
});

test.serial('bytecode that another build of Node saved is not loaded', async (t) => {
  const folder = scratchFolder(t);
  cpSync(dirname(EVALTUI), folder, { recursive: true });
  const bundles = join(folder, 'bundles');
  const script = join(folder, 'evaltui.js');
  const spy = join(folder, 'spy.cjs');
  writeFileSync(
    spy,
    `const vm = require('vm');
vm.Script = class extends vm.Script { constructor(text, options) { super(text, options); console.log(this.cachedDataRejected); } };`,
  );
  const run = async () => (await evaltui(['-e', '1'], { script, env: { NODE_OPTIONS: `--require "${spy}"` } })).stdout;
  t.is(await run(), 'false\n1\n');
  for (const name of readdirSync(bundles)) {
    renameSync(join(bundles, name), join(bundles, name.replace(nodeBuild(), `${nodeBuild()}0`)));
  }
  t.is(await run(), 'undefined\n1\n');
});
