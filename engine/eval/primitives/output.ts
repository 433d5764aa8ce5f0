// `print`, Eval's `display` and `write`, and the text of an f-string's hole.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, machineVariadic, type Primitive, primitive } from '../../machine/primitive.ts';
import { outputPortFor } from '../../scheme/ports/current.ts';
import { writeText } from '../../scheme/ports/output.ts';
import { Str } from '../../values/str.ts';
import { Char, type Value, VOID } from '../../values/value.ts';
import { holeText, printed, written } from '../printing.ts';

function emit(machine: Machine, text: string, port?: Value): Value {
  writeText(machine, outputPortFor(machine, port, 'text'), text);
  return VOID;
}

export const outputPrimitives: Primitive[] = [
  machineVariadic('print', 0, (machine, args) => (args.length === 0 ? VOID : emit(machine, `${printed(args[0])}\n`))),
  machinePrimitive('display', [1, 2], (machine, value, port) =>
    emit(machine, port !== undefined && value instanceof Char ? value.text : printed(value), port),
  ),
  machinePrimitive('write', [1, 2], (machine, value, port) => emit(machine, written(value), port)),
  primitive('__tostr__', 1, (value) => new Str(holeText(value))),
];
