// SRFI 27, apart from the procedures in lib/random.scm. The default source is made on first use, from `--seed` or
// from the host's entropy.

import type { Machine } from '../../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../../machine/primitive.ts';
import { expectBytevector, fail, wrongType } from '../../../values/errors.ts';
import { normalize } from '../../../values/numbers/integers.ts';
import { expectExactInteger, expectNatural } from '../../../values/numbers/kinds.ts';
import { primeFrom } from '../../../values/numbers/primes.ts';
import { DefaultRandomSource, RandomSource } from '../../../values/numbers/random-source.ts';
import { Flonum, type Integer, Sym, type Value, VOID } from '../../../values/value.ts';

const DEFAULT_SOURCE_KEY = Sym.of('%default-random-source');
/** SRFI 27 has every new source start in the same state. */
const NEW_SOURCE_SEED = 'new';

function defaultSource(machine: Machine): RandomSource {
  const stored = machine.state.store.get(DEFAULT_SOURCE_KEY);
  if (stored instanceof RandomSource) return stored;
  const source = new RandomSource(String(machine.options.seed ?? machine.ask('system.entropy')));
  machine.state.store.set(DEFAULT_SOURCE_KEY, source);
  return source;
}

function expectSource(machine: Machine, value: Value): RandomSource {
  if (value instanceof DefaultRandomSource) return defaultSource(machine);
  return value instanceof RandomSource ? value : wrongType('Random-Source', value);
}

function drawInteger(source: RandomSource, value: Value): Integer {
  const bound = expectExactInteger(value);
  return bound > 0 ? source.integerBelow(bound) : fail('range', 'random-integer: expected a positive bound', bound);
}

/** The first prime at or after a random place in the range, wrapping round at its end. */
function drawPrime(machine: Machine, lowValue: Value, highValue: Value): Value {
  const low = BigInt(expectExactInteger(lowValue));
  const high = BigInt(expectExactInteger(highValue));
  if (high <= low) fail('range', 'random-prime: the range is empty', lowValue, highValue);
  const start = low + BigInt(defaultSource(machine).integerBelow(normalize(high - low)));
  return primeFrom(start, high) ?? primeFrom(low, start) ?? false;
}

export const randomPrimitives: Primitive[] = [
  machinePrimitive('random-integer', 1, (machine, bound) => drawInteger(defaultSource(machine), bound)),
  machinePrimitive('random-real', 0, (machine) => new Flonum(defaultSource(machine).real())),
  machinePrimitive('random-prime', 2, drawPrime),

  primitive('make-random-source', 0, () => new RandomSource(NEW_SOURCE_SEED)),
  primitive('random-source?', 1, (value) => value instanceof RandomSource || value instanceof DefaultRandomSource),
  machinePrimitive('random-source-state-ref', 1, (machine, source) => expectSource(machine, source).save()),
  machinePrimitive('random-source-state-set!', 2, (machine, source, state) => {
    const isRestored = expectSource(machine, source).restore(expectBytevector(state));
    return isRestored ? VOID : fail('range', 'random-source-state-set!: not the state of a random source', state);
  }),
  machinePrimitive('random-source-randomize!', 1, (machine, source) => {
    const entropy = machine.options.seed === undefined ? machine.ask('system.entropy') : defaultSource(machine).real();
    expectSource(machine, source).reseed(String(entropy));
    return VOID;
  }),
  machinePrimitive('random-source-pseudo-randomize!', 3, (machine, source, ...indices) => {
    const seed = indices.map((index) => expectNatural('random-source-pseudo-randomize!', index)).join(' ');
    expectSource(machine, source).reseed(seed);
    return VOID;
  }),

  primitive('%default-random-source', 0, () => new DefaultRandomSource()),
  machinePrimitive('%resolve-random-source', 1, expectSource),
  machinePrimitive('%random-integer', 2, (machine, source, bound) => drawInteger(expectSource(machine, source), bound)),
  machinePrimitive('%random-real', 1, (machine, source) => new Flonum(expectSource(machine, source).real())),
];
