import test from 'ava';
import { evaltui } from '../support/command.ts';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const run = (language, input, env) => evaltui(['run', '--lang', language, '-'], { input, env });
const macro = (rules, use) => `(define-syntax m (syntax-rules () ${rules})) ${use}`;

const REFUSED = [
  ['eval', 'a million open parentheses', '('.repeat(1e6), /nested too deeply/],
  ['scheme', 'a million open parentheses', '('.repeat(1e6), /nested too deeply/],
  ['hemlock', 'a million open parentheses', '('.repeat(1e6), /nested too deeply/],
  ['eval', 'endless recursion', 'define f = function(n) 1 + f(n); f(0);', /out of stack space.*more frames/s],
  ['hemlock', 'endless recursion', 'fn f(n) { return 1 + f(n); } f(0);', /call stack depth.*more frames/s],
  ['eval', 'endless generators', 'define g = generator() yield g()(); g()();', /generators are nested/],
  ['eval', 'a huge vector', 'make_vector(10 ** 12, 0);', /over the limit/],
  ['eval', 'a huge power', '2 ** 10 ** 12;', /integer too large/],
  ['eval', 'a string that doubles', 'define s = "x"; while(true) s = s ++ s;', /over the limit/],
  ['scheme', 'a macro that loops', macro('((_ x) (m x))', '(m 1)'), /expands without end/],
  ['scheme', 'a macro that grows', macro('((_ x ...) (m x ... x ...))', '(m 1)'), /grows beyond/],
  [
    'scheme',
    'a macro that doubles',
    macro('((_ () x) x) ((_ (a . b) x) (m b (+ x x)))', `(m (${'1 '.repeat(40)}) 1)`),
    /expands to more than/,
  ],
];

for (const [language, title, input, message] of REFUSED) {
  test.serial(`${language}: ${title} is refused with a place`, async (t) => {
    const { stderr, status } = await run(language, input);
    t.regex(stderr, /^<stdin>:1:\d+: /);
    t.regex(stderr, message);
    t.true(status === 1 && stderr.length < 2000);
  });
}

const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=300' };

for (const item of ['1', 'make_vector(1000000, 0)', 'thread_start(make_thread(function() thread_sleep(1000)))']) {
  test.serial(`an endless list of ${item} runs out of memory in our own words`, async (t) => {
    const result = await run('eval', `define all = []; while(true) all = cons(${item}, all);`, SMALL_HEAP);
    t.regex(result.stderr, /^<stdin>:1:\d+: .*out of memory/);
    t.is(result.status, 1);
  });
}

test.serial('garbage does not count against the heap', async (t) => {
  const input = 'define kept = iota(3000000); for(let round in iota(10)) iota(1000000); print(kept->length);';
  t.like(await run('eval', input, SMALL_HEAP), { stdout: '3000000\n', status: 0 });
});

const LARGE = [
  ['eval', '50,000 statements', `define x = 0;\n${'x += 1;\n'.repeat(50_000)}print(x);`, '50000\n'],
  ['eval', 'a long literal', `print([${times(100_000, String)}]->length);`, '100000\n'],
  [
    'eval',
    'many branches',
    `define x = 999; ${times(1000, (n) => `if(x == ${n}) print(${n})`).join(' else ')};`,
    '999\n',
  ],
  ['eval', 'deep nesting', `print(${'(1 + '.repeat(900)}0${')'.repeat(900)});`, '900\n'],
  ['scheme', 'a long call', `(display (length (list ${times(100_000, String).join(' ')})))`, '100000'],
  ['scheme', 'deep nesting', `(display ${'(+ 1 '.repeat(1900)}0${')'.repeat(1900)})`, '1900'],
  [
    'scheme',
    'a macro that nests its operands',
    macro('((_) 0) ((_ a . r) (+ a (m . r)))', `(display (m ${'1 '.repeat(3000)}))`),
    '3000',
  ],
  [
    'scheme',
    'a long match',
    `(import (chibi match)) (for-each (lambda (x) (display (match x ${times(1000, (n) => `((${n} a) a)`).join(' ')} (_ 0)))) '((0 1) (501 2) (999 3) ()))`,
    '1230',
  ],
  ['hemlock', '50,000 statements', `let x = 0;\n${'x = x + 1;\n'.repeat(50_000)}print(x);`, '50000\n'],
  [
    'hemlock',
    'many branches',
    `let x = 999; ${times(1000, (n) => `if (x == ${n}) { print(${n}); }`).join(' else ')}`,
    '999\n',
  ],
];

for (const [language, title, input, stdout] of LARGE) {
  test.serial(`${language}: a program with ${title} works`, async (t) => {
    t.deepEqual(await run(language, input), { stdout, stderr: '', status: 0 });
  });
}
