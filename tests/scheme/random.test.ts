// The default random source, as programs see it.

import test from 'ava';
import { run } from '../support/run.ts';

const DRAWS = `
  (define other (make-random-source))
  (random-source-randomize! other)
  (write (list (random-integer (expt 10 40)) (random-real) ((random-source-make-reals other))))`;

const draws = async (seed?: number) => (await run(DRAWS, { language: 'scheme', seed })).stdout;

test('a seed makes random numbers repeatable', async (t) => {
  t.is(await draws(7), await draws(7));
  t.not(await draws(7), await draws(8));
});

test('without a seed each run draws other numbers', async (t) => {
  t.not(await draws(), await draws());
});

test('small and large ranges are covered evenly', async (t) => {
  const program = `
    (define (tally bound)
      (do ((counts (make-vector 3 0)) (draw 0 (+ draw 1)))
          ((= draw 3000) counts)
        (let ((third (quotient (* 3 (random-integer bound)) bound)))
          (vector-set! counts third (+ 1 (vector-ref counts third))))))
    (define (even-enough? counts) (< 900 (apply min (vector->list counts))))
    (write (map (lambda (bits) (even-enough? (tally (* 3 (expt 2 bits))))) '(0 30 40 100)))`;
  t.is((await run(program, { language: 'scheme', seed: 1 })).stdout, '(#t #t #t #t)');
});
