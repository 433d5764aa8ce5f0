// Reading characters, lines and bytes from ports.

import { machinePrimitive, type Primitive, primitive } from '../../../machine/primitive.ts';
import { expectBytevector } from '../../../values/errors.ts';
import { Str } from '../../../values/str.ts';
import { EOF, type Value, VOID } from '../../../values/value.ts';
import { expectInputPort, inputPortFor } from '../../ports/current.ts';
import { inputPrimitive } from '../../ports/input.ts';
import { type Content, InputPort } from '../../ports/port.ts';
import { expectSize } from '../arguments.ts';
import { bytevectorPart } from '../bytevectors.ts';

type Reading = (port: InputPort) => Value | undefined;

/** A reader whose only argument is the optional port. */
function reader(name: string, content: Content, attempt: Reading): Primitive {
  return inputPrimitive(name, { arity: [0, 1], portAt: 0, content }, attempt);
}

function characterReader(name: string, consume: boolean): Primitive {
  const made = reader(name, 'text', (port) => port.readCharacter(consume));
  const cases = [{ test: '$0 instanceof InputPort && $0.hasAscii', value: `$0.nextAscii(${consume})` }];
  made.inline = [{ argumentCount: 1, cases, uses: { InputPort } }];
  return made;
}

function readiness(name: string, content: Content, peek: Reading): Primitive {
  return machinePrimitive(name, [0, 1], (machine, argument) => {
    const port = inputPortFor(machine, argument, content);
    return port.device === 'file' || peek(port) !== undefined;
  });
}

function readLine(port: InputPort): Value | undefined {
  const line = port.readLine();
  if (line === undefined) return undefined;
  return line === null ? EOF : new Str(line);
}

function readString(port: InputPort, [count]: Value[]): Value | undefined {
  const text = port.readText(expectSize('read-string', count, Infinity));
  if (text === undefined) return undefined;
  return text === '' && count !== 0 ? EOF : new Str(text);
}

function readBytevector(port: InputPort, [count]: Value[]): Value | undefined {
  const bytes = port.readBytes(expectSize('read-bytevector', count, Infinity));
  return bytes?.length === 0 && count !== 0 ? EOF : bytes;
}

function readIntoBytevector(port: InputPort, [bytevector, , start, end]: Value[]): Value | undefined {
  const target = bytevectorPart('read-bytevector!', bytevector, start, end);
  const bytes = port.readBytes(target.length);
  if (bytes === undefined) return undefined;
  target.set(bytes);
  return bytes.length === 0 && target.length > 0 ? EOF : bytes.length;
}

const peekCharacter: Reading = (port) => port.readCharacter(false);
const peekByte: Reading = (port) => port.readByte(false);

export const inputPrimitives: Primitive[] = [
  primitive('eof-object', 0, () => EOF),
  primitive('eof-object?', 1, (value) => value === EOF, {
    inline: [{ argumentCount: 1, cases: [{ value: '$0 === EOF' }], uses: { EOF } }],
  }),
  characterReader('read-char', true),
  characterReader('peek-char', false),
  readiness('char-ready?', 'text', peekCharacter),
  reader('read-line', 'text', readLine),
  inputPrimitive('read-string', { arity: [1, 2], portAt: 1, content: 'text' }, readString),
  reader('read-u8', 'bytes', (port) => port.readByte(true)),
  reader('peek-u8', 'bytes', peekByte),
  readiness('u8-ready?', 'bytes', peekByte),
  inputPrimitive('read-bytevector', { arity: [1, 2], portAt: 1, content: 'bytes' }, readBytevector),
  inputPrimitive('read-bytevector!', { arity: [1, 4], portAt: 1, content: 'bytes' }, readIntoBytevector),
  reader('port->string', 'both', (port) => (port.ended ? new Str(port.readText(Infinity)) : undefined)),
  reader('port->bytevector', 'both', (port) => port.readBytes(Infinity)),
  primitive('%port-feed!', 2, (port, bytes) => {
    expectInputPort(port).feed(expectBytevector(bytes));
    return VOID;
  }),
];
