// What the search for thread bugs costs: `explore` on small programs, and `races` on long runs.

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { atMost, evaltui, fixed, measure, measureAll, printTable, program, scratch, TARGET_HEADER } from './measure.ts';

const fixture = (path) => fileURLToPath(new URL(`../../fixtures/threads/${path}`, import.meta.url));

const SEARCHES = {
  'eval/bugs/lock-order.eval': 'fails',
  'scheme/bugs/aba.scm': 'fails',
  'hemlock/bugs/double-free.hml': 'fails',
  'eval/bugs/philosophers.eval': 'fails',
  'eval/correct/peterson.eval': 'is complete',
  'hemlock/correct/workers.hml': 'is complete',
  'eval/correct/bounded-buffer.eval': 'is complete',
  'eval/correct/three-counters.eval': 'is complete',
};

/** Each defines `work`, which two threads run. */
const LONG_RUNS = {
  calls: 'define fib = function(n) if(n < 2) n else fib(n - 1) + fib(n - 2);\ndefine work = function(me) fib(34);',
  'a counter under a lock': `define lock = Mutex(); define count = 0;
define work = function(me) for(let i = 0, i < 1000000, i++) with(guard = lock->lock()) count++;`,
  'a counter with no lock': 'define count = 0;\ndefine work = function(me) for(let i = 0, i < 20000000, i++) count++;',
  'halves of a vector': `define cells = \`make-vector\`(200000, 0);
define work = function(me) for(let round = 0, round < 50, round++)
    for(let i = me * 100000, i < (me + 1) * 100000, i++) cells->set(i, cells[i] + 1);`,
  lists: `define work = function(me) for(let round = 0, round < 200, round++)
    fold(+, 0, map(function(n) n * 2, iota(10000)));`,
  'a dict each': `define work = function(me) { define own = dict(); for(let i = 0, i < 1000000, i++) own->set(i % 50000, i); };`,
  'new vectors, each written once': 'define work = function(me) for(let i = 0, i < 2000000, i++) #[i, i]->set(0, me);',
  'new pairs, each written and read, and nothing else': `define work = function(me) for(let i = 0, i < 4000000, i++) {
    define pairs = [1, 2];
    \`set-car!\`(pairs, me);
    car(pairs) + cadr(pairs);
};`,
  'new objects': `define Counter = constructor(n) interface(add: function() { n++; n; });
define work = function(me) for(let i = 0, i < 1000000, i++) Counter(i)->add();`,
};

const IN_TWO_THREADS = '\ndefine a = async work(0);\ndefine b = async work(1);\nawait(a); await(b);\nprint("done");\n';

export function threads() {
  const searches = Object.entries(SEARCHES).map(([path, expected]) => {
    // A failure is found with status 1.
    const command = [
      'sh',
      '-c',
      '"$@" || true',
      'sh',
      ...evaltui('explore', fixture(path), '-o', join(scratch, 'found.trace')),
    ];
    const { cpu } = measure(command, { expected });
    return [`\`${path}\``, expected, fixed(cpu)];
  });
  printTable('`explore` on programs in `fixtures/threads/`', ['program', 'search', 'CPU s'], searches);

  const questions = Object.entries(LONG_RUNS).map(([name, text]) => {
    const file = program('two.eval', text + IN_TWO_THREADS);
    const continued = evaltui('debug', file, '-x', 'continue');
    const commands = [evaltui('run', file), continued, [...continued, '-x', 'races']];
    const [run, debug, asked] = measureAll(commands, { expected: ['done', 'done', 'race'] });
    return atMost(name, (asked.cpu - debug.cpu) / run.cpu, 10, '×', 1);
  });
  printTable('The CPU time that `races` adds, against `run`', TARGET_HEADER, questions);
}
