import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Server, Socket } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { openSession } from '../../engine/debug/session.ts';
import { explore, exportTrace, recordRun, replayRun, TraceError } from '../../engine/debug/traces/index.ts';
import { decodeTrace, encodePart, encodeStart } from '../../engine/history/trace/format.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { Source } from '../../engine/source/source.ts';
import { concurrentProgram } from '../support/concurrent-programs.ts';
import { scratchFolder } from '../support/folders.ts';
import { debug, press, printValue } from '../support/session.ts';

const fixture = (path) => fileURLToPath(new URL(`../../fixtures/${path}`, import.meta.url));
const sourceOf = (path) =>
  new Source(path.split('/').at(-1), readFileSync(fixture(path), 'utf8'), languageOfPath(path));

async function record(t, program, { files, signal, hooks, ...options } = {}) {
  const directory = scratchFolder(t, files);
  const path = join(directory, 'run.trace');
  let stdout = '';
  const host = new LiveHost({ directory, write: (stream, text) => (stdout += stream === 'stdout' ? text : '') });
  const source = typeof program === 'string' ? new Source('test.eval', program, 'eval') : program;
  const outcome = await recordRun(source, host, { args: [source.name], ...options }, path, signal, hooks);
  host.close();
  return { path, directory, stdout, outcome };
}

async function replay(path) {
  const output = { stdout: '', stderr: '' };
  const outcome = await replayRun(path, (stream, text) => (output[stream] += text));
  return { ...output, outcome };
}

test('a replay equals its recording in output and ticks', async (t) => {
  const law = fc.asyncProperty(concurrentProgram, fc.nat(99), async (program, seed) => {
    const { path, stdout, outcome } = await record(t, program, { seed });
    t.like(await replay(path), { stdout, outcome });
    const session = await openSession({ path });
    t.is((await press(session, 'c')).tick, decodeTrace(readFileSync(path), path).ending.moment.tick);
  });
  await fc.assert(law, { seed: 7, numRuns: 25 });
});

test('a trace replays with its files gone, and writes none', async (t) => {
  const files = { 'part.eval': 'define word = file_to_string("word.txt");', 'word.txt': 'hello' };
  const program =
    'include("part.eval");\n`call-with-output-file`("made.txt", function(port) write_line(word, port));\nprint(word);';
  const { path, directory } = await record(t, program, { files });
  for (const name of ['part.eval', 'word.txt', 'made.txt']) rmSync(join(directory, name));
  const session = await openSession({ path, directory });
  await press(session, 'c');
  t.like(await session.output(5), [{ stream: 'stdout', text: 'hello\n' }]);
  t.deepEqual(await session.files(), ['test.eval', 'part.eval']);
  t.deepEqual(readdirSync(directory), ['run.trace']);
});

test.serial('a conversation over TCP replays with no socket opened', async (t) => {
  const { path, stdout } = await record(t, sourceOf('conformance/eval/ruling-net-tcp.eval'));
  const { connect } = Socket.prototype;
  const { listen } = Server.prototype;
  t.teardown(() => {
    Socket.prototype.connect = connect;
    Server.prototype.listen = listen;
  });
  Socket.prototype.connect = () => t.fail('connected');
  Server.prototype.listen = () => t.fail('listened');
  t.regex(stdout, /PING/);
  t.like(await replay(path), { stdout });
});

for (const program of [
  'eval/pool-channels.eval',
  'hemlock/ffi.hml',
  'hemlock/process.hml',
  'hemlock/tasks-channels.hml',
]) {
  test(`${program} replays`, async (t) => {
    const { path, stdout } = await record(t, sourceOf(`conformance/${program}`));
    t.like(await replay(path), { stdout, outcome: { status: 0 } });
  });
}

test('a long run with no input leaves a small trace', async (t) => {
  const program = 'for(let i = 0, i < 30000000, i++) i;';
  t.true(readFileSync((await record(t, program)).path).length < program.length + 10_000);
});

test('an interrupted recording replays as far as it went', async (t) => {
  const { path, stdout } = await record(t, 'while(true) { print(current_second()); thread_sleep(0.01); };', {
    signal: AbortSignal.timeout(300),
  });
  t.like(await replay(path), { stdout, outcome: undefined });
});

test('a recording that was cut off opens up to its last whole part, and says so', async (t) => {
  const { path } = await record(t, 'print(1);\nprint(current_second() > 0);');
  writeFileSync(path, readFileSync(path).subarray(0, -5));
  const { stdout, stderr } = await replay(path);
  t.regex(stdout, /^1\n/);
  t.regex(stderr, /run\.trace: the recording is incomplete/);
});

test('a foreign, newer or damaged file is refused by name and cause', async (t) => {
  const { path } = await record(t, 'print(1);');
  const bytes = readFileSync(path);
  const changed = (offset, byte) => Buffer.from(bytes).fill(byte, offset, offset + 1);
  for (const [content, message] of [
    ['print(1);', /run\.trace: not an evaltui trace/],
    [changed(17, 9), /run\.trace: written by a newer evaltui/],
    [changed(40, bytes[40] ^ 1), /run\.trace: the trace is damaged at byte 18/],
  ]) {
    writeFileSync(path, content);
    await t.throwsAsync(replay(path), { instanceOf: TraceError, message });
  }
});

