import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { EVALTUI } from '../support/command.ts';
import { Editor, example, program } from './editor.ts';

const FACTORIAL = example('factorial.eval');
const COUNTING = 'define total = 0;\nfor(let i = 1, i <= 4, i++) {\n    total += i;\n};\nprint(total);\n';
const FAILING = 'try car(1) catch(e) print("caught");\nerror("odd {_state}", 3);\n';

test.serial("the client's own breakpoint scenario passes, and the adapter exits on disconnect", async (t) => {
  const editor = new Editor(t);
  await editor.hitBreakpoint({ program: FACTORIAL }, { path: FACTORIAL, line: 5 });
  await editor.disconnectRequest();
  t.deepEqual(await editor.exit, [0, null]);
});

test.serial('the adapter exits when its input closes, even while the program runs', async (t) => {
  const editor = await Editor.open(t, program(t, 'spin.eval', 'while(true) 1;'));
  await editor.configurationDoneRequest();
  editor.adapter.stdin.end();
  t.deepEqual(await editor.exit, [0, null]);
});

test.serial('a program gets its arguments and folder, and gives its output and status', async (t) => {
  const text = `(import (scheme base) (scheme write) (scheme file) (scheme process-context))
    (write (cdr (command-line)))
    (display (call-with-input-file "note.txt" read-line) (current-error-port))
    (exit 3)`;
  const cwd = dirname(program(t, 'main.scm', text, { 'note.txt': 'héllo' }));
  const editor = await Editor.open(t, 'main.scm', { cwd, args: ['a', 'b c'] });
  t.is(await editor.finish('configurationDone'), 3);
  t.like(editor.output, { stdout: '("a" "b c")', stderr: 'héllo' });
});

test.serial("a launch's env adds and removes variables, for the program and for what it starts", async (t) => {
  const text = 'import { getenv } from "@stdlib/env"; print(getenv("HOME")); print(exec("echo $GREETING").output);';
  const editor = await Editor.open(t, program(t, 'env.hml', text), { env: { GREETING: 'hé = llo', HOME: null } });
  t.is(await editor.finish('configurationDone'), 0);
  t.is(editor.output.stdout, 'null\nhé = llo\n\n');
});

test.serial('a wrong launch or request is refused with its cause, and the adapter goes on', async (t) => {
  const editor = new Editor(t);
  await editor.initializeRequest();
  const refused = (command, args, message) => t.throwsAsync(editor.send(command, args), { message });
  await refused('threads', undefined, /send launch first/);
  await refused('launch', {}, /needs "program"/);
  await refused('launch', { program: FACTORIAL, args: 'a b' }, /"args" .* a list of strings/);
  await refused('launch', { program: FACTORIAL, env: { PORT: 80 } }, /"env" .* a string, or null/);
  await refused('launch', { program: FACTORIAL, cwd: FACTORIAL }, /not a folder/);
  await refused('launch', { program: example('absent.eval') }, /cannot read .*absent\.eval/);
  await refused('launch', { program: program(t, 'bad.eval', '1;\ndefine = 2;') }, /bad\.eval:2:\d+: /);
  await editor.launchRequest({ program: FACTORIAL });
  await refused('disassemble', {}, /not supported/);
  await refused('scopes', { frameId: 7 }, /no frame 7/);
  await refused('variables', { variablesReference: 7 }, /no variables/);
  await refused('stackTrace', { threadId: 9 }, /no live thread 9/);
  t.is(await editor.finish('configurationDone'), 0);
});

test.serial('steps go in, over, out and back', async (t) => {
  const editor = await Editor.open(t, FACTORIAL, { stopOnEntry: true });
  const steps = [
    ['configurationDone', 'entry 2'],
    ['next', 'step 7'],
    ['stepIn', 'step 8'],
    ['stepIn', 'step 3'],
    ['stepOut', 'step 7'],
    ['next', 'step 10'],
    ['stepBack', 'step 7'],
    ['reverseContinue', 'entry 2'],
  ];
  for (const [command, expected] of steps) t.is(await editor.go(command), expected, command);
});

test.serial('going back reaches earlier hits, and repeats no output', async (t) => {
  const editor = await Editor.stoppedAt(t, program(t, 'count.eval', `print("go");${COUNTING}`), 5);
  await editor.breakAt(3);
  t.is(await editor.go('reverseContinue'), 'breakpoint 3');
  t.is(await editor.print('[i, total]'), '[4, 6]');
  await editor.breakAt();
  await editor.go('reverseContinue');
  await editor.finish('continue');
  t.is(editor.output.stdout, 'go\n10\n');
});

