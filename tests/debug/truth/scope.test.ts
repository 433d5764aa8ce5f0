// What names mean at a stop, and what an entry may do there.

import test from 'ava';
import { runCommand } from '../../../engine/debug/commands/index.ts';
import { prune } from '../../../engine/history/pruner.ts';
import { canChange } from '../../../engine/history/snapshot.ts';
import { LiveHost } from '../../../engine/host/live-host.ts';
import { createMachine } from '../../../engine/languages/program.ts';
import { Closure } from '../../../engine/machine/procedures.ts';
import { Source } from '../../../engine/source/source.ts';
import { Seen, walk } from '../../../engine/values/walker.ts';
import { run } from '../../support/run.ts';
import { debug, follow, press, printValue } from '../../support/session.ts';

/** Each inner function has a `rate` around it that it never mentions, and a global of that name. Its body is line 4. */
const ENCLOSING = {
  'a.eval': `define rate = 1;
define make = function(rate) {
  [function(n) {
    print(n); },
    function() rate];
};
define made = make(50);
made[0](7); print(made[1]()); print(rate);`,
  'a.scm': `(define rate 1)
(define (make rate)
  (cons (lambda (n)
    (show n))
    (lambda () rate)))
(define (show x) (display x) (newline))
(define made (make 50))
((car made) 7) (show ((cdr made))) (show rate)`,
  'a.hml': `let rate = 1;
fn make(rate) {
  return [fn(n) {
    print(n); },
    fn() { return rate; }];
}
let made = make(50);
made[0](7); print(made[1]()); print(rate);`,
};

for (const [name, text] of Object.entries(ENCLOSING)) {
  test(`an enclosing variable is seen, tested, logged and assigned in ${name}`, async (t) => {
    const { session, printed } = await debug(t, text, { name });
    const isScheme = name.endsWith('scm');
    await session.setBreakpoint({ line: 4, log: 'rate is {rate}' });
    await session.setBreakpoint({ line: 4, condition: isScheme ? '(= rate 50)' : 'rate == 50' });
    t.like(await press(session, 'c'), { breakpoint: 2 });
    t.is((await runCommand(session, 'locals')).text, 'n = 7\nclosure:\n  rate = 50');
    await session.evaluate(isScheme ? '(set! rate 9)' : 'rate = 9');
    await press(session, 'c');
    t.is(printed.join(''), 'rate is 50\n7\n9\n1\n');
  });
}

const OBJECT = `define o = interface(size: 2 + 1, twice: function(n) n * 2, go: function()
  [1]->map(function(i)
    print(i)));
o->go();`;

const LATER = `define f = function() {
  define early = function()
    print("early");
  define other = function() used();
  print(1);
  define used = function() 5;
  define unused = 3;
  early();
};
f();`;

for (const [name, text, line, entry, expected] of [
  ['entries.eval', OBJECT, 3, 'twice(size)', '6'],
  ['later.eval', LATER, 3, 'used()', '5'],
  ['lost.eval', LATER, 3, 'unused', /defined further down/],
  ['before.hml', 'let x = 1;\nfn f() {\n  print(0);\n  let x = 2;\n}\nf();', 3, 'x', '1'],
  ['after.hml', 'let x = 1;\nfn f() {\n  let x = 2;\n  print(0);\n}\nf();', 4, 'x', '2'],
  ['self.hml', 'let o = { m: fn() {\n  print(0); } };\no.m();', 2, 'self', /only a function that uses it/],
  ['early.scm', '(define x 1)\n(define (f)\n  (newline)\n  (define x 2) x)\n(f)', 3, 'x', /x has no value yet/],
  ['loop.scm', '(define loop 1)\n(let loop ((i 0))\n  (if (< i 1) (loop 1)))', 3, 'loop', /compiled to a jump/],
  ['macro.scm', '(let-syntax ((two (syntax-rules () ((_) 2))))\n  (newline))', 2, '(two)', '2'],
]) {
  test(`${entry} in ${name} is ${expected}`, async (t) => {
    const { session } = await debug(t, text, { name });
    await session.runTo(undefined, line);
    if (expected instanceof RegExp) t.regex(await printValue(session, entry), expected);
    else t.is(await printValue(session, entry), expected);
  });
}

