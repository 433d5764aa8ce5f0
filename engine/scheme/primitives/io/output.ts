// Writing values, text and bytes to ports.

import { type Arity, machinePrimitive, type Primitive } from '../../../machine/primitive.ts';
import { type Value, VOID } from '../../../values/value.ts';
import { type WriteOptions, write } from '../../../values/write.ts';
import { outputPortFor } from '../../ports/current.ts';
import { flush, writeByte, writeBytes, writeText } from '../../ports/output.ts';
import { expectByte, expectChar } from '../arguments.ts';
import { bytevectorPart } from '../bytevectors.ts';
import { stringPart, textOf } from '../text/strings.ts';

/** A writer that takes a value, an optional port and perhaps a range. */
function textWriter(
  name: string,
  arity: Arity,
  render: (value: Value, start?: Value, end?: Value) => string,
): Primitive {
  return machinePrimitive(name, arity, (machine, value, port, start, end) => {
    writeText(machine, outputPortFor(machine, port, 'text'), render(value, start, end));
    return VOID;
  });
}

function printer(name: string, options: WriteOptions): Primitive {
  return textWriter(name, [1, 2], (value) => write(value, options));
}

function flusher(name: string): Primitive {
  return machinePrimitive(name, [0, 1], (machine, port) => {
    flush(machine, outputPortFor(machine, port, 'both'));
    return VOID;
  });
}

export const outputPrimitives: Primitive[] = [
  printer('display', { mode: 'display' }),
  printer('write', { mode: 'write' }),
  printer('write-shared', { mode: 'shared' }),
  printer('write-simple', { mode: 'simple' }),
  textWriter('write-char', [1, 2], (char) => expectChar(char).text),
  textWriter('write-string', [1, 4], (string, start, end) => stringPart('write-string', string, start, end)),
  textWriter('write-line', [1, 2], (string) => `${textOf(string)}\n`),
  machinePrimitive('newline', [0, 1], (machine, port) => {
    writeText(machine, outputPortFor(machine, port, 'text'), '\n');
    return VOID;
  }),
  machinePrimitive('write-u8', [1, 2], (machine, byte, port) => {
    writeByte(machine, outputPortFor(machine, port, 'bytes'), expectByte(byte));
    return VOID;
  }),
  machinePrimitive('write-bytevector', [1, 4], (machine, bytes, port, start, end) => {
    writeBytes(machine, outputPortFor(machine, port, 'bytes'), bytevectorPart('write-bytevector', bytes, start, end));
    return VOID;
  }),
  flusher('flush-output-port'),
  flusher('flush-output'),
];