test.serial('a breakpoint on the first statement stops', async (t) => {
  const editor = await Editor.open(t, FACTORIAL);
  const [{ id }] = await editor.breakAt(2);
  t.is(await editor.go('configurationDone'), 'breakpoint 2');
  t.deepEqual(editor.stopped.hitBreakpointIds, [id]);
  t.is(await editor.finish('continue'), 0);
});

test.serial('a breakpoint moves to code or says why it cannot be set, and keeps its id', async (t) => {
  const editor = await Editor.open(t, FACTORIAL);
  const set = await editor.breakAt(6, 99, { line: 3, condition: 'n ==' }, { line: 4, hitCondition: 'often' });
  t.like(set, [{ verified: true, line: 5 }, { verified: false }, { verified: false }, { verified: false }]);
  t.regex(set.map(({ message }) => message).join('\n'), /moved.*\n.*no code.*\n.*condition.*\n.*hit count/);
  t.is((await editor.breakAt(3, 6))[1].id, set[0].id);
});

for (const [rule, expected] of [
  [{ condition: 'total > 2' }, '3'],
  [{ hitCondition: '2' }, '2'],
  [{ hitCondition: '> 3' }, '4'],
]) {
  test.serial(`a breakpoint obeys ${JSON.stringify(rule)}`, async (t) => {
    const editor = await Editor.stoppedAt(t, program(t, 'count.eval', COUNTING), { line: 3, ...rule });
    t.is(await editor.print('i'), expected);
  });
}

test.serial('a log point prints and does not stop', async (t) => {
  const editor = await Editor.open(t, program(t, 'count.eval', COUNTING));
  await editor.breakAt({ line: 3, logMessage: 'i is {i}', condition: 'i > 2' });
  await editor.finish('configurationDone');
  t.is(editor.output.console, 'i is 3\ni is 4\n');
});

test.serial('a function breakpoint stops inside the function', async (t) => {
  const editor = await Editor.open(t, FACTORIAL);
  await editor.send('setFunctionBreakpoints', { breakpoints: [{ name: 'factorial', condition: 'n == 4' }] });
  t.is(await editor.go('configurationDone'), 'function breakpoint 3');
  t.is(await editor.print('n'), '4');
});

for (const [scope, name, path, line, expected] of [
  ['Globals', 'balance', example('race.eval'), 10, 'data breakpoint 7'],
  ['Signals', 'price', example('diamond.eval'), 5, 'data breakpoint 8'],
]) {
  test.serial(`a data breakpoint from ${scope} stops at the change`, async (t) => {
    const editor = await Editor.stoppedAt(t, path, line);
    const { variablesReference } = await editor.scope(scope);
    const { dataId } = await editor.ask('dataBreakpointInfo', { variablesReference, name });
    t.like(await editor.ask('setDataBreakpoints', { breakpoints: [{ dataId }] }), {
      breakpoints: [{ verified: true }],
    });
    await editor.breakAt();
    t.is(await editor.go('continue'), expected);
  });
}

test.serial('a breakpoint in a file that is loaded later is verified then', async (t) => {
  const path = program(t, 'main.eval', 'include("part.eval");\ntwice(4);\n', {
    'part.eval': 'define twice = function(n) {\n    n * 2;\n};\n',
  });
  const source = { path: join(dirname(path), 'part.eval') };
  const editor = await Editor.open(t, path);
  const { breakpoints } = await editor.ask('setBreakpoints', { source, breakpoints: [{ line: 2 }] });
  t.false(breakpoints[0].verified);
  const changed = editor.waitForEvent('breakpoint');
  t.is(await editor.go('configurationDone'), 'breakpoint 2');
  t.like((await changed).body.breakpoint, { id: breakpoints[0].id, verified: true, source });
  t.is((await editor.ask('loadedSources')).sources.length, 2);
});

test.serial('exception filters choose the errors that stop', async (t) => {
  const editor = await Editor.open(t, program(t, 'fail.eval', FAILING));
  await editor.send('setExceptionBreakpoints', { filters: ['all'] });
  t.is(await editor.go('configurationDone'), 'exception 1');
  t.is((await editor.ask('exceptionInfo', { threadId: 1 })).breakMode, 'always');
  t.is(await editor.go('continue'), 'exception 2');
  t.like(await editor.ask('exceptionInfo', { threadId: 1 }), {
    description: 'odd {_state}: 3',
    breakMode: 'unhandled',
  });
  t.is(await editor.finish('continue'), 1);
  t.regex(editor.output.stderr, /fail\.eval:2:1: /);
});

