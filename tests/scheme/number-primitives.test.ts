// What holds of every number primitive: its fast paths agree with it, and no argument makes it misbehave.

import test from 'ava';
import fc from 'fast-check';
import type { Primitive } from '../../engine/machine/primitive.ts';
import { chooseAmong, fastPaths } from '../../engine/machine/translate/fast-paths.ts';
import { References, slotRange } from '../../engine/machine/translate/javascript.ts';
import { numberPrimitives } from '../../engine/scheme/primitives/numbers/index.ts';
import { Raised } from '../../engine/values/errors.ts';
import { normalize } from '../../engine/values/numbers/index.ts';
import { Str } from '../../engine/values/str.ts';
import { Complex, MultipleValues, Ratio, type Value } from '../../engine/values/value.ts';
import { flonums, integers, numbers } from '../support/numbers.ts';

fc.configureGlobal({ seed: 1 });

const others = fc.constantFrom<Value>(null, true, new Str('1'), [false], new Uint8Array([1]));

function call(primitive: Primitive, args: Value[]): Value {
  const run = primitive.run as (...args: Value[]) => Value;
  return primitive.most === Infinity ? run(args) : run(...args);
}

/** Gives undefined where the translator would call the primitive. */
function compileCases(primitive: Primitive, count: number): (...args: Value[]) => Value | undefined {
  const references = new References();
  const parameters = slotRange(0, count);
  const paths = fastPaths(
    primitive,
    parameters.map((text) => ({ text })),
    references,
  );
  const body = `let r, result; ${chooseAmong(paths, 'result', ';')} return result;`;
  return references.build({}, parameters, body) as (...args: Value[]) => Value | undefined;
}

function isCanonical(value: Value): boolean {
  if (typeof value === 'number') return Number.isSafeInteger(value) && !Object.is(value, -0);
  if (typeof value === 'bigint') return normalize(value) === value;
  if (value instanceof Ratio) return value.denominator > 1n && value.numerator !== 0n;
  if (value instanceof Complex) return value.imaginary !== 0 && [value.real, value.imaginary].every(isCanonical);
  return value instanceof MultipleValues ? value.values.every(isCanonical) : value !== undefined;
}

for (const primitive of numberPrimitives) {
  for (const inline of primitive.inline) {
    test(`inline ${primitive.name} of ${inline.argumentCount} agrees with the primitive`, (t) => {
      const fast = compileCases(primitive, inline.argumentCount);
      const value = fc.oneof({ arbitrary: integers, weight: 6 }, { arbitrary: flonums, weight: 2 }, numbers, others);
      const size = { minLength: inline.argumentCount, maxLength: inline.argumentCount };
      const lists = fc.oneof(...[value, value, integers, flonums].map((each) => fc.array<Value>(each, size)));
      const agrees = (args: Value[]) => {
        const result = fast(...args);
        if (result !== undefined) t.deepEqual(result, call(primitive, args));
      };
      fc.assert(fc.property(lists, agrees), { numRuns: 2000 });
    });
  }
}

/** Some large arguments within the limits keep these busy for seconds. */
const SLOW =
  /^(factor|factor-alist|totient|aliquot|perfect\?|expt|arithmetic-shift|shift-right|copy-bit|bit-swap|bit-field.*)$/;

test('each primitive gives a canonical value or raises an error object', (t) => {
  const modest = fc.oneof(
    fc.integer({ min: -70, max: 70 }),
    numbers.filter((z) => typeof z === 'object'),
    others,
  );
  for (const primitive of numberPrimitives.filter(({ takesMachine }) => !takesMachine)) {
    const value = SLOW.test(primitive.name) ? modest : fc.oneof(integers, numbers, others);
    const lists = fc.array(value, { minLength: primitive.least, maxLength: Math.min(primitive.most, 4) });
    const behaves = (args: Value[]) => {
      try {
        return isCanonical(call(primitive, args));
      } catch (thrown) {
        return thrown instanceof Raised;
      }
    };
    t.notThrows(() => fc.assert(fc.property(lists, behaves), { numRuns: 200 }), primitive.name);
  }
});
