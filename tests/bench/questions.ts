// What watching a run and asking about it cost, with the probe in each kernel's hottest loop.

import { join } from 'node:path';
import { openWorkerSession } from '../../engine/debug/worker/worker-client.ts';
import {
  atMost,
  elapsed,
  evaltui,
  fixed,
  kernel,
  measure,
  measureAll,
  printTable,
  program,
  scratch,
  TARGET_HEADER,
} from './measure.ts';

/** The hot line, a condition there that never holds, one that seldom does, and a variable to watch, if any. */
const HOT = {
  calls: [2, 'n < 0', 'n > 33'],
  loops: [8, 'j < 0', 'j == 999999', 'found'],
  floats: [3, 'n < 0', 'n == 199 && ci > 1.0', 'total'],
  lists: [3, 'row < 0', 'distance > 11'],
  objects: [10, 'i < 0', 'i % 100000 == 0', 'total'],
  collections: [9, 'round < 0', 'round == 200', 'total'],
  generators: [2, 'limit < 0', 'limit == 1', 'total'],
  escapes: [3, 'limit < 0', 'limit == 20', 'total'],
  threads: [6, 'i < 0', 'i == 19999', 'counter'],
};

const debug = (path, ...commands) => evaltui('debug', path, ...commands.flatMap((command) => ['-x', command]));

function costsOf([name, [site, never, seldom, variable]]) {
  const path = kernel(`${name}.eval`);
  const trace = join(scratch, `${name}.trace`);
  measure(evaltui('record', path, '-o', trace), { runs: 1 });
  const line = Number.parseInt(site, 10);
  const watching = variable && `watch ${variable} if ${variable} < 0`;
  const commands = {
    run: evaltui('run', path),
    first: debug(path, 'continue'),
    condition: debug(path, `break ${site} if ${never}`, 'continue'),
    hits: debug(path, `break ${site} hits 999999999999`, 'continue'),
    watch: watching && debug(path, watching, 'continue'),
    backwards: debug(path, 'continue', `break ${site} if ${never}`, 'reverse-continue'),
    watchBackwards: watching && debug(path, 'continue', watching, 'reverse-continue'),
    question: debug(trace, `visits ${line} if ${seldom}`),
    profile: evaltui('profile', path),
    counts: evaltui('test', path, '--coverage', join(scratch, 'lcov.info')),
  };
  const given = Object.entries(commands).filter(([, command]) => command);
  const measured = measureAll(
    given.map(([, command]) => command),
    { seconds: 30 },
  );
  const cpu = Object.fromEntries(given.map(([key], index) => [key, measured[index]?.cpu ?? Infinity]));
  const ratio = (key, less = 0) => (key in cpu ? (cpu[key] - less) / cpu.run : undefined);
  return [
    name,
    ...['condition', 'hits', 'watch'].map((key) => ratio(key)),
    ...['backwards', 'watchBackwards'].map((key) => ratio(key, cpu.first)),
    ...['question', 'profile', 'counts'].map((key) => ratio(key)),
  ];
}

export function probes() {
  const wanted = Object.entries(HOT).filter(([name]) => (process.env.BENCH_KERNELS ?? name).includes(name));
  const rows = wanted.map(costsOf);
  const titles = [
    'condition',
    'hit count',
    'watch',
    'condition, backwards',
    'watch, backwards',
    'question',
    'profile',
    'line counts',
  ];
  printTable(
    'Probes: CPU time against `run`',
    ['kernel', ...titles],
    rows.map(([name, ...ratios]) => [name, ...ratios.map((ratio) => fixed(ratio, 1))]),
  );
  const worst = (title, index) =>
    atMost(
      `${title}, worst`,
      Math.max(...rows.map((row) => row[index + 1] ?? 0)),
      title === 'question' ? 4 : 3,
      '×',
      1,
    );
  printTable('Probes, at worst', TARGET_HEADER, titles.map(worst));
}

/** A value passes through ten places, with ten million ticks of other work between each and the next. */
const RELAY = `define add = function(a, b) a + b;
define total = 0;
define work = function() for(let i = 0, i < 5000000, i++) total = add(total, i) % 1000;
define hold = function(value) { work(); value; };
define first = 20 + 22;
define second = hold(first);
define cells = #[0, 0];
\`vector-set!\`(cells, 1, second);
work();
define table = dict("key": cells[1]);
work();
define list = [0, table->get("key")];
work();
define signal = Signal(list[1]);
work();
define third = hold(signal());
define closure = (function(kept) function() kept)(third);
work();
define fourth = hold(closure());
work();
define last = hold(fourth);
`;

export async function questions() {
  const session = await openWorkerSession({ path: program('relay.eval', RELAY) });
  await session.move('continue');
  let steps = 0;
  const origin = await elapsed(async () => {
    steps = (await session.ask({ kind: 'origin', expression: 'last' })).total;
  });
  const bisect = await elapsed(() => session.bisect('cells[1] == 42'));
  await session.goTo('end');
  const asked = session.ask({ kind: 'calls', function: 'add' });
  const firstRows = await elapsed(async () => {
    while (((await session.answer())?.rows.filter(({ isOpen }) => !isOpen).length ?? 0) < 20);
  });
  const cancel = await elapsed(() => Promise.all([session.pause(), asked]));
  await session.close();
  const [few, many] = [1e5, 1e7].map((rows) => {
    const path = program('rows.eval', `define f = function(n) n;\nfor(let i = 0, i < 10000000, i++) f(i);\n`);
    return measure(debug(path, 'continue', `calls f if n < ${rows}`), { runs: 1, expected: `${rows} calls` }).megabytes;
  });
  printTable('Questions about a run of 100 million ticks', TARGET_HEADER, [
    atMost(`\`origin\`, ${steps} rows`, origin / 1000, 3, ' s', 1),
    atMost('`bisect`', bisect / 1000, 3, ' s', 1),
    atMost('the first rows of `calls`', firstRows, 200, ' ms', 0),
    atMost('cancelling', cancel, 200, ' ms', 0),
    atMost('peak memory for 10 million rows, against 100,000', many / few, 1.3, '×'),
  ]);
}
