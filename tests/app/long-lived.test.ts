import test from 'ava';
import { evaltui } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

/** It keeps some 250 MB, which is enough for its pairs and records to be made old, tried young, and collected. */
const HOARD = `(define-record-type point (make-point x tags) point? (x point-x set-point-x!) (tags point-tags))
(define (hoard n) (do ((i 0 (+ i 1)) (all '() (cons (make-point i (reverse (list i 1))) all))) ((= i n) all)))
(define (total all)
  (do ((rest all (cdr rest)) (sum 0 (+ sum (point-x (car rest)) (apply * (point-tags (car rest)))))) ((null? rest) sum)))
(define kept (hoard 1400000))
(set-point-x! (car kept) 0.5)
(write (list (total kept) (equal? (point-tags (cadr kept)) '(1 1399998)) (point? (car kept))))`;

test('pairs and records that live long are like any others, and a recording of them replays', async (t) => {
  const options = { cwd: scratchFolder(t, { 'hoard.scm': HOARD }) };
  const recorded = await evaltui(['record', 'hoard.scm', '-o', 'hoard.trace'], options);
  t.like(recorded, { stdout: '(1959997200001.5 #t #t)', status: 0 });
  t.deepEqual(await evaltui(['replay', '--print', 'hoard.trace'], options), recorded);
});

test('a runaway list is still refused at the limit', async (t) => {
  const options = { cwd: scratchFolder(t, { 'hoard.scm': "(let grow ((all '())) (grow (cons (list 1 2) all)))" }) };
  const { stderr, status } = await evaltui(['run', '--memory-mb', '300', 'hoard.scm'], options);
  t.regex(stderr, /out of memory.*more than 300 MB/s);
  t.is(status, 1);
});