test('a trace that lacks a part of its log is refused', async (t) => {
  const { path } = await record(t, 'print(current_second() > 0);');
  const { source, options, log: all, ending } = decodeTrace(readFileSync(path), path);
  const entries = [...all];
  const log = { kind: 'log', tick: ending.moment.tick, entries };
  const end = { kind: 'end', ending, edits: [] };
  for (const parts of [[end], [{ ...log, earlier: 3 }], [log, { ...end, earlier: 2 }], [{ ...log, tick: 0 }, end]]) {
    writeFileSync(path, Buffer.concat([encodeStart(source, options), ...parts.map(encodePart)]));
    await t.throwsAsync(replay(path), { message: /the trace is damaged: part of its log is missing/ });
  }
});

test('a trace takes the place of a trace or an empty file, and of nothing else', async (t) => {
  const { session, directory } = await debug(t, 'print(1);');
  const files = { 'other.eval': 'print(2);', 'notes.trace': 'mine', 'empty.scm': '' };
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(directory, name), text);
    await t.throwsAsync(session.saveTrace(name), { message: /exists and is not a trace/ });
    t.is(readFileSync(join(directory, name), 'utf8'), text);
  }
  writeFileSync(join(directory, 'tmp.1'), '');
  await session.saveTrace('tmp.1');
  await press(session, 'c');
  await session.saveTrace('tmp.1');
  t.like(await replay(join(directory, 'tmp.1')), { stdout: '1\n' });
  await t.throwsAsync(record(t, '1;', { files: { 'run.trace': 'mine' } }), { message: /exists and is not a trace/ });
});

test('a trace keeps its bookmarks, and is refused for one that is malformed or outside the run', async (t) => {
  const mark = { name: 'here', note: 'look', moment: { tick: 1, depth: 1, pc: 0 } };
  const { path, directory } = await record(t, 'print(1);\nprint(2);', { hooks: { marks: () => [mark] } });
  const copy = join(directory, 'copy.trace');
  await (await openSession({ path })).saveTrace(copy);
  const { source, options, ending, marks } = decodeTrace(readFileSync(copy), copy);
  t.like(marks, [mark]);
  t.deepEqual(decodeTrace(readFileSync(fixture('formats/bank-v1.trace')), path).marks, []);
  for (const bad of [{ name: 1 }, { moment: { ...mark.moment, tick: 99 } }]) {
    const parts = [
      { kind: 'log', tick: ending.moment.tick, entries: [] },
      { kind: 'end', ending, edits: [], marks: [{ ...mark, ...bad }] },
    ];
    const bytes = Buffer.concat([encodeStart(source, options), ...parts.map(encodePart)]);
    t.throws(() => decodeTrace(bytes, path), { message: /the trace is damaged/ });
  }
});

test('a replay that departs from its recording says where', async (t) => {
  const { path } = await record(t, 'print(1);\ncurrent_second();');
  const { options, log: all, ending } = decodeTrace(readFileSync(path), path);
  const entries = [...all];
  for (const [text, message] of [
    ['print(2);\ncurrent_second();', /departs from the recording at tick 2: its output is different/],
    ['print(1);\nget_env("HOME");', /at tick 2: it asks for system\.getenv, where the recording has system\.now/],
  ]) {
    const parts = [
      { kind: 'log', tick: 2, entries },
      { kind: 'end', ending, edits: [] },
    ];
    writeFileSync(
      path,
      Buffer.concat([encodeStart(new Source('test.eval', text, 'eval'), options), ...parts.map(encodePart)]),
    );
    await t.throwsAsync(replay(path), { message });
  }
});

