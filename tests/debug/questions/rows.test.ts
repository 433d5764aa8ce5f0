// What the rows of an answer say, for programs that a first reading of the language would not think of.

import test from 'ava';
import { finished } from '../../support/asking.ts';

const BUFFER = 'let b = buffer(4);\nlet n = 3 + 4;\nb[2] = n;\nb[1] = 7;\n';
const PRIVATE = `(define-syntax counter (syntax-rules () ((_ get) (begin (define n 5) (define (get) n)))))
(define n 1)
(counter get)
(define got (get))
`;
const TEMPLATE = `(define-syntax inc! (syntax-rules () ((_ x)
  (set! x (+ x 1)))))
(define n 5)
(define (f x) (inc! n) x)
(f 100)
`;

/** The extension, the program, the question and its rows. */
const ANSWERS = [
  ['hml', 'let a: array<u8> = [1];\n', 'changes a', ['1 nothing → [1]']],
  ['hml', 'let p = { value: 1 };\np.value = 2;\np.value = 2;\n', 'changes p.value', ['2 1 → 2']],
  ['hml', BUFFER, 'changes b[2]', ['3 0 → 7']],
  ['hml', BUFFER, 'origin b[2]', ['3 7, stored by b[2] = n', '2 n = 7', '2 7, computed by 3 + 4']],
  [
    'hml',
    'let c = channel(1);\nc.close();\nlet a = c.recv();\n',
    'origin a',
    ['3 a = null', /^3 null, given by c.recv/],
  ],
  ['eval', 'define g = generator(a, b) { yield a; };\ng(1, 2)();\n', 'calls g', ['1 g(a = 1, b = 2) still running']],
  ['eval', 'define f = function() 1;\nf();\n', 'calls f if result > 1', []],
  ['scm', "(define q '(1 2))\n", 'origin (cadr q)', [/ 2, part of a constant in the source/]],
  ['eval', 'define a = iota(900)->map(function(x) x);\nprint(1);\n', 'origin a', [/^1 a = /, /made by iota/]],
  ['scm', TEMPLATE, 'origin n', ['2 n = 6', '2 6, computed by (+ x 1), from n = 5']],
  ['scm', TEMPLATE, 'visits 2', ['2 (set! x (+ x 1)))))']],
  ['scm', PRIVATE, 'changes n', ['2 nothing → 1']],
  ['scm', PRIVATE, 'origin n', ['2 n = 1', '2 1, written in the source: (define n 1)']],
  ['scm', PRIVATE, 'origin got', ['4 got = 5', '1 5, returned by get', '1 n = 5', /^1 5, written in the source/]],
  ['scm', "(guard (e (#t e))\n  (raise 'oops))\n", 'errors', ['2 oops, caught at test.scm:1']],
];

for (const [extension, text, question, expected] of ANSWERS) {
  test(`${question} in ${JSON.stringify(text.slice(0, 40))}`, async (t) => {
    const { rows } = await finished(t, text, { name: `test.${extension}` });
    const actual = (await rows(question)).map((row, at) => (expected[at]?.test?.(row) ? expected[at] : row));
    t.deepEqual(actual, expected);
  });
}

test('calls says why a macro, an accessor and a loop have none', async (t) => {
  const text =
    '(define-syntax two (syntax-rules () ((_) 2)))\n(define-record-type p (make-p x) p? (x p-x))\n(let loop () 1)';
  const { say } = await finished(t, text, { name: 'test.scm' });
  await t.throwsAsync(say('calls two'), { message: /^two is a macro/ });
  await t.throwsAsync(say('calls loop'), { message: /a let that only loops/ });
  await t.throwsAsync(say('calls p-x'), { message: /^p-x has no code in the program/ });
});
