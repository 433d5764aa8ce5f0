// Memory in long runs, and time as sizes grow.

import { atMost, evaltui, measure, printTable, program, TARGET_HEADER } from './measure.ts';

const run = (text, runs) => measure(evaltui('run', program('scale.eval', text)), { runs });

const tailCalls = (count) => `define ping = function(n) if(n == 0) 0 else pong(n - 1);
define pong = function(n) ping(n);
print(ping(${count / 2}));`;

const yields = (count) => `define below = generator(n) for(let i = 0, i < n, i++) yield i;
define total = 0;
for(let x in below(${count})) total += x;
print(total);`;

const GROWING = {
  'source of 5,000 and 50,000 statements': (scale) =>
    Array.from({ length: 5000 * scale }, (_, index) => `define f${index} = function(x) x * ${index} + 1;`).join('\n'),
  'list of 200,000 and 2,000,000 items': (scale) =>
    `print(iota(${200_000 * scale})->map(function(x) x * 2)->filter(function(x) x % 3 == 0)->fold(+, 0));`,
  'dict of 200,000 and 2,000,000 keys': (scale) =>
    `define d = dict(); for(let i = 0, i < ${200_000 * scale}, i++) d->set(i, i); print(d->fold(function(k, v, sum) sum + d[k], 0));`,
};

export function scale() {
  const growth = (make, count) => run(make(count), 1).megabytes / run(make(count / 10), 1).megabytes;
  const deep = run('define depth = function(n) if(n == 0) 0 else 1 + depth(n - 1); print(depth(1000000));', 1);
  printTable('Memory and growth', TARGET_HEADER, [
    atMost('peak memory of 100 million tail calls against 10 million', growth(tailCalls, 1e8), 1.1, '×'),
    atMost('peak memory of 10 million yields against 1 million', growth(yields, 1e7), 1.1, '×'),
    atMost('peak memory of recursion a million deep', deep.megabytes, 300, ' MB', 0),
    ...Object.entries(GROWING).map(([name, make]) =>
      atMost(`time for a ${name}`, run(make(10)).cpu / run(make(1)).cpu, 13, '×'),
    ),
  ]);
}
