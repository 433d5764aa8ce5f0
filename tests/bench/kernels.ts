// The kernels against the original Eval's published cost.

import {
  atLeast,
  atMost,
  evaltui,
  expectedOf,
  fixed,
  geometricMean,
  kernel,
  measureAll,
  median,
  printTable,
  TARGET_HEADER,
} from './measure.ts';

/** The original's whole-process CPU time, in runs of yardstick.mjs. */
export const ORIGINAL = {
  calls: 1.76,
  lists: 5.02,
  floats: 5.13,
  loops: 3.25,
  objects: 2.57,
  collections: 7.18,
  generators: 7.93,
  threads: 1.64,
  signals: 10.85,
};
const OTHERS = ['escapes', 'reentry', 'bignums', 'strings'];

export function kernels() {
  const results = [...Object.keys(ORIGINAL), ...OTHERS].map((name) => {
    // A machine's speed drifts, so each kernel takes turns with the yardstick.
    const commands = [evaltui('run', kernel(`${name}.eval`)), [process.execPath, kernel('yardstick.mjs')]];
    const [{ cpu, megabytes }, { cpu: yardstick }] = measureAll(commands, {
      expected: [expectedOf(`${name}.eval`), ''],
    });
    return { name, cpu, megabytes, yardstick, gain: ORIGINAL[name] / (cpu / yardstick) };
  });
  printTable(
    `Kernels (one yardstick is about ${fixed(median(results.map(({ yardstick }) => yardstick)))} s)`,
    ['kernel', 'CPU s', 'peak MB', 'yardsticks', 'original', 'times faster'],
    results.map(({ name, cpu, megabytes, yardstick, gain }) => [
      name,
      fixed(cpu),
      fixed(megabytes, 0),
      fixed(cpu / yardstick),
      fixed(ORIGINAL[name]),
      fixed(gain, 1),
    ]),
  );
  const compared = results.filter(({ name }) => name in ORIGINAL);
  const [slowest] = compared.toSorted((a, b) => a.gain - b.gain);
  const [hemlock, twin] = measureAll([evaltui('run', kernel('calls.hml')), evaltui('run', kernel('calls.eval'))], {
    expected: expectedOf('calls.eval'),
  });
  const [one, two] = measureAll([evaltui('run', kernel('pool-1.eval')), evaltui('run', kernel('pool-2.eval'))], {
    expected: expectedOf('pool-1.eval'),
  });
  const yardstick = `"${process.execPath}" "${kernel('yardstick.mjs')}"`;
  const inShell = (between) => ['sh', '-c', `${yardstick} ${between} ${yardstick}; wait`];
  const [inTurn, atOnce] = measureAll([inShell(';'), inShell('&')]);
  console.log(`\nTwo processes at once are ${fixed(inTurn.wall / atOnce.wall)}× as fast as in turn on this machine.`);
  const tasks = (count) => evaltui('run', kernel('tasks.hml'), '--', count);
  const [oneTask, twoTasks] = measureAll([tasks('1'), tasks('2')], { expected: expectedOf('tasks.hml') });
  const tiny = (...flags) => evaltui('run', ...flags, kernel('tiny-tasks.hml'));
  const [onOne, onTwo] = measureAll([tiny('--cores', '1'), tiny('--cores', '2')], {
    expected: expectedOf('tiny-tasks.hml'),
    runs: 15,
  });
  const [empty, node] = measureAll([evaltui('-e', '1'), [process.execPath, '-e', '1']], { runs: 15 });
  printTable('Kernels, in sum', TARGET_HEADER, [
    atLeast(`the smallest gain over the original (${slowest.name})`, slowest.gain, 5, '×'),
    atLeast('the geometric mean of the gains', geometricMean(compared.map(({ gain }) => gain)), 10, '×'),
    atMost('Hemlock `fib(36)` against the Eval kernel', hemlock.cpu / twin.cpu, 2, '×'),
    atLeast('two pool workers against one, wall time', one.wall / two.wall, 1.7, '×'),
    atMost('two Hemlock tasks against one, wall time', twoTasks.wall / oneTask.wall, 1.2, '×'),
    atMost('10,000 tiny tasks on two cores against one, wall time', onTwo.wall / onOne.wall, 1.05, '×'),
    atMost('`evaltui -e 1` against `node -e 1`', empty.cpu / node.cpu, 2.5, '×'),
  ]);
}
