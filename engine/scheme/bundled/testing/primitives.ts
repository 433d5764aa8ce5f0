// What the test libraries cannot find out in Scheme.

import { machinePrimitive, type Primitive } from '../../../machine/primitive.ts';
import { Str } from '../../../values/str.ts';
import { Pair } from '../../../values/value.ts';

export const testingPrimitives: readonly Primitive[] = [
  machinePrimitive('%call-place', 0, (machine) =>
    machine.suspend(() => {
      const span = machine.callSite();
      machine.deliver(span !== undefined && new Pair(new Str(span.source.name), span.line));
    }),
  ),
  machinePrimitive(
    '%describe-error',
    1,
    (machine, raised) => new Str(machine.language('scheme').describeError(raised)),
  ),
];
