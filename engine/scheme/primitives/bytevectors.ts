// Bytevectors, and their conversions to text, integers and hexadecimal.

import { type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { LIMITS } from '../../source/limits.ts';
import { expectBytevector, expectString, fail, wrongType } from '../../values/errors.ts';
import { normalize } from '../../values/numbers/index.ts';
import { Str } from '../../values/str.ts';
import { type Value, VOID } from '../../values/value.ts';
import { decodeText, encodeText } from '../ports/utf8.ts';
import {
  expectByte,
  expectIndex,
  expectMemory,
  expectRange,
  expectRoom,
  expectSize,
  inlined,
  predicate,
} from './arguments.ts';
import { stringPart } from './text/strings.ts';

const IS_BYTEVECTOR = '($0 instanceof Uint8Array)';
const IS_ELEMENT = `${IS_BYTEVECTOR} && typeof $1 === 'number' && $1 >= 0 && $1 < $0.length`;
const IS_BYTE = "typeof $2 === 'number' && $2 >= 0 && $2 <= 255";

/** A view, not a copy. */
export function bytevectorPart(who: string, bytevector: Value, start?: Value, end?: Value): Uint8Array {
  const bytes = expectBytevector(bytevector);
  // A view moves a small array's bytes out of V8's heap.
  return start === undefined ? bytes : bytes.subarray(...expectRange(who, bytes.length, start, end));
}

export function bytevectorRef(bytevector: Value, index: Value): number {
  const bytes = expectBytevector(bytevector);
  return bytes[expectIndex('bytevector-u8-ref', index, bytes.length)];
}

function bytevectorSet(bytevector: Value, index: Value, byte: Value): Value {
  const bytes = expectBytevector(bytevector);
  bytes[expectIndex('bytevector-u8-set!', index, bytes.length)] = expectByte(byte);
  return VOID;
}

function append(args: Value[]): Uint8Array {
  const parts = args.map(expectBytevector);
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  return new Uint8Array(Buffer.concat(parts, expectSize('bytevector-append', size, LIMITS.sequenceLength)));
}

function hexOfBytes(bytevector: Value): string {
  const bytes = expectBytevector(bytevector);
  expectSize('bytevector->hex-string', 2 * bytes.length, LIMITS.sequenceLength);
  return Buffer.from(bytes).toString('hex');
}

function wholeBytes(hex: string): string {
  return hex.length % 2 === 0 ? hex : `0${hex}`;
}

function hexOfInteger(value: Value): string {
  if ((typeof value !== 'number' && typeof value !== 'bigint') || value < 0) wrongType('Natural', value);
  return wholeBytes(value.toString(16));
}

function expectHex(value: Value): string {
  const { text } = expectString(value);
  return /[^0-9a-f]/i.test(text) ? fail('range', 'not a hexadecimal string', value) : text;
}

function integerOfHex(hex: string): Value {
  if (4 * hex.length > LIMITS.integerBits) fail('limit', 'the integer is too large');
  return normalize(BigInt(`0x0${hex}`));
}

const bytesOfHex = (hex: string) => new Uint8Array(Buffer.from(wholeBytes(hex), 'hex'));

export const bytevectorPrimitives: Primitive[] = [
  predicate('bytevector?', (value) => value instanceof Uint8Array, IS_BYTEVECTOR),
  variadic('bytevector', 0, (bytes) => Uint8Array.from(bytes, expectByte)),
  primitive('make-bytevector', [1, 2], (size, fill = 0) =>
    new Uint8Array(expectMemory(expectSize('make-bytevector', size, LIMITS.sequenceLength), 1)).fill(expectByte(fill)),
  ),
  primitive('bytevector-length', 1, (bytevector) => expectBytevector(bytevector).length, {
    inline: [inlined(1, '$0.length', IS_BYTEVECTOR)],
  }),
  primitive('bytevector-u8-ref', 2, bytevectorRef, { inline: [inlined(2, '$0[$1]', IS_ELEMENT)] }),
  primitive('bytevector-u8-set!', 3, bytevectorSet, {
    inline: [inlined(3, '($0[$1] = $2, VOID)', `${IS_ELEMENT} && ${IS_BYTE}`)],
  }),
  primitive('bytevector-copy', [1, 3], (bytevector, start, end) => {
    const bytes = expectBytevector(bytevector);
    return Uint8Array.prototype.slice.apply(bytes, expectRange('bytevector-copy', bytes.length, start, end));
  }),
  primitive('bytevector-copy!', [3, 5], (target, at, source, start, end) => {
    const destination = expectBytevector(target);
    const bytes = bytevectorPart('bytevector-copy!', source, start, end);
    destination.set(bytes, expectRoom('bytevector-copy!', at, bytes.length, destination.length));
    return VOID;
  }),
  variadic('bytevector-append', 0, append),
  primitive(
    'utf8->string',
    [1, 3],
    (bytevector, start, end) => new Str(decodeText(bytevectorPart('utf8->string', bytevector, start, end))),
  ),
  primitive('string->utf8', [1, 3], (string, start, end) => encodeText(stringPart('string->utf8', string, start, end))),
  primitive('bytevector->hex-string', 1, (bytevector) => new Str(hexOfBytes(bytevector))),
  primitive('hex-string->bytevector', 1, (hex) => bytesOfHex(expectHex(hex))),
  primitive('integer->hex-string', 1, (integer) => new Str(hexOfInteger(integer))),
  primitive('hex-string->integer', 1, (hex) => integerOfHex(expectHex(hex))),
  primitive('integer->bytevector', 1, (integer) => bytesOfHex(hexOfInteger(integer))),
  primitive('bytevector->integer', 1, (bytevector) => integerOfHex(hexOfBytes(bytevector))),
];
