import test from 'ava';
import fc from 'fast-check';
import { EXECUTORS, IN_PIECES } from '../support/programs.ts';
import { run } from '../support/run.ts';

const VARIABLES = ['a', 'b', 'g'];
const variable = fc.constantFrom(...VARIABLES);

// Every expression gives a number, unless it fails.
const { expression } = fc.letrec((tie) => {
  const inner = tie('expression');
  const shape = (template, ...parts) =>
    fc.tuple(...parts).map((filled) => template.replace(/\$(\d)/g, (_, index) => filled[index]));
  return {
    expression: fc.oneof(
      { maxDepth: 5, depthSize: 'large' },
      fc.oneof(variable, fc.constantFrom('0', '1', '-3', '2.5', '4503599627370496')),
      shape('($0 $1 $2)', fc.constantFrom('+', '-', '*', 'max'), inner, inner),
      shape('(if (< $0 $1) $2 $3)', inner, inner, inner, inner),
      shape('(or (and (> $0 0) $1) $2)', inner, inner, inner),
      shape('(let (($0 $1)) $2)', variable, inner, inner),
      shape('(begin (set! $0 (small $1)) $2)', variable, inner, inner),
      shape('(note $0)', inner),
      shape('((lambda ($0 . rest) (+ (length rest) $1)) $2 1)', variable, inner, inner),
      shape('(apply + (map (lambda ($0) $1) (list 1 $2)))', variable, inner, inner),
      shape('(let loop ((i 0) (a $0)) (if (< i 3) (loop (+ i 1) (small $1)) a))', inner, inner),
      shape(
        '(let outer ((i 0)) (let inner ((j 0)) (cond ((> i 1) $0) ((> j 1) (note $1) (outer (+ i 1))) (else (note $2) (inner (+ j 1))))))',
        inner,
        inner,
        inner,
      ),
      shape('(call/cc (lambda (k) (+ $0 (if (> $1 0) (k $2) 1))))', inner, inner, inner),
      shape('(+ $0 (call/cc (lambda (k) (set! saved k) $1)))', inner, inner),
      shape('(begin (again) $0)', inner),
      shape('(dynamic-wind (lambda () (note 7)) (lambda () $0) (lambda () (note $1)))', inner, variable),
      shape('(guard (e ((number? e) e) (#t $0)) $1)', inner, inner),
      shape('(with-exception-handler (lambda (e) 5) (lambda () (+ $0 (raise-continuable 1))))', inner),
      shape(
        '(if (> $0 1) $1 $2)',
        inner,
        fc.constantFrom('(raise 4)', '(car a)', '(missing)', '(note)', '(b)', '(/ 1 0)'),
        inner,
      ),
    ),
  };
});

const program = (body) => `(define g 2) (define saved #f) (define entries 0)
(define (note x) (display x) (display " ") x)
(define (small x) (if (< -1e30 x 1e30) x 1))
(define (again) (when (and saved (< entries 3)) (set! entries (+ entries 1)) (saved entries)))
(define (f a b) ${body})
(note (f 1 2)) (note (f -1 0.5)) (again) (note (f 3 g))`;

test('the executors agree on output, errors, stacks and ticks', async (t) => {
  const law = fc.asyncProperty(expression, async (body) => {
    const [stepped, ...others] = await Promise.all(
      [...EXECUTORS, IN_PIECES[body.length % 2]].map((executor) =>
        run(program(body), { language: 'scheme', ...executor }),
      ),
    );
    t.notRegex(stepped.stderr, /internal error/);
    for (const other of others) t.deepEqual(other, stepped);
  });
  await fc.assert(law, { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 100) });
});

test('a product too large for a double has the right remainder', async (t) => {
  const integer = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    ...[31n, 32n, 35n, 36n, 54n].map((bits) => fc.bigInt(2n ** bits - 3n, 2n ** bits + 1n)),
    fc.bigInt(0n, 2n ** 35n),
  );
  const rows = fc.sample(fc.tuple(integer, integer, integer, integer), { seed: 5, numRuns: 1500 });
  const text = `(define size 4294967291)
(define (mix a b c m) (list (modulo (+ (* a b) c) m) (remainder (+ c (* a b)) size) (modulo m (* a b)) (modulo (* a b) m)))
(for-each (lambda (row) (write (guard (e (#t 'error)) (apply mix row)))) '(${rows.map((row) => `(${row.join(' ')})`).join(' ')} (1.0 2 3 4)))`;
  const [stepped, translated] = await Promise.all(
    EXECUTORS.slice(0, 2).map((executor) => run(text, { language: 'scheme', ...executor })),
  );
  t.like(stepped, { stderr: '', status: 0 });
  t.deepEqual(translated, stepped);
});

