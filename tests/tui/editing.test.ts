// Edit and rerun, and what is remembered from one start to the next.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { atLine, Sandbox, WIDE, without } from './sandbox.ts';

const PROGRAM = 'define a = 1;\ndefine b = 2;\nprint(a + b);\n';

function stateFileOf({ stateHome }: Sandbox): string {
  const directory = join(stateHome, 'evaltui', 'programs');
  return join(directory, readdirSync(directory)[0]);
}

test.serial('e runs the editor at the line, and r reloads with the breakpoints following', async (t) => {
  const sandbox = new Sandbox(t);
  const file = sandbox.write('my sum.eval', PROGRAM);
  sandbox.write('an editor.sh', 'text=$(cat "$3"); printf "// %s %s\\n%s\\n" "$1" "$2" "$text" > "$3"\n');
  const terminal = await sandbox.open(file, { env: { EDITOR: 'sh "an editor.sh" --wait' } });
  await terminal.press('G', 'b', 'e').shows('changed: r reloads');
  await terminal.press('r').shows('// --wait +3', /● +4 print/, without('changed'));
  await terminal.press('c').shows(atLine(4));
  await terminal.press('e').shows('R reruns to here');
  await terminal.press('R').shows('// --wait +4', atLine(5), 'rerun to visit 1', without('changed'));
});

test.serial('a change on disk is noticed, and a syntax error shows in place until it is mended', async (t) => {
  const sandbox = new Sandbox(t);
  const terminal = await sandbox.open(sandbox.write('sum.eval', PROGRAM), { env: { EDITOR: 'no-such-editor' } });
  sandbox.write('sum.eval', PROGRAM.replace('2;', '2 +;'));
  await terminal.shows('changed: r reloads');
  await terminal.press('r').shows(atLine(2), '▲', 'expected');
  await terminal.press('e').shows('cannot run the editor');
  sandbox.write('sum.eval', PROGRAM.replace('2;', '41;'));
  await terminal.press('r', 'c').shows(/│ 42 /);
});

test.serial('breakpoints, watches and layout come back, also after a kill and an edit', async (t) => {
  const sandbox = new Sandbox(t);
  const file = sandbox.write('sum.eval', PROGRAM);
  const first = await sandbox.open(file);
  await first.command('break 2 if a == 1').command('break 3').command('watch a').press('a', 'a * 77', 'Enter', '9');
  await first.shows('9 Breakpoints', 'a * 77');
  first.kill('SIGKILL');
  await first.exited;

  sandbox.write(file, 'define a = 1; a;\ndefine b = 2;\n');
  const second = await sandbox.open(file);
  await second.shows('9 Breakpoints', 'if a == 1', /sum.eval:3 +stale/, 'watch a', 'a * 77');
});

test.serial('two debuggers keep what the other saved', async (t) => {
  const sandbox = new Sandbox(t);
  const file = sandbox.write('sum.eval', PROGRAM);
  const [one, other] = await Promise.all([sandbox.open(file), sandbox.open(file)]);
  await one.command('break 2').press('q').exited;
  await other.command('break 3').press('q').exited;
  await (await sandbox.open(file)).shows(/● +2 /, /● +3 /);
});

test.serial('state of version 1 is read, and a damaged or newer file is warned of and kept', async (t) => {
  const sandbox = new Sandbox(t);
  await (await sandbox.open('factorial.eval')).press('b', 'q').exited;
  const path = stateFileOf(sandbox);
  const reopenWith = async (text: string, ...expected: string[]) => {
    writeFileSync(path, text);
    const terminal = await sandbox.open('factorial.eval', WIDE);
    await terminal.shows(...expected);
    await terminal.press('b', 'q').exited;
  };

  const sample = readFileSync(new URL('../../fixtures/formats/program-state-v1.json', import.meta.url), 'utf8');
  await reopenWith(sample, 'factorial.eval:5', 'if n == 5', 'results->length');
  const newer = sample.replace('"version": 1', '"version": 99');
  await reopenWith(newer, 'newer evaltui');
  t.is(readFileSync(path, 'utf8'), newer);
  await reopenWith('{"format": "evaltui-pro', 'damaged');
  const kept = readdirSync(join(path, '..')).map((name) => readFileSync(join(path, '..', name), 'utf8'));
  t.true(kept.includes('{"format": "evaltui-pro'));
});

test.serial('a rerun shows that it runs, takes input, and can be paused or started over', async (t) => {
  const sandbox = new Sandbox(t);
  const terminal = await sandbox.open(sandbox.write('sum.eval', PROGRAM));
  await terminal.command('until 3').shows(atLine(3));
  sandbox.write('sum.eval', PROGRAM.replace('define b = 2;', 'print(read_line()); while(true) a++;'));
  await terminal.press('R').shows('waiting for input');
  await terminal.press('abc', 'Enter', 'Esc').shows('▶ running');
  await terminal.press('Ctrl-C').shows('stopped: paused');
  await terminal.press('c').shows('▶ running');
  await terminal.press('r').shows('at the start');
});
