// Questions whose answers lie inside built-ins: what those choose, carry, read and re-enter.

import test from 'ava';
import { finished } from '../../support/asking.ts';

const SCHEME = `(define p (make-parameter (* 3 4)))
(define outer (p))
(define inner (parameterize ((p (* 2 6))) (p)))
(p (+ 6 6))
(define set (p))
(define small (* 2 2))
(define twin (+ 2 2))
(define least (min 9 small twin))
(define inexact (max 1.5 small))
(define second (cadr (sort (list 9 small twin) <)))
(define by-key (car (sort (list small (* 9 1)) > -)))
(define in-place (let ((v (vector 9 twin))) (sort! v <) (vector-ref v 0)))`;

const EVAL = `define pool = Pool(1);
define results = pool->channel("results");
define other = pool->channel("other");
define work = function() { other->send(1 + 5); results->send(2 * 3); results->send([3 + 3]); };
define waited = { pool->apply(work, []); results->recv(); };
try results->send(current_output_port()) catch(e) 0;
results->send(12 / 2);
define queued = results->recv()[0];
define own = results->try_recv()[0];
define word = "hello";`;

const HEMLOCK =
  'fn f(n) { throw n * 2; }\nlet caught = 0;\ntry { f(4); } catch (e) { caught = e; }\nlet nothing = null;';

// biome-ignore format: a table
const LAST_ROWS = [
  ['a.scm', SCHEME, {
    outer: '1 12, computed by (* 3 4)', inner: '3 12, computed by (* 2 6)', set: '4 12, computed by (+ 6 6)',
    least: '6 4, computed by (* 2 2)', inexact: '9 4.0, computed by (max 1.5 small), from small = 4',
    second: '7 4, computed by (+ 2 2)', 'by-key': '6 4, computed by (* 2 2)', 'in-place': '7 4, computed by (+ 2 2)',
  }],
  ['a.eval', EVAL, {
    waited: '4 6, computed by 2 * 3', queued: '4 6, computed by 3 + 3', own: '7 6, computed by 12 / 2',
    'word[1]': `'e', a character of the constant "hello"`,
  }],
  ['a.hml', HEMLOCK, { caught: '1 8, computed by n * 2, from n = 4', nothing: '4 null, written in the source' }],
] as const;

for (const [name, text, expected] of LAST_ROWS) {
  test(`origin tells equal values apart through the built-ins of ${name}`, async (t) => {
    const { rows } = await finished(t, text, { name });
    for (const [place, row] of Object.entries(expected)) {
      const last = (await rows(`origin ${place}`)).at(-1);
      t.true(last.endsWith(row), `${place}: ${last}`);
    }
  });
}

test('origin says that a value was chosen or raised', async (t) => {
  t.is(
    (await (await finished(t, SCHEME, { name: 'a.scm' })).rows('origin least'))[1],
    '8 4, chosen by (min 9 small twin)',
  );
  t.is((await (await finished(t, HEMLOCK, { name: 'a.hml' })).rows('origin caught'))[1], '1 8, raised by throw n * 2');
});

test('calls lists the later endings of a call that is re-entered, on every page', async (t) => {
  const text = `define pick = function(n) {
  define x = amb(1, 2, 3, 4, 5, 6);
  require(x != 2);
  x * 10;
};
for(let n in iota(120)) amb_collect(function() pick(n) + amb(0, 1));`;
  const { rows } = await finished(t, text);
  const endings = '⇒ 10; re-entered 4 times: ⇒ 30, ⇒ 40, ⇒ 50, ⇒ 60';
  t.is((await rows('calls pick'))[0], `2 pick(n = 0) ${endings}`);
  t.is((await rows('more')).at(-1), `2 pick(n = 119) ${endings}`);
});

test('a call that ends in call/cc returns again, and one that is only escaped from does not', async (t) => {
  const text = `(define again #f)
(define (mark) (call/cc (lambda (k) (set! again k) 0)))
(define (escape) (+ 1 (call/cc (lambda (k) (k 1)))))
(let ((n (mark))) (escape) (if (< n 6) (again (+ n 1))))`;
  const { rows } = await finished(t, text, { name: 'a.scm' });
  t.deepEqual(await rows('calls mark'), ['2 mark() ⇒ 0; re-entered 6 times: ⇒ 1, ⇒ 2, ⇒ 3, …, ⇒ 6']);
  t.deepEqual(await rows('calls escape'), Array(7).fill('3 escape() ⇒ 2'));
});

test('each alternative of an amb is a visit to its line', async (t) => {
  const { rows } = await finished(t, 'amb_collect(function() {\n  define x = amb(1, 2, 3);\n  x;\n});');
  t.is((await rows('visits 2')).length, 3);
});

const inScheme = (value: string, read: string, write: string) =>
  `(define v ${value})\n(define t (thread-start! (make-thread (lambda () ${write}))))\n${read}\n(thread-join! t)`;
const inEval = (value: string, read: string, write: string) =>
  `define v = ${value};\ndefine t = async ${write};\n${read};\nawait(t);`;
const inHemlock = (value: string, read: string, write: string) =>
  `let v = ${value};\nasync fn f() { ${write}; }\nlet t = spawn(f);\n${read};\njoin(t);`;
const ENTRIES = "(list (cons 'a 1) (cons 'b 2) (cons 'c 3))";

// biome-ignore format: a table of a value, a read, a write that races with it, and one that does not
const READS = [
  ['a.scm', inScheme, ENTRIES, "(assq 'b v)", "(set-car! (cadr v) 'b)", '(set-cdr! (cadr v) 0)'],
  ['a.scm', inScheme, ENTRIES, "(assoc 'b v)", '(set-cdr! v (cdr v))', "(set-car! (caddr v) 'd)"],
  ['a.scm', inScheme, '(list 1 2 3)', '(memv 2 v)', '(set-car! v 0)', '(set-car! (cddr v) 0)'],
  ['a.scm', inScheme, '(list 1 2 3)', '(second v)', '(set-car! (cdr v) 0)', '(set-car! v 0)'],
  ['a.scm', inScheme, '(string-copy "abcd")', '(substring v 1 3)', '(string-set! v 2 #\\x)', '(string-set! v 3 #\\x)'],
  ['a.scm', inScheme, '(vector 1 2 3 4)', '(vector->list v 0 2)', '(vector-fill! v 0 1 3)', '(vector-copy! v 2 #(0 0))'],
  ['a.eval', inEval, '#[1, 2, 3]', 'v[-2:]', 'v->set(1, 0)', 'v->set(0, 0)'],
  ['a.hml', inHemlock, '[1, 2, 3]', 'v.contains(2)', 'v[0] = 0', 'v[2] = 0'],
  ['a.hml', inHemlock, '[1, 2, 3]', 'v.slice(1, 3)', 'v[2] = 0', 'v[0] = 0'],
] as const;

for (const [name, programOf, value, read, racing, apart] of READS) {
  test(`${read} races with a write of what it reads, and with no other`, async (t) => {
    const racesWith = async (write: string) =>
      (await finished(t, programOf(value, read, write), { name })).rows('races');
    t.is((await racesWith(racing)).length, 1);
    t.deepEqual(await racesWith(apart), []);
  });
}