test('the executors pre-empt threads at the same ticks', async (t) => {
  const text = `define spin = function(n) if(n == 0) 0 else 1 + spin(n - 1);
define workers = [async for(let i = 0, i < 30, i++) { spin(100); display(name); } for name in ['a, 'b, 'c]];
for(let worker in workers) await(worker);`;
  const outputs = new Set();
  for (const seed of [0, 1, 2]) {
    const [stepped, ...others] = await Promise.all(EXECUTORS.map((executor) => run(text, { seed, ...executor })));
    for (const other of others) t.deepEqual(other, stepped);
    outputs.add(stepped.stdout);
  }
  t.is(outputs.size, 3);
});

test('a built-in that is redefined takes effect in translated code, even while that runs', async (t) => {
  const { stdout } = await run(
    `(define (twice x) (+ x x))
(define (sum n) (let loop ((i 0) (all '())) (if (= i n) (car all) (begin (when (= i 4000) (set! + (plus-one +))) (loop (- i -1) (list (twice i)))))))
(define (plus-one add) (lambda (a b) (add a b 1)))
(display (list (sum 3000) (sum 5000)))`,
    { language: 'scheme' },
  );
  t.is(stdout, '(5998 9999)');
});

test('integers grow into big integers in translated code', async (t) => {
  const { stdout } = await run('define n = 1; for(let i = 0, i < 200, i++) n = n * 2 + 0 * -1; print(n - 1);', {
    warmUp: 0,
  });
  t.is(stdout, `${2n ** 200n - 1n}\n`);
});

test('names and strings cannot alter the generated JavaScript', async (t) => {
  const nasty = [
    '"',
    "'",
    '`',
    '*/',
    '//',
    '\n',
    '\u2028',
    '\\',
    '});process.exit(9);({',
    '$' + '{1}',
    '$0',
    '__proto__',
    'k0',
    'self',
  ];
  const escaped = (text) => [...text].map((char) => `\\x${char.codePointAt(0).toString(16)};`).join('');
  for (const text of nasty) {
    const name = `|${escaped(text)}|`;
    const source =
      `(define (${name} ${name}-arg) (if (equal? ${name}-arg '${name}) "${escaped(text)}" (${name} '${name})))
(display (${name} 0))`.replaceAll('|-arg', '-arg|');
    t.like(await run(source, { language: 'scheme', warmUp: 0 }), { stdout: text, status: 0 });
  }
});

test('recursion a million deep works, and endless recursion is refused with a folded stack', async (t) => {
  const { stdout, stderr, status } = await run(`define depth = function(n) if(n == 0) 0 else 1 + depth(n - 1);
print(depth(1000000));
depth(-1);`);
  t.deepEqual([stdout, status], ['1000000\n', 1]);
  t.regex(stderr, /^test\.eval:1:\d+: error: out of stack space/);
  t.regex(stderr, /more frames/);
  t.true(stderr.split('\n').length < 30);
});

test('tail calls and generator switches use no stack', async (t) => {
  const prepare = ({ state }) => {
    state.maxDepth = 50_000;
  };
  const text = `define even = function(n) if(n == 0) true else odd(n - 1);
define odd = function(n) if(n == 0) false else apply(even, [n - 1]);
print(even(200000));
define naturals = generator() for(let i = 0, true, i++) yield i;
define next = naturals();
for(let i = 0, i < 100000, i++) next();
print(next());`;
  t.is((await run(text, { prepare })).stdout, '#t\n100000\n');
});

test('an unbound name suggests a near one, under its place and the stack', async (t) => {
  const { stderr } = await run('define total = 1;\ndefine show = function() 1 + totla;\nprint(show());');
  t.is(
    stderr,
    `test.eval:2:30: error: undefined variable: totla (did you mean total?)
 2 | define show = function() 1 + totla;
   |                              ^~~~~
  at show (test.eval:2:30)
  at top level (test.eval:3:7)
`,
  );
});
