// A complete search finds just what trying every interleaving of a model of the program finds.

import test from 'ava';
import fc from 'fast-check';
import { explored } from '../../support/thread-programs.ts';

const ROUNDS = Number(process.env.FUZZ_RUNS ?? 15);

const place = fc.nat(2);
const access = fc.oneof(
  place.map((at) => [['read', at]]),
  place.map((at) => [['write', at]]),
  place.map((at) => [
    ['read', at],
    ['write', at],
  ]),
);
const locked = (body) => fc.tuple(fc.nat(1), body).map(([lock, steps]) => [['lock', lock], ...steps, ['unlock', lock]]);
const nested = fc
  .tuple(fc.nat(1), access)
  .map(([lock, steps]) => [['lock', lock], ['lock', 1 - lock], ...steps, ['unlock', 1 - lock], ['unlock', lock]]);
const block = fc.oneof({ arbitrary: access, weight: 3 }, { arbitrary: locked(access), weight: 5 }, nested);
const model = fc.array(
  fc.array(block, { minLength: 1, maxLength: 4 }).map((blocks) => blocks.flat()),
  { minLength: 2, maxLength: 3 },
);

const READS = ['x', '(vector-ref v 0)', '(car p)'];
const WRITES = ['set! x', 'vector-set! v 0', 'set-car! p'];

function programOf(threads) {
  const statement = ([what, at]) =>
    ({
      read: `(set! own (modulo (+ own ${READS[at]}) 3))`,
      write: `(${WRITES[at]} (modulo (+ own 1) 3))`,
      lock: `(mutex-lock! m${at})`,
      unlock: `(mutex-unlock! m${at})`,
    })[what];
  const thunks = threads.map((steps, id) => `(lambda () (let ((own ${id})) ${steps.map(statement).join(' ')} own))`);
  return `(import (scheme base) (scheme write) (srfi 18))
(define x 0) (define v (vector 0)) (define p (list 0)) (define m0 (make-mutex)) (define m1 (make-mutex))
(let ((results (map thread-join! (map thread-start! (map make-thread (list ${thunks.join('\n')}))))))
  (write (list results x v p)))`;
}

function everyInterleaving(threads) {
  const found = { endings: new Set(), deadlocks: false, races: false };
  const seen = new Set();
  const visit = (state) => {
    if (seen.size === seen.add(JSON.stringify(state)).size) return;
    const { at, own, memory, held } = state;
    const next = threads.map((steps, id) => steps[at[id]] ?? []);
    const ready = [...next.keys()].filter(
      (id) => next[id].length > 0 && !(next[id][0] === 'lock' && held[next[id][1]]),
    );
    if (next.every(({ length }) => length === 0)) found.endings.add(`${own} ${memory}`);
    else if (ready.length === 0) found.deadlocks = true;
    for (const id of ready) {
      const [what, index] = next[id];
      const isRacing = ([other, place], each) => each !== id && place === index && /read|write/.test(other);
      found.races ||= what === 'write' && next.some(isRacing);
      visit({
        at: at.with(id, at[id] + 1),
        own: what === 'read' ? own.with(id, (own[id] + memory[index]) % 3) : own,
        memory: what === 'write' ? memory.with(index, (own[id] + 1) % 3) : memory,
        held: /lock/.test(what) ? held.with(index, what === 'lock') : held,
      });
    }
  };
  visit({ at: threads.map(() => 0), own: [...threads.keys()], memory: [0, 0, 0], held: [false, false] });
  return found;
}

test('a complete search finds every deadlock, output and race', async (t) => {
  const law = fc.asyncProperty(model, async (threads) => {
    const program = { name: 'model.scm', text: programOf(threads) };
    const { endings, deadlocks, races } = everyInterleaving(threads);
    const { failure, gap, outputCount } = await explored(t, program, { runs: 100_000 });
    if (deadlocks) return failure?.kind === 'deadlock';
    if (failure !== undefined || gap !== undefined || outputCount !== endings.size) return false;
    return (await explored(t, program, { races: true })).failure?.kind === (races ? 'race' : undefined);
  });
  await t.notThrowsAsync(fc.assert(law, { numRuns: ROUNDS, seed: Number(process.env.FUZZ_SEED ?? 1) }));
});
