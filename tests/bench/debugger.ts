// What the debugger costs: history, recording, and going back.

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { openWorkerSession } from '../../engine/debug/worker/worker-client.ts';
import { ORIGINAL } from './kernels.ts';
import {
  atMost,
  elapsed,
  evaltui,
  expectedOf,
  fixed,
  geometricMean,
  kernel,
  measure,
  measureAll,
  median,
  printTable,
  program,
  scratch,
  TARGET_HEADER,
} from './measure.ts';
import { debuggedPrograms } from './programs.ts';

const COLD = '\ndefine cold = function() 0;\n';

export function overhead() {
  const trace = join(scratch, 'kernel.trace');
  const rows = Object.keys(ORIGINAL).map((name) => {
    const file = program(`${name}.eval`, readFileSync(kernel(`${name}.eval`), 'utf8') + COLD);
    const commands = [
      evaltui('run', file),
      evaltui('record', file, '-o', trace),
      evaltui('debug', file, '-x', 'break cold', '-x', 'continue'),
    ];
    const [run, record, debug] = measureAll(commands, { expected: expectedOf(`${name}.eval`) });
    return {
      name,
      record: record.cpu / run.cpu,
      debug: debug.cpu / run.cpu,
      extra: statSync(trace).size - statSync(file).size,
    };
  });
  rows.push(...debuggedPrograms());
  printTable(
    'CPU time against `run`',
    ['program', '`record`', '`continue`, with history and a cold breakpoint'],
    rows.map(({ name, record, debug }) => [name, fixed(record), fixed(debug)]),
  );
  const summary = (name, ratios) => [
    atMost(`${name}, geometric mean`, geometricMean(ratios), 1.15, '×'),
    atMost(`${name}, worst`, Math.max(...ratios), 1.5, '×'),
  ];
  printTable('The debugger, in sum', TARGET_HEADER, [
    ...summary(
      '`record`',
      rows.map(({ record }) => record),
    ),
    ...summary(
      '`continue`',
      rows.map(({ debug }) => debug),
    ),
    atMost('a trace beyond its source, worst', Math.max(0, ...rows.map(({ extra }) => extra)) / 1024, 10, ' KB', 1),
  ]);
}

/** The list is the heap: each item is a pair and a vector. */
const longRun = (objects, ticks) => `define kept = [#[i] for i in iota(${objects / 2})];
define add = function(a, b) a + b;
define total = 0;
for(let i = 0, i < ${ticks / 2}, i++) {
    total = add(total, i) % 1000;
};
print(total);`;

async function timesOfStepsBack(path) {
  const session = await openWorkerSession({ path });
  await session.move('continue');
  const times = [];
  for (let step = 0; step < 21; step++) times.push(await elapsed(() => session.move('step', 'backward')));
  await session.close();
  return times;
}

async function largeHeap() {
  const path = program('large.eval', longRun(1e6, 1e7));
  const times = await timesOfStepsBack(path);
  const [plain, back] = measureAll([evaltui('run', path), evaltui('debug', path, '-x', 'continue', '-x', 'rs 20')]);
  return [
    ['first step back, 1,000,000 objects', `${fixed(times[0], 0)} ms`],
    atMost('the next twenty, worst, 1,000,000 objects', Math.max(...times.slice(1)), 100, ' ms', 0),
    atMost(
      'peak memory of twenty steps back against `run`, 1,000,000 objects',
      back.megabytes / plain.megabytes,
      3,
      '×',
    ),
  ];
}

async function stepsBack(objects) {
  const times = await timesOfStepsBack(program('long.eval', longRun(objects, 1e8)));
  const heap = `${objects.toLocaleString('en-US')} objects`;
  return [
    atMost(`first step back after 100 million ticks, ${heap}`, times[0], 250, ' ms', 0),
    atMost(`the next twenty, median, ${heap}`, median(times.slice(1)), 30, ' ms', 1),
  ];
}

export async function history() {
  const file = program('churn.eval', longRun(20_000, 2e9));
  const [short, long] = [program('short.eval', longRun(20_000, 2e7)), file].map(
    (path) => measure(evaltui('debug', path, '--history-mb', '32', '-x', 'continue'), { runs: 1 }).megabytes,
  );
  printTable('History', TARGET_HEADER, [
    ...(await stepsBack(1000)),
    ...(await stepsBack(90_000)),
    ...(await largeHeap()),
    atMost(
      'peak memory that 2,000 million ticks add to 20 million, with `--history-mb 32`',
      long - short,
      64,
      ' MB',
      0,
    ),
  ]);
}