test.serial('with no filter, or with noDebug, nothing stops', async (t) => {
  const path = program(t, 'fail.eval', FAILING);
  const unfiltered = await Editor.open(t, path);
  await unfiltered.send('setExceptionBreakpoints', { filters: [] });
  t.is(await unfiltered.finish('configurationDone'), 1);
  const plain = await Editor.open(t, path, { noDebug: true, stopOnEntry: true });
  await plain.breakAt(2);
  t.is(await plain.finish('configurationDone'), 1);
});

test.serial('an endless loop and an endless evaluation can be paused', async (t) => {
  const editor = await Editor.open(t, program(t, 'spin.eval', 'define n = 0;\nwhile(true) n++;\n'));
  await editor.configurationDoneRequest();
  await t.throwsAsync(editor.nextRequest({ threadId: 1 }), { message: /running/ });
  t.regex(await editor.go('pause'), /^pause/);
  const endless = t.throwsAsync(editor.evaluateRequest({ expression: 'while(true) 1', context: 'repl' }));
  await editor.pauseRequest({ threadId: 1 });
  t.regex((await endless).message, /cancel/);
  await Promise.all([editor.waitForEvent('terminated'), editor.terminateRequest()]);
});

test.serial('a deadlock stops with a stack for each thread, and going on ends the program', async (t) => {
  const editor = await Editor.open(t, example('deadlock.eval'));
  t.regex(await editor.go('configurationDone'), /^exception/);
  t.regex(editor.stopped.text, /payer and auditor wait for each other/);
  const { threads } = await editor.ask('threads');
  t.regex(threads[1].name, /^payer .*waits for journal/);
  const stacks = await Promise.all(threads.map(({ id }) => editor.frames(id)));
  t.like(stacks, [[{ line: 16 }], [{ line: 7 }], [{ line: 12 }]]);
  t.is(await editor.finish('continue'), 1);
});

test.serial('the debug console feeds a program that waits for input', async (t) => {
  const editor = await Editor.open(t, program(t, 'echo.scm', '(write (read-line)) (write (eof-object? (read-line)))'));
  const prompted = () =>
    new Promise((resolve) => editor.on('output', ({ body }) => body.category === 'console' && resolve()));
  await Promise.all([prompted(), editor.configurationDoneRequest()]);
  await Promise.all([prompted(), editor.evaluateRequest({ expression: 'hi', context: 'repl' })]);
  await Promise.all([editor.waitForEvent('terminated'), editor.evaluateRequest({ expression: '^D', context: 'repl' })]);
  t.is(editor.output.stdout, '"hi"#t');
});

test.serial('a trace is debugged from the source that it holds', async (t) => {
  const path = program(t, 'count.eval', COUNTING);
  execFileSync(process.execPath, [EVALTUI, 'record', path, '-o', `${path}.trace`]);
  rmSync(path);
  const editor = await Editor.open(t, `${path}.trace`, { stopOnEntry: true });
  await editor.go('configurationDone');
  const [{ source }] = await editor.frames();
  const { sourceReference } = source;
  t.like(source, { name: 'count.eval', path });
  t.deepEqual(await editor.ask('source', { sourceReference }), { content: COUNTING, mimeType: 'text/x-eval' });
  editor.path = `dap-src://1/${sourceReference}/${path}`;
  t.like(await editor.breakAt(5), [{ verified: true }]);
  await editor.send('setBreakpoints', { source, breakpoints: [{ line: 5 }] });
  t.is(await editor.go('continue'), 'breakpoint 5');
  t.is(await editor.print('total'), '10');
});

for (const [encoding, mark] of [
  ['latin1', ''],
  ['utf16le', '\ufeff'],
]) {
  test.serial(`a file in ${encoding} goes by its path, and takes breakpoints`, async (t) => {
    const path = program(t, 'old.eval', Buffer.from(`${mark}print("café");\r\nprint(2);\r\n`, encoding));
    const editor = await Editor.open(t, path);
    const [{ verified, source }] = await editor.breakAt(2);
    t.deepEqual([verified, source], [true, { name: 'old.eval', path }]);
    t.is(await editor.go('configurationDone'), 'breakpoint 2');
  });
}

test.serial('places follow the numbering of the editor, in UTF-16 units', async (t) => {
  const editor = new Editor(t);
  editor.path = program(t, 'wide.eval', '1;\nprint("🙂"); print(2);\n');
  await editor.initializeRequest({ adapterID: 'evaltui', linesStartAt1: false, columnsStartAt1: false });
  await editor.launchRequest({ program: editor.path });
  await editor.breakAt({ line: 1, column: 13 });
  await editor.go('configurationDone');
  t.like(await editor.frames(), [{ line: 1, column: 13 }]);
});