test("a condition sees an interface's other entries", async (t) => {
  const { session } = await debug(t, OBJECT);
  await session.setBreakpoint({ line: 3, condition: 'twice(size) == 6' });
  t.like(await press(session, 'c'), { message: 'breakpoint 1, hit 1' });
});

test('"was" compares a variable only with itself', async (t) => {
  const text = '(define (f x)\n  (let ((x (* x 10)))\n    (display x))\n  (display x))\n(f 2)';
  const { session } = await debug(t, text, { name: 'a.scm' });
  for (const [line, expected] of [
    [3, 'x = 20'],
    [4, 'x = 2'],
  ]) {
    await session.runTo(undefined, line);
    t.is((await runCommand(session, 'locals')).text, expected);
  }
});

test('an entry that would leave through a continuation is refused, and one that comes back is not', async (t) => {
  const text = 'define k = false;\nprint(callcc(function(c) { k = c; 1; }));\nprint("after");\nprint("last");';
  const { session, printed } = await debug(t, text);
  await session.runTo(undefined, 4);
  t.like(await session.evaluate('k(5)'), { outcome: 'error', output: '' });
  t.regex(await printValue(session, 'k(5)'), /cannot move the program/);
  t.is(await printValue(session, '1 + callcc(function(own) own(2))'), '3');
  t.is(await follow(session, 'c end'), 'c end');
  t.is(printed.join(''), '1\nafter\nlast\n');
});

test('tail calls between closures that keep their whole scope take constant space', async (t) => {
  const text = `(define (spin n unused)
  (define (again) (spin (- n 1) n))
  (if (= n 0)
      (display "done")
      (again)))
(spin 100000 0)`;
  const { session } = await debug(t, text, { name: 'a.scm' });
  await session.runTo(undefined, 4);
  t.is((await session.stack()).length, 1);
  t.is((await press(session, 'c')).tick, (await run(text, { language: 'scheme' })).ticks);
});

for (const [name, text, table] of [
  [
    'a.eval',
    `macro twice syntax_rules() { (_, body): { body; body; } };
define f = function() {
  twice(
    print(1));
  twice(
    twice(
      print(2)));
};
f();`,
    's 2, s 9, s 3, s 4, s 4, s 5, s 6, s 7, s 7, s 6, s 7, S 6, S 7',
  ],
  [
    'a.scm',
    '(define-syntax twice (syntax-rules () ((_ body) (begin body body))))\n(define (f)\n  (twice\n    (newline)))\n(f)',
    's 2, s 5, s 3, s 4, s 4, s end',
  ],
]) {
  test(`a step stops at a macro's argument in ${name}`, async (t) => {
    const { session } = await debug(t, text, { name });
    t.is(await follow(session, table), table);
  });
}

test('closures that a tail loop passes on do not keep one another, and the live one keeps its scope', async (t) => {
  const text = `(define (spin n earlier)
  (if (= n 0)
      0
      (spin (- n 1) (lambda () n))))
(spin 1000 #f)`;
  const machine = await createMachine(new Source('a.scm', text, 'scheme'), new LiveHost({ write() {} }), {
    debugs: true,
  });
  machine.run(900, () => false);
  const closures = () => {
    let count = 0;
    walk([machine.state], new Seen(), canChange, (object) => {
      if (object instanceof Closure && object.code.span.text === '(lambda () n)') count++;
    });
    return count;
  };
  t.true(closures() > 800);
  prune(machine);
  t.is(closures(), 2);
});

test("a dict's keys of different types look different, and the program prints them as before", async (t) => {
  const text = `define d = dict(x: 0);
d->set(1, 1); d->set("1", 2); d->set(true, 3); d->set("true", 4); d->set("a b", 5);
print(d);`;
  const { session, printed } = await debug(t, text);
  await press(session, 'c');
  t.is(await printValue(session, '[d]'), '[dict(x: 0, 1: 1, `1`: 2, true: 3, `true`: 4, a b: 5)]');
  const { handle } = await session.evaluate('d');
  const names = (await session.members(handle, 0, 10)).map(({ name }) => name);
  t.deepEqual(names, ['x', '1', '`1`', 'true', '`true`', 'a b']);
  t.is(printed[0], 'dict(x: 0, 1: 1, |1|: 2, #t: 3, true: 4, |a b|: 5)\n');
});
