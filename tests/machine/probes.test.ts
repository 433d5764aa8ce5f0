import test from 'ava';
import { Op } from '../../engine/compiler/code.ts';
import { Context } from '../../engine/debug/context.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { scratchFolder } from '../support/folders.ts';
import { EXECUTORS, IN_PIECES, programsIn, WAITS } from '../support/programs.ts';
import { run } from '../support/run.ts';

const DONE = [Op.Tick, Op.Call, Op.CallGlobal, Op.MakeClosure, Op.NewCell];
const REACHES_OUTSIDE = /include|import|load|file|open|directory|serializ/;

/** Taps everything, and hashes what it sees. With `alerts`, every seventh tap unwinds the stack. */
function recorder(machine, alerts) {
  const seen = { count: 0, hash: 0 };
  const note = (kind, depth, value) => {
    const number = typeof value === 'number' ? value % 1000 : 0;
    seen.hash = (Math.imul(seen.hash, 31) + kind + depth * 7 + (machine.tick % 1000) + number) | 0;
    return ++seen.count % 7 === 0 && alerts;
  };
  const tapsAt = ({ op, to, args }, pc) => [
    ...(op === Op.Tick ? [] : [{ pc, operands: args, see: (depth, first) => note(pc, depth, first) }]),
    ...(DONE.includes(op)
      ? [{ pc, after: true, operands: to < 0 ? [] : [to], see: (depth, result) => note(-pc, depth, result) }]
      : []),
  ];
  machine.probes.use([
    {
      needsDepth: true,
      tapsIn: (code) => code.instructions.flatMap(tapsAt),
      tapOn: (primitive) => (_, first) => void note(primitive.name.length, 0, first),
    },
  ]);
  return seen;
}

const programs = [...programsIn('programs'), ...programsIn('conformance')].filter(
  ({ text }) => !WAITS.test(text) && !REACHES_OUTSIDE.test(text) && !/\d{5}/.test(text),
);

test('a probe sees the same in every executor, and a probed run has the output and ticks of a plain one', async (t) => {
  const sample = programs.filter((_, index) => index % Number(process.env.FUZZ_RUNS ? 1 : 8) === 0);
  t.true(sample.length > 10);
  for (const { title, path, text } of sample) {
    const language = languageOfPath(path);
    const plain = await run(text, { language });
    if (plain.ticks === 0) continue;
    const sights = [];
    for (const [index, executor] of [...EXECUTORS, IN_PIECES[0]].entries()) {
      const prepare = (machine) => sights.push(recorder(machine, index === 2));
      t.deepEqual(await run(text, { language, prepare, ...executor }), plain, title);
    }
    t.deepEqual(sights.slice(1), [sights[0], sights[0], sights[0]], title);
  }
});

const CATCHING = `(define (f n) (guard (e (#t 'caught)) (vector-ref (vector n) 0)))
(define lock (make-mutex))
(do ((n 0 (+ n 1))) ((= n 200)) (mutex-lock! lock) (display (f n)) (mutex-unlock! lock))`;

/** Each kind of probe, failing at its hundredth call, when the code may have been translated. */
function faultyProbes() {
  let calls = 0;
  const fail = () => {
    if (++calls === 100) throw new TypeError('broken tap');
  };
  const isCall = ({ op }) => op === Op.CallGlobal;
  const tapsIn = (after) => (code) =>
    code.isLibrary
      ? []
      : code.instructions.flatMap((each, pc) => (isCall(each) ? { pc, after, operands: [], see: fail } : []));
  return [{ tapsIn: tapsIn(false) }, { tapsIn: tapsIn(true) }, { tapOn: () => fail }, { synced: fail }];
}

test('a program cannot catch what a probe throws', async (t) => {
  for (const executor of EXECUTORS) {
    for (const kind of faultyProbes().keys()) {
      const prepare = (machine) => machine.probes.use([faultyProbes()[kind]]);
      await t.throwsAsync(run(CATCHING, { language: 'scheme', prepare, ...executor }), {
        message: /failed while watching the run.*broken tap/,
      });
    }
  }
});

test('a debugged run goes on whole after a probe has failed', async (t) => {
  const directory = scratchFolder(t, { 'a.scm': CATCHING });
  for (const kind of faultyProbes().keys()) {
    const probe = faultyProbes()[kind];
    let printed = '';
    const context = new Context({ path: 'a.scm', directory }, (event) => {
      if (event.kind === 'output') printed += event.text;
    });
    await context.restart();
    const faulty = context.travel(() => context.run.execution.run([{ probes: [probe] }]));
    await t.throwsAsync(faulty, { message: /broken tap/ });
    t.like(context.status(), { state: 'stopped', reason: 'pause' });
    t.like(await context.travel(() => context.navigator.move('continue')), { exitStatus: 0 });
    t.is(printed, Array.from({ length: 200 }, (_, n) => n).join(''));
    context.run.machine.host.close();
  }
});
