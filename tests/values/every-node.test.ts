// What JavaScript leaves to the release of Node, the engine settles itself.

import { createHash } from 'node:crypto';
import test from 'ava';
import * as floats from '../../engine/values/floats/index.ts';
import * as unicode from '../../engine/values/unicode/index.ts';
import { run } from '../support/run.ts';

const EDGES = [0, -0, 1, -1, 2, 0.5, -3, 10, 1e-5, 1e-310, 709.9, -745, 1e300, Math.PI / 2, Infinity, -Infinity, NaN];
const SCALES = [1, 10, 1000, 1e-3, 1e9, 1e200];

function digestOf(compute) {
  let seed = 1;
  const draw = () => {
    seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
    return seed / 0x100000000;
  };
  const sample = (scale) => (draw() + draw() / 0x100000000 - 0.3) * scale;
  const results = EDGES.flatMap((x) => EDGES.map((y) => compute(x, y)));
  for (let round = 0; round < 6000; round++)
    results.push(compute(sample(SCALES[round % 6]), sample(SCALES[round % 5])));
  const text = results.map((result) => (Object.is(result, -0) ? '-0' : result)).join();
  return createHash('sha1').update(text).digest('hex').slice(0, 8);
}

/** Of the functions of `Math` in Node 20.20 on x86-64. */
// biome-ignore format: a table
const DIGESTS = {
  acos: 'f2266d13', asin: 'afb638a6', asinh: 'f2170148', atan: '8472fe71', atan2: 'afc57b87', cos: '26f17f08',
  cosh: '15815bf6', exp: '7b80bdbd', hypot: 'cdf3ff10', log: '7b0366c0', log10: '9eed8223', log2: '3860452a',
  pow: 'f327bf12', sin: '2c3b7449', sinh: '1a1a8efe', tan: '420a8abb',
};

test('the elementary functions give the bits that Node 20 gave', (t) => {
  t.deepEqual(Object.fromEntries(Object.entries(floats).map(([name, compute]) => [name, digestOf(compute)])), DIGESTS);
});

test.serial('no language asks JavaScript for one of them', async (t) => {
  for (const name of Object.keys(floats)) {
    const original = Math[name];
    t.teardown(() => (Math[name] = original));
    Math[name] = () => 0;
  }
  const hemlock = 'import { pow, sin } from "@stdlib/math"; print(pow(10.0, -5) < 0.00001 && sin(1) > 0.8);';
  t.is((await run(hemlock, { language: 'hemlock' })).stdout, 'true\n');
  t.is((await run('print([10.0 ** -5, exp(1)]);')).stdout, '(9.999999999999999e-06 2.718281828459045)\n');
  t.is((await run('(write (list (log 1000 10) (magnitude 3.0+4i)))', { language: 'scheme' })).stdout, '(3.0 5.0)');
});

test('characters have Unicode’s simple mappings, and strings its full ones', async (t) => {
  const program = `(define (codes convert text) (map (lambda (c) (number->string (char->integer (convert c)) 16)) (string->list text)))
    (display (codes char-upcase "\\x1F80;\\x1FA7;\\x1FB3;\\x1FF3;\\x1F88;\\x1FB2;ßǅ\\x19B;"))
    (display (codes char-foldcase "\\x1F88;\\x1FBC;ẞİıς\\xAB70;\\x13A0;\\x1FD3;"))
    (display (list (string-upcase "ßᾳ") (string-downcase "ΟΔΟΣ Σ ΑΣ'Α") (string-foldcase "ẞςꭰı")))
    (display (list (char-alphabetic? #\\x323B0) (digit-value #\\x11DE3)))`;
  t.is(
    (await run(program, { language: 'scheme' })).stdout,
    `(1f88 1faf 1fbc 1ffc 1f88 1fb2 df 1c4 a7dc)(1f80 1fb3 df 130 131 3c3 13a0 13a0 390)(SSΑΙ οδος σ ασ'α ssσᎠı)(#t 3)`,
  );
});

(process.versions.unicode === '17.0' ? test : test.skip)('the tables agree with a Node of the same Unicode', (t) => {
  const wrong = [];
  for (let code = 0; code < 0x20000; code++) {
    const text = `${String.fromCodePoint(code)}Σ`;
    const folded = String.fromCodePoint(unicode.foldCode(code));
    const agrees =
      unicode.upcaseText(text) === text.toUpperCase() &&
      unicode.downcaseText(text) === text.toLowerCase() &&
      unicode.isAlphabetic(code) === /^\p{Alphabetic}/u.test(text) &&
      (text.startsWith(folded) || new RegExp(`^${folded}`, 'iu').test(text));
    if (!agrees) wrong.push(code);
  }
  t.deepEqual(wrong, []);
});
