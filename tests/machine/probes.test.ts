import test from 'ava';
import { Op } from '../../engine/compiler/code.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { EXECUTORS, programsIn, WAITS } from '../support/programs.ts';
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
    for (const [index, executor] of EXECUTORS.entries()) {
      const prepare = (machine) => sights.push(recorder(machine, index === 2));
      t.deepEqual(await run(text, { language, prepare, ...executor }), plain, title);
    }
    t.deepEqual(sights.slice(1), [sights[0], sights[0]], title);
  }
});
