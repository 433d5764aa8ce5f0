// Serialization as programs call it.

import type { Machine } from '../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../machine/primitive.ts';
import { isProcedure } from '../machine/procedures.ts';
import { expectBytevector, wrongType } from '../values/errors.ts';
import type { Value } from '../values/value.ts';
import { resumeWithinBoundary } from './boundary.ts';
import { deserialize } from './deserialize.ts';
import { serialize } from './serialize.ts';

function deliverCopy(machine: Machine, bytes: Value): undefined {
  return machine.suspend(() => machine.deliver(deserialize(machine, expectBytevector(bytes))));
}

export const serialPrimitives: Primitive[] = [
  machinePrimitive('serialize-continuation', 1, (machine, procedure) =>
    isProcedure(procedure) ? serialize(machine, procedure) : wrongType('Procedure', procedure),
  ),
  machinePrimitive('deserialize-continuation', 1, deliverCopy, { copies: () => undefined }),
  machinePrimitive('%deserialize', 1, deliverCopy, { copies: () => undefined }),
  resumeWithinBoundary,
];
