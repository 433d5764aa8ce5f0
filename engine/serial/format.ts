// The format of serialized values: an envelope (magic, version, checksum) around a stream of tagged references.
// An object is announced where it is first referred to, and its contents follow later, in the order of announcement,
// so neither side recurses. docs/serialization.md describes the whole.

import { fail } from '../values/errors.ts';
import { EOF, VOID } from '../values/value.ts';

/** Raise it when a tag, an instruction or a stored field changes its meaning, and keep the older samples readable. */
export const VERSION = 1;

const MAGIC = 0x4556_4b54; // "EVKT"
const HEADER_BYTES = 10;

export enum Tag {
  /** One of `SINGLETONS`, by index. */
  Singleton = 0,
  Natural = 1,
  Negative = 2,
  Float = 3,
  BigInteger = 4,
  Text = 5,
  Symbol = 6,
  Char = 7,
  /** A library's value, by library and name. */
  Builtin = 8,
  /** An object announced earlier, by number. Each tag from here on announces one. */
  Seen = 9,
  Flonum = 10,
  String = 11,
  LiteralString = 12,
  /** One of `TYPED_ARRAYS`, by index, and its bytes. */
  TypedArray = 13,
  Pair = 14,
  Array = 15,
  Map = 16,
  Set = 17,
  /** An instance of a registered class or a plain object, with its layout. */
  Object = 18,
  /** As `Object`, after a key by which a receiver recognises one that it already has. */
  KeyedObject = 19,
  Environment = 20,
  Global = 21,
}

export enum Home {
  Program = 0,
  Library = 1,
  /** A module's environment, by its key. */
  Module = 2,
}

/** What follows the root value: things to add to the receiver's top levels, unless it has its own. */
export enum Entry {
  End = 0,
  GlobalValue = 1,
  Binding = 2,
}

export const SINGLETONS: readonly unknown[] = [undefined, null, false, true, VOID, EOF];

export const TYPED_ARRAYS = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigUint64Array,
  BigInt64Array,
] as const;

/** Joins a layout: the name of a shape, empty for a plain object, then the names of its fields. */
export const LAYOUT_SEPARATOR = '\0';

export function unreadable(cause: string): never {
  return fail('read', `cannot deserialize: ${cause}`);
}

export function damaged(detail: string): never {
  return unreadable(`the bytes are damaged (${detail})`);
}

export function seal(body: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + body.length);
  const header = new DataView(bytes.buffer);
  header.setUint32(0, MAGIC);
  header.setUint16(4, VERSION);
  header.setUint32(6, checksum(body));
  bytes.set(body, HEADER_BYTES);
  return bytes;
}

export function unseal(bytes: Uint8Array): Uint8Array {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < HEADER_BYTES || header.getUint32(0) !== MAGIC)
    unreadable('these bytes are not a serialized value');
  const version = header.getUint16(4);
  if (version > VERSION) unreadable(`a newer evaltui wrote these bytes (format ${version}; this one reads ${VERSION})`);
  const body = bytes.subarray(HEADER_BYTES);
  if (version === 0 || header.getUint32(6) !== checksum(body)) damaged('wrong checksum');
  return body;
}

/** 32-bit FNV-1a. */
function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash >>> 0;
}