test('mutations of a trace replay, or are refused in our own words', async (t) => {
  const path = join(scratchFolder(t), 'mutant.trace');
  const sample = readFileSync(fixture('formats/bank-v1.trace'));
  const { source, options, log: all, ending } = decodeTrace(sample, path);
  const entries = [...all];
  const json = JSON.stringify([
    { kind: 'log', tick: ending.moment.tick, entries },
    { kind: 'end', ending, edits: [] },
  ]);
  const rawMutant = fc
    .tuple(fc.nat(sample.length - 1), fc.nat(255), fc.boolean())
    .map(([at, byte, cuts]) => (cuts ? sample.subarray(0, at) : Buffer.from(sample).fill(byte, at, at + 1)));
  // These pass the checksum, so they reach the reader's own checks and the machine.
  const values = [...json.matchAll(/(?<=[:[])(-?[\d.]+|null|"[^"]*"(?!:))/g)];
  const wholeMutant = fc
    .tuple(fc.constantFrom(...values), fc.jsonValue({ maxDepth: 1 }))
    .map(([{ 0: old, index }, value]) => {
      const parts = JSON.parse(json.slice(0, index) + JSON.stringify(value) + json.slice(index + old.length));
      return Buffer.concat([encodeStart(source, options), ...parts.map(encodePart)]);
    });
  const law = fc.asyncProperty(fc.oneof(rawMutant, wholeMutant), async (bytes) => {
    writeFileSync(path, bytes);
    const result = await replay(path).catch((error) => error);
    t.true(result instanceof TraceError || !(result instanceof Error), String(result));
  });
  await fc.assert(law, { seed: 8, numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
});

for (const version of [1, 2]) {
  test(`the stored trace of format ${version} replays`, async (t) => {
    t.like(await replay(fixture(`formats/bank-v${version}.trace`)), {
      stdout: readFileSync(fixture(`formats/bank-v${version}.out`), 'utf8'),
      outcome: { status: 0 },
    });
  });
}

test('a saved session replays with its REPL assignments, up to where it had come', async (t) => {
  const { session, directory } = await debug(t, 'define n = 1;\nprint(n);\nprint(n + 1);\nprint("never");');
  await press(session, 'n');
  await session.evaluate('n = 40');
  await session.runTo(undefined, 4);
  await session.saveTrace('saved.trace');
  const path = join(directory, 'saved.trace');
  t.like(await replay(path), { stdout: '40\n41\n' });
  const reopened = await openSession({ path });
  t.like(await press(reopened, 'c'), { reason: 'history-end', place: { line: 4 } });
  t.is(await printValue(reopened, 'n'), '40');
  await t.throwsAsync(session.saveTrace('missing/saved.trace'), { message: /cannot write .*No such file/ });
});

test('export writes calls, switches, locks and signal updates', async (t) => {
  const { path } = await record(
    t,
    `define lock = make_mutex();
define level = Signal(0);
define work = function() { mutex_lock(lock); level->set(1); mutex_unlock(lock); };
define worker = thread_start(make_thread(work));
thread_join(worker);`,
  );
  const exported = async (format) => {
    let text = '';
    await exportTrace(path, format, (piece) => (text += piece));
    return text;
  };
  const events = (await exported('jsonl'))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  t.deepEqual(
    events.map(({ event, name }) => `${event} ${name}`),
    ['switch worker', 'call work', 'lock lock', 'signal level', 'unlock lock', 'return work', 'switch main'],
  );
  const phases = JSON.parse(await exported('chrome')).traceEvents.map(({ ph }) => ph);
  t.is(phases.join(''), 'iBiiiEiMM');
});

test('explore finds the race, and its trace fails every time', async (t) => {
  const tracePath = join(scratchFolder(t), 'race.trace');
  const { failure } = await explore(sourceOf('examples/race.eval'), { tracePath });
  t.regex(failure.report, /overdrawn/);
  t.true(failure.switches <= 2);
  for (let round = 0; round < 3; round++)
    t.like(await replay(tracePath), { stderr: failure.report, outcome: { status: 1 } });
});

test('explore passes the race once it is locked', async (t) => {
  const tracePath = join(scratchFolder(t), 'race.trace');
  const locked = sourceOf('examples/race.eval').text.replace(
    'when(balance >= amount)',
    'with(guard = lock->lock()) $&',
  );
  t.like(
    await explore(new Source('locked.eval', `define lock = Mutex();\n${locked}`, 'eval'), { tracePath, runs: 150 }),
    { failure: undefined, gap: undefined },
  );
  t.false(existsSync(tracePath));
});

test('explore finds a failed test and a rare deadlock', async (t) => {
  const tracePath = join(scratchFolder(t), 'found.trace');
  const both = (body) =>
    `define pass = function() 0;\n${body}\nmap(thread_join, map(thread_start, map(make_thread, [one, other])));`;
  const lostUpdate = `${both('define n = 0; define one = function() { define seen = n; pass(); n = seen + 1; }; define other = one;')}\ntest("sum", 2, n);`;
  const deadlock = both(`define a = make_mutex(); define b = make_mutex();
define take = function(x, y) function() { mutex_lock(x); pass(); mutex_lock(y); mutex_unlock(y); mutex_unlock(x); };
define one = take(a, b); define other = take(b, a);`);
  for (const [text, report] of [
    [lostUpdate, /FAIL: sum/],
    [deadlock, /deadlock/],
  ]) {
    t.regex((await explore(new Source('test.eval', text, 'eval'), { tracePath })).failure.report, report);
  }
});

test('an entry that needs the world is refused in a trace, and the whole recording is still there', async (t) => {
  const program = 'print("a");\nprint(`current-jiffy`() > 0);\nprint("b");';
  const { session: live, directory } = await debug(t, program);
  await press(live, 'c');
  await live.saveTrace(join(directory, 'clock.trace'));
  for (const fork of [false, true]) {
    const { session, printed } = await debug(t, '', { path: join(directory, 'clock.trace') });
    t.like(await session.evaluate('file_exists("x")', { fork }), { outcome: 'error' });
    t.like(await press(session, 'c'), { state: 'ended' });
    t.is(printed.join(''), 'a\n#t\nb\n');
  }
});
