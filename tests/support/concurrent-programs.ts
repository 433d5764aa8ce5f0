// Generates Eval programs that mix threads, locks, signals, generators, continuations and the outside world.

import fc from 'fast-check';

const PRELUDE = `define total = 0;
define log = [];
define lock = Mutex();
define level = Signal(0);
define doubled = Computed(function() level() * 2);
Effect(function() { log = cons(doubled(), log); false; });
define count = generator(n) for(let i = 0, i < n, i++) yield i;
define spin = function(n) if(n == 0) 0 else 1 + spin(n - 1);
define again = false;
define rounds = 0;`;

const small = fc.integer({ min: 1, max: 4 });
const action = fc.oneof(
  small.map((n) => `total += ${n};`),
  small.map((n) => `level->set(total + ${n});`),
  small.map((n) => `total += spin(${n * 300});`),
  small.map((n) => `for(let x in count(${n})) total += x;`),
  small.map((n) => `with(guard = lock->lock()) { thread_yield(); total += ${n}; };`),
  small.map((n) => `try { error("e", ${n}); } catch(e) { total--; } finally { total++; };`),
  small.map((n) => `total += callcc(function(k) 1 + k(${n}));`),
  fc.constantFrom('thread_yield();', 'print(total);', 'print(random_integer(1000));', 'thread_sleep(0.001);'),
);
const actions = fc.array(action, { minLength: 1, maxLength: 5 }).map((lines) => lines.join('\n'));

export const concurrentProgram = fc.tuple(fc.array(actions, { minLength: 1, maxLength: 3 }), actions).map(
  ([workers, main]) => `${PRELUDE}
define workers = [${workers.map((body) => `thread_start(make_thread(function() {\n${body}\n}))`).join(',\n')}];
callcc(function(k) again = k);
${main}
rounds++;
when(rounds < 2) again(0);
for(let worker in workers) thread_join(worker);
print([total, log]);`,
);
