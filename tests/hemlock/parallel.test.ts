import test from 'ava';
import { coresService } from '../../engine/host/cores/service.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { createMachine } from '../../engine/languages/program.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import { Source } from '../../engine/source/source.ts';
import { evaltui } from '../support/command.ts';
import { programsIn } from '../support/programs.ts';
import { run } from '../support/run.ts';

// A core is slow to start from the sources, so these programs take turns with one.
const service = coresService(undefined as never);
service.operations.start({ checkMemory: false, order: 'left-to-right' });
test.after.always(() => service.close());

/** Beside a rival that must stay, a task moves at its first chance. */
async function runOnTwoCores(text, options = {}) {
  let output = '';
  let trips = 0;
  const send = (...args) => {
    trips++;
    return service.operations.send(...args);
  };
  const cores = () => ({ operations: { ...service.operations, start: () => 0, send } });
  const host = new LiveHost({ write: (_, piece) => (output += piece), services: { cores } });
  const program = `let beats = 0; async fn rival() { while (true) { beats++; } } detach(rival); ${text}`;
  const settings = { args: ['t.hml'], cores: 2, moveAfter: 0, ...options };
  const machine = await createMachine(new Source('t.hml', program, 'hemlock'), host, settings);
  machine.state.schedule.turnLength = () => 3;
  await runToEnd(machine);
  host.close();
  return { output, trips };
}

const SPIN = 'fn spin(n) { let i = 0; while (i < n) { i++; } return i; }';

for (const { title, text } of programsIn('conformance/hemlock')) {
  if (/signal|exec|socket|extern|open\(|spawn|depth|import/.test(text)) continue;
  test.serial(`${title} does the same as a task that comes and goes`, async (t) => {
    const program = `${SPIN} async fn whole() { spin(20); ${text}\n} join(spawn(whole));`;
    const [home, away] = [await runOnTwoCores(program, { cores: 1 }), await runOnTwoCores(program)];
    t.is(away.output, home.output);
    t.true(away.trips > 0);
  });
}

const TRIPS = {
  'an object comes back as itself': [
    'async fn f(c) { let o = {n: 0}; let pair = [o, o]; o.n = spin(50); c.send(pair); }\n' +
      'let c = channel(1); spawn(f, c); let got = c.recv(); got[0].n++; print(got[1].n);',
    '51\n',
  ],
  'an exception reaches the joiner, after the clean-ups': [
    'async fn f() { defer print("tidy"); spin(50); throw {code: 7}; }\ntry { join(spawn(f)); } catch (e) { print(e.code); }',
    'tidy\n7\n',
  ],
  'a change to a shared string is made again at home': [
    'let s = "ab"; async fn f() { spin(50); s[0] = \'x\'; spin(50); } join(spawn(f)); print(s);',
    'xb\n',
  ],
  'a task that waits for a shared string to change sees it': [
    'let s = "ab"; async fn f() { while (s[0] == \'a\') {} return s; }\n' +
      "let t = spawn(f); spin(200); s[0] = 'x'; print(join(t));",
    'xb\n',
  ],
  'memory and the standard library work': [
    'import { HashMap } from "@stdlib/collections"; import * as math from "@stdlib/math";\n' +
      'async fn f() { let b = buffer(4); let m = HashMap(); b[1] = spin(49); m.set("k", math.sqrt(b[1])); spin(50);\n' +
      'free(b); return m; } print(join(spawn(f)).get("k"));',
    '7\n',
  ],
};

for (const [title, [text, expected]] of Object.entries(TRIPS)) {
  test.serial(title, async (t) => {
    const { output, trips } = await runOnTwoCores(`${SPIN} ${text}`);
    t.is(output, expected);
    t.true(trips > 0);
  });
}

const VERDICTS = [
  ['async fn f(n: i32): i32 { if (n <= 1) { return 1; } return n * f(n - 1); } join(spawn(f, 5));', 'qualified'],
  ['async fn f(c) { c.send(1); c.close(); } let c = channel(1); join(spawn(f, c));', 'qualified'],
  [
    'enum E { A } define P { x: i32 } let k = 2; async fn f(a) { return [a, k, E.A]; } join(spawn(f, [1]));',
    'qualified',
  ],
  ['let n = 0; async fn f() { n++; } join(spawn(f));', 'stayed: it assigns the global n (test.hml:1:27)'],
  [
    'let n = 0; async fn f() { return n; } join(spawn(f)); n = 1;',
    'stayed: it reads the global n, which is assigned at',
  ],
  ['let o = {}; fn g() { return o; } async fn f() { g(); } join(spawn(f));', 'stayed: it shares an object, through o'],
  ['async fn f(a) { return a; } let mine = [1]; join(spawn(f, mine));', 'stayed: it shares an array'],
  ['async fn f(b) { return b; } let mine = buffer(1); join(spawn(f, mine));', 'stayed: it shares a buffer'],
  [
    'fn g() { let n = 0; let f = async fn() { n++; }; join(spawn(f)); return n; } g();',
    'stayed: it shares the variable n',
  ],
] as const;

for (const [text, verdict] of VERDICTS) {
  test(`${verdict}: ${text}`, async (t) => {
    const { stderr } = await run(text, { language: 'hemlock', explainsTasks: true });
    t.true(stderr.startsWith(`1 task of f ${verdict}`), stderr);
  });
}

test('tasks that share, or that keep printing, have the schedule of one core', async (t) => {
  const text = `${SPIN} let n = 0;
    async fn count() { for (let i = 0; i < 40000; i++) { let seen = n; spin(1); n = seen + 1; } }
    async fn talk(name) { for (let i = 0; i < 40; i++) { spin(2000); print(name); } }
    for (let task in [spawn(count), spawn(count), spawn(talk, "a"), spawn(talk, "b")]) { join(task); }
    print(n);`;
  t.deepEqual(await run(text, { language: 'hemlock', cores: 4 }), await run(text, { language: 'hemlock' }));
});

test('a task is taken back from a core that is not yet ready when it is needed', async (t) => {
  const text = `${SPIN} async fn f() { return spin(30000); } let a = spawn(f); let b = spawn(f); print(join(a) + join(b));`;
  t.like(await run(text, { language: 'hemlock', cores: 2 }), { stdout: '60000\n', stderr: '' });
});

test('the command moves a computing task, and says so', async (t) => {
  const input = `${SPIN} let isDone = false;
    async fn work(c) { c.send(spin(100000)); }
    async fn wait(c) { print(c.recv()); isDone = true; }
    let c = channel(1); spawn(work, c); spawn(wait, c); while (!isDone) {}`;
  const { stdout, stderr } = await evaltui(['run', '--lang', 'hemlock', '--cores', '2', '--explain-tasks', '-'], {
    input,
  });
  t.is(stdout, '100000\n');
  t.regex(stderr, /^1 task of work ran on another core\n1 task of wait stayed: it assigns the global isDone/);
});
