// A replay makes every object and every module anew. Answers must not depend on which replay left a checkpoint.

import test from 'ava';
import { finished } from '../../support/asking.ts';

test('a table that a built-in keeps giving is not taken for a new one', async (t) => {
  const text = `define tables = [dict(n: 0)];
for (let i = 1, i <= 20000, i++) reverse(tables)[0]->set('n, i);
`;
  const { say } = await finished(t, text);
  for (const command of ['goto 9000', 'goto start', 'goto 19000', 'goto 8000', 'goto end']) await say(command);
  t.regex(await say('changes tables[0]->n'), /^1 .* 0 → 1\n.*\n20000 changes/s);
});

test('the procedures that one macro makes are told apart', async (t) => {
  const text = `(define-record-type big (make-big a b c d) big? (a big-a set-big-a!) (b big-b) (c big-c) (d big-d))
(define-record-type small (make-small a) small? (a small-a))
(define-record-type box (make-box a b c) box? (a box-a set-box-a!) (b box-b) (c box-c))
(define one (make-box 0 0 0))
(do ((i 1 (+ i 1))) ((> i 200))
  (set-box-a! one (small-a (make-small (big-a (make-big i 0 0 0))))))
`;
  const { say } = await finished(t, text, { name: 'test.scm' });
  t.regex(await say('changes (box-a one)'), /\n200 changes/);
});

const COUNTER = `(define-library (counter) (export count! counted) (import (scheme base))
  (begin
    (define n 0)
    (define (counted) n)
    (define (count! by)
      (set! n (+ n by)))))
`;
const COUNTING = '(import (scheme base) (rename (counter) (counted total)))\n(count! 1)\n(count! 2)\n(count! 4)\n';

test("bisect reads a library's variables as they were then", async (t) => {
  const { say } = await finished(t, COUNTING, { name: 'test.scm', files: { 'counter.sld': COUNTER } });
  t.regex(await say('bisect (> (total) 1)'), /counter.sld:6/);
  t.is(await say('print by'), '2');
  t.regex(await say('bisect (> n 0)'), /counter.sld:6/);
  t.is(await say('print by'), '1');
});

test("a condition reads the library of the present replay, not an earlier one's", async (t) => {
  const { say } = await finished(t, COUNTING, { name: 'test.scm', files: { 'counter.sld': COUNTER } });
  await say('break 4 if (= (total) 3)');
  for (let round = 0; round < 2; round++) {
    await say('goto start');
    t.regex(await say('continue'), /test.scm:4/);
    await say('goto end');
  }
});

test('bisect stops at the statement that took a value from a generator, not at its yield', async (t) => {
  const text = `define next = (generator() { for (let i = 0, true, i++)
  yield i; })();
define seen = 0;
for (let round = 0, round < 5, round++)
  seen = next();
`;
  const { say } = await finished(t, text);
  t.regex(await say('bisect seen > 2'), /test.eval:5/);
  t.is(await say('print round'), '3');
});

test('bisect follows an object back from the call that has it, but not the list of a loop', async (t) => {
  const text = `(define (add! v x)
  (vector-set! v 0 x))
(define (walk v xs)
  (when (pair? xs)
    (add! v (car xs))
    (walk v (cdr xs))))
(walk (vector 0) (list 1 2 3 4 5))
`;
  const { say } = await finished(t, text, { name: 'test.scm' });
  for (const command of ['calls add!', 'pick 5']) await say(command);
  t.regex(await say('bisect (> (vector-ref v 0) 1)'), /test.scm:2/);
  t.is(await say('print x'), '2');
  for (const command of ['calls walk', 'pick 6']) await say(command);
  t.regex(await say('bisect (< (length xs) 3)'), /test.scm:6/);
  t.is(await say('print xs'), '(3 4 5)');
});
