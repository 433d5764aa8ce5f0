// Makes a primitive of any number of arguments out of an operation on two.

import { type Primitive, type Traits, variadic } from '../../../machine/primitive.ts';
import type { Flow } from '../../../machine/probes/original.ts';
import { isEqv } from '../../../values/equality.ts';
import type { Value } from '../../../values/value.ts';

interface Folding extends Pick<Traits, 'inline' | 'arithmetic'> {
  /** The result for no arguments; without it, one is required. */
  readonly none?: Value;
  /** The result for one argument; by default it is combined with `none`. */
  readonly one?: (value: Value) => Value;
  /** Its result is one of its arguments, unless that had to be made inexact. */
  readonly chooses?: boolean;
}

/** Combines the arguments from left to right. */
export function folding(name: string, binary: (a: Value, b: Value) => Value, options: Folding): Primitive {
  const { none = null, one = (value) => binary(none, value), inline, arithmetic } = options;
  const run = (args: Value[]): Value => {
    if (args.length < 2) return args.length === 0 ? none : one(args[0]);
    let result = args[0];
    for (let index = 1; index < args.length; index++) result = binary(result, args[index]);
    return result;
  };
  const chooses: Flow['chooses'] = (args) => {
    const result = run(args);
    const argument = args.findIndex((each) => isEqv(each, result));
    return argument < 0 ? undefined : { argument, path: [] };
  };
  return variadic(name, none === null ? 1 : 0, run, {
    binary,
    inline,
    arithmetic,
    flow: options.chooses ? { chooses } : undefined,
  });
}
