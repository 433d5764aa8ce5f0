// What threads, mutexes and condition variables have in common: a predicate, a name and a field for the program's use.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { type Value, VOID } from '../../values/value.ts';

interface Labelled {
  readonly name: Value;
  specific: Value;
}

export function labelPrimitives(
  type: string,
  test: (value: Value) => boolean,
  expect: (value: Value) => Labelled,
): Primitive[] {
  return [
    primitive(`${type}?`, 1, test),
    primitive(`${type}-name`, 1, (value) => expect(value).name),
    primitive(`${type}-specific`, 1, (value) => expect(value).specific),
    primitive(`${type}-specific-set!`, 2, (value, specific) => {
      expect(value).specific = specific;
      return VOID;
    }),
  ];
}
