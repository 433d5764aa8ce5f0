// `@stdlib/math`. Any numbers go in, and an f64 comes out.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { acos, asin, atan, atan2, cos, exp, log, log2, log10, pow, sin, tan } from '../../values/floats/index.ts';
import { Flonum, type Value } from '../../values/value.ts';
import { integerArgument, numberArgument, stateSlot } from '../runtime/support.ts';
import { exportsOf } from './exports.ts';

const ELEMENTARY = { sin, cos, tan, asin, acos, atan, exp, log, log10, log2 };
const AS_IN_JAVASCRIPT = ['sqrt', 'floor', 'ceil', 'trunc', 'abs'] as const;

function numeric(name: string, arity: number, compute: (...numbers: number[]) => number): Primitive {
  const what = `${name}() argument`;
  if (arity === 1) return primitive(name, 1, (value) => new Flonum(compute(numberArgument(what, value))));
  return primitive(name, arity, (...args) => new Flonum(compute(...args.map((value) => numberArgument(what, value)))));
}

/** As C's `fmin` and `fmax` do. */
function ignoringNaN(pick: (a: number, b: number) => number): typeof pick {
  return (a, b) => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : pick(a, b));
}

const generatorOf = stateSlot('random', () => ({ state: undefined as number | undefined }));

/** Mulberry32, seeded by the host unless the program has given a seed. */
function random(machine: Machine): number {
  const generator = generatorOf(machine);
  const state = ((generator.state ?? (machine.ask('system.entropy') as number) * 2 ** 32) + 0x6d2b79f5) | 0;
  generator.state = state;
  let mixed = Math.imul(state ^ (state >>> 15), state | 1);
  mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
  return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
}

export const mathModule: Record<string, Value> = {
  PI: new Flonum(Math.PI),
  E: new Flonum(Math.E),
  TAU: new Flonum(2 * Math.PI),
  INF: new Flonum(Infinity),
  NAN: new Flonum(Number.NaN),
  ...exportsOf(
    ...Object.entries(ELEMENTARY).map(([name, compute]) => numeric(name, 1, compute)),
    ...AS_IN_JAVASCRIPT.map((name) => numeric(name, 1, Math[name])),
    numeric('atan2', 2, atan2),
    numeric('pow', 2, (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : pow(x, y))),
    numeric('round', 1, (x) => Math.sign(x) * Math.round(Math.abs(x))),
    numeric('min', 2, ignoringNaN(Math.min)),
    numeric('max', 2, ignoringNaN(Math.max)),
    numeric('clamp', 3, (value, low, high) => (value < low ? low : Math.min(value, high))),
    machinePrimitive('rand', 0, (machine) => new Flonum(random(machine))),
    machinePrimitive('rand_range', 2, (machine, ...bounds) => {
      const [low, high] = bounds.map((bound) => numberArgument('rand_range() argument', bound));
      return new Flonum(low + (high - low) * random(machine));
    }),
    machinePrimitive('seed', 1, (machine, seed) => {
      generatorOf(machine).state = integerArgument('seed() argument', seed) | 0;
      return null;
    }),
  ),
};
