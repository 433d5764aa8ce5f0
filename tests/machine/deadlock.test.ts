import test from 'ava';
import { run } from '../support/run.ts';

const headline = async (text: string) => (await run(text)).stderr.split('\n')[0];

test('a deadlock names its cycle, with the place of each wait', async (t) => {
  const { stderr, status } = await run(`define forks = [Mutex(), Mutex(), Mutex()];
define dine = function(seat) with(left = forks[seat]->lock()) {
    thread_yield();
    forks[(seat + 1) % 3]->lock();
};
define diners = [async dine(seat) for seat in [0, 1, 2]];
await(diners[0]);`);
  t.is(status, 1);
  t.regex(stderr, /^test.eval:4:5: deadlock: diners\[0], diners\[1] and diners\[2] wait for each other\n/);
  t.true(stderr.includes('diners[2] holds forks[2] and waits for forks[0], held by diners[0] (test.eval:4:5)'));
  t.true(stderr.includes('main waits for diners[0] to end (test.eval:7:1)'));
});

test('a wait that is no cycle says what cannot happen', async (t) => {
  const cases = {
    'define m = make_mutex(); mutex_lock(m); mutex_lock(m);': 'main waits for m, which it holds itself',
    'define t = make_thread(list); thread_join(t);': 'main waits for t to end, which has not been started',
    'define m = Mutex(); define p = async m->lock(); await(p); m->lock();': 'held by p, which has ended',
    'define f = function() { define bell = Monitor(); bell->enter(); bell->wait(); }; f();': 'main waits for bell',
    'define d = dict(gate: Semaphore(0)); define p = async d->gate->acquire(); await(p);': 'p waits for d.gate',
    'define m = make_mutex("door"); mutex_lock(m); mutex_lock(m);': 'waits for door',
  };
  for (const [program, message] of Object.entries(cases)) t.true((await headline(program)).includes(message), program);
});

test('the report of many stuck threads is short', async (t) => {
  const { stderr } = await run('define m = Mutex(); m->lock(); await(last([async m->lock() for n in iota(5000)]));');
  t.true(stderr.split('\n').length < 30);
  t.regex(stderr, /4981 more threads/);
});

test('waiting for a timer is no deadlock', async (t) => {
  t.like(await run('print(await(async { thread_sleep(0.01); 1; }));'), { stdout: '1\n', status: 0 });
});

test("an error in a thread is reported under the program's name for it, and ends only that thread", async (t) => {
  const { stdout, stderr, status } = await run(
    'define crew = [make_thread(function() car(1))]; thread_start(crew[0]); thread_yield(); print("on");',
  );
  t.regex(stderr, /^test.eval:1:39: error in thread crew\[0]: car/);
  t.deepEqual([stdout, status], ['on\n', 0]);
});
