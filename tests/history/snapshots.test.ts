import test from 'ava';
import fc from 'fast-check';
import { SnapshotTaker } from '../../engine/history/snapshot-taker.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { createMachine } from '../../engine/languages/program.ts';
import { Source } from '../../engine/source/source.ts';

const ROUNDS = 3000;
/** A large heap, of which each round changes a little, and to which some add much. */
const PROGRAM = `(define cells (list->vector (map (lambda (n) (vector n (list n n) (make-string 2 #\\a))) (iota 6000))))
(define table (make-hash-table))
(define grown '())
(do ((round 0 (+ round 1))) ((= round ${ROUNDS}))
  (let ((cell (vector-ref cells (modulo (* round 7919) 300))))
    (vector-set! cell 0 (modulo (+ round (vector-ref cell 0)) 3))
    (set-cdr! (vector-ref cell 1) (cons round (cdr (vector-ref cell 1))))
    (string-set! (vector-ref cell 2) 0 (integer->char (+ 97 (modulo round 26))))
    (hash-table-set! table (modulo round 50) cell)
    (when (= 0 (modulo round 700)) (set! grown (cons (iota 20000 round) grown)))))
(write (list (vector-copy cells 0 300) (hash-table->alist table) (map last grown)))`;

test('snapshots that share a base each bring back their own moment', async (t) => {
  let output = '';
  const host = new LiveHost({
    write(_, text) {
      output += text;
    },
  });
  const machine = await createMachine(new Source('heap.scm', PROGRAM, 'scheme'), host);
  const taker = new SnapshotTaker(machine, Infinity);
  const snapshots = [];
  const finish = () => {
    output = '';
    machine.run(Infinity, () => false);
    return output;
  };
  for (let tick = 6100; tick < 6000 + ROUNDS; tick += 150) {
    machine.run(tick, () => false);
    snapshots.push(taker.take(Infinity));
  }
  const expected = finish();
  t.true(new Set(snapshots.map(({ layers }) => layers.length)).size > 2);
  const law = fc.property(fc.constantFrom(...snapshots), fc.nat(500), (snapshot, ticks) => {
    snapshot.restore();
    machine.run(Math.min(snapshot.tick + ticks, 6000 + ROUNDS), () => false);
    const later = taker.take(Infinity);
    t.is(finish(), expected);
    later.restore();
    t.is(finish(), expected);
  });
  fc.assert(law, { seed: 9, numRuns: 15 });
});
