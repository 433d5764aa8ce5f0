// Integers of 16, 32 and 64 bits, signed bytes and floats in a bytevector, at any offset. The byte order is in the name,
// as in chibi-scheme, or an argument, as in R6RS.

import { type Primitive, primitive } from '../../../machine/primitive.ts';
import { type Access, firstArgument, withAccesses } from '../../../machine/probes/access.ts';
import { expectBytevector, fail, wrongType } from '../../../values/errors.ts';
import { isReal, normalize, toFloat } from '../../../values/numbers/index.ts';
import { Flonum, Sym, type Value, VOID } from '../../../values/value.ts';
import { expectBetween } from '../arguments.ts';

interface Layout {
  readonly size: number;
  read(bytes: DataView, isLittle: boolean): Value;
  write(who: string, bytes: DataView, value: Value, isLittle: boolean): void;
}

function integers(size: number, isSigned: boolean): Layout {
  const wrap = (integer: bigint): bigint => (isSigned ? BigInt.asIntN : BigInt.asUintN)(size * 8, integer);
  const shiftOf = (at: number, isLittle: boolean): bigint => BigInt(8 * (isLittle ? at : size - 1 - at));
  return {
    size,
    read(bytes, isLittle) {
      let integer = 0n;
      for (let at = 0; at < size; at++) integer |= BigInt(bytes.getUint8(at)) << shiftOf(at, isLittle);
      return normalize(wrap(integer));
    },
    write(who, bytes, value, isLittle) {
      const integer =
        typeof value === 'number' || typeof value === 'bigint' ? BigInt(value) : wrongType('Integer', value);
      if (wrap(integer) !== integer) fail('range', `${who}: the value does not fit`, value);
      for (let at = 0; at < size; at++) bytes.setUint8(at, Number((integer >> shiftOf(at, isLittle)) & 0xffn));
    },
  };
}

function floats(bits: 32 | 64): Layout {
  return {
    size: bits / 8,
    read: (bytes, isLittle) => new Flonum(bytes[`getFloat${bits}`](0, isLittle)),
    write: (_, bytes, value, isLittle) =>
      bytes[`setFloat${bits}`](0, isReal(value) ? toFloat(value) : wrongType('Real', value), isLittle),
  };
}

const LAYOUTS: Readonly<Record<string, Layout>> = {
  u16: integers(2, false),
  s16: integers(2, true),
  u32: integers(4, false),
  s32: integers(4, true),
  u64: integers(8, false),
  s64: integers(8, true),
  'ieee-single': floats(32),
  'ieee-double': floats(64),
};

const READS: Access = { kind: 'read', holder: firstArgument };
const WRITES: Access = { kind: 'write', holder: firstArgument };

function isLittleEndian(order: Value): boolean {
  if (order !== Sym.of('little') && order !== Sym.of('big'))
    fail('type', 'the byte order must be big or little', order);
  return order === Sym.of('little');
}

/** Without `isLittle`, the last argument says the order. */
function accessors(reader: string, writer: string, layout: Layout, isLittle?: boolean): Primitive[] {
  const extra = isLittle === undefined ? 1 : 0;
  const viewOf = (who: string, bytevector: Value, index: Value): DataView => {
    const { buffer, byteOffset, length } = expectBytevector(bytevector);
    return new DataView(buffer, byteOffset + expectBetween(who, index, 0, length - layout.size), layout.size);
  };
  const both = [
    primitive(reader, 2 + extra, (bytevector, index, order) =>
      layout.read(viewOf(reader, bytevector, index), isLittle ?? isLittleEndian(order)),
    ),
    primitive(writer, 3 + extra, (bytevector, index, value, order) => {
      layout.write(writer, viewOf(writer, bytevector, index), value, isLittle ?? isLittleEndian(order));
      return VOID;
    }),
  ];
  return withAccesses(both, { [reader]: READS, [writer]: WRITES });
}

/** The native order is little on every machine, so that a trace replays on any. */
export const bytevectorNumberPrimitives: readonly Primitive[] = [
  ...accessors('bytevector-s8-ref', 'bytevector-s8-set!', integers(1, true), true),
  ...Object.entries(LAYOUTS).flatMap(([type, layout]) => {
    const stem = `bytevector-${type}`;
    return [
      ...accessors(`${stem}-ref`, `${stem}-set!`, layout),
      ...accessors(`${stem}-ref-le`, `${stem}-set-le!`, layout, true),
      ...accessors(`${stem}-ref-be`, `${stem}-set-be!`, layout, false),
      ...accessors(`${stem}-native-ref`, `${stem}-native-set!`, layout, true),
    ];
  }),
];
