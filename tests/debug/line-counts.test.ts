import test from 'ava';
import { LineCounts } from '../../engine/debug/questions/line-counts.ts';
import { EXECUTORS } from '../support/programs.ts';
import { run } from '../support/run.ts';

const PROGRAM = `define odd = function(n) {
  if (n % 2 == 1)
    return true;
  false;
};
define unused = function() {
  print("never");
};
for (let i = 0, i < 100, i++) {
  odd(i);
};
`;

test('lines count alike in every executor, and one that never runs counts 0', async (t) => {
  for (const executor of EXECUTORS) {
    const counts = new LineCounts();
    await run(PROGRAM, { ...executor, prepare: (machine) => machine.probes.use([counts]) });
    t.deepEqual(counts.files, ['test.eval']);
    t.like(counts.of('test.eval'), { 1: 1, 2: 100, 3: 50, 4: 50, 5: undefined, 6: 1, 7: 0, 10: 100 });
  }
});
