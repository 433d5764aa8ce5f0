// Literals, fields, indexing and `for … in`.

import type { Machine } from '../../machine/machine.ts';
import {
  type InlineCase,
  machinePrimitive,
  type Primitive,
  primitive,
  type Traits,
  variadic,
} from '../../machine/primitive.ts';
import { LIMITS } from '../../source/limits.ts';
import { fail } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { Char, type Value } from '../../values/value.ts';
import { accessFault, stopAt } from '../memory/heap.ts';
import { Handle, HemlockArray, HemlockObject } from '../values/containers.ts';
import { amountOf, BYTES, integerOf, NUMERIC_TYPES, wrap } from '../values/numbers.ts';
import { HemlockBuffer } from '../values/pointers.ts';
import { newString, textOf } from '../values/text.ts';
import { checkElement } from './conversions.ts';
import { nameOf, refuse, refuseFor } from './support.ts';

const IN_ARRAY = "$0 instanceof HemlockArray && typeof $1 === 'number' && $1 >= 0 && $1 < $0.items.length";

function inlined(argumentCount: number, ...cases: InlineCase[]): Pick<Traits, 'inline'> {
  return { inline: [{ argumentCount, cases, uses: { HemlockArray, HemlockObject } }] };
}

export function checkArrayLength(length: number): void {
  if (length > LIMITS.vectorLength) fail('limit', `Array too long (the limit is ${LIMITS.vectorLength})`);
}

function field(subject: Value, symbol: Value): Value {
  const name = nameOf(symbol);
  if (subject instanceof HemlockObject) {
    const value = subject.fields.get(name);
    return value === undefined ? refuse(`Object has no field '${name}'`) : value;
  }
  if (subject instanceof HemlockArray)
    return name === 'length' ? subject.items.length : refuse(`Array has no property '${name}'`);
  if (subject instanceof Str) {
    if (name === 'length') return subject.length;
    return name === 'byte_length' ? Buffer.byteLength(subject.text) : refuse(`Unknown property '${name}' for string`);
  }
  if (subject instanceof HemlockBuffer && name === 'length') return subject.length;
  const properties = subject instanceof Handle ? subject.properties() : {};
  if (Object.hasOwn(properties, name)) return properties[name];
  if (Object.keys(properties).length === 0)
    refuseFor(subject, 'Only strings, buffers, arrays, and objects have properties');
  return refuse(`Unknown property '${name}' for ${(subject as Handle).describe().split(' ')[0]}`);
}

function optionalField(subject: Value, symbol: Value): Value {
  if (subject instanceof HemlockObject) return subject.fields.get(nameOf(symbol)) ?? null;
  return subject === null ? null : field(subject, symbol);
}

function setField(subject: Value, symbol: Value, value: Value): Value {
  if (!(subject instanceof HemlockObject)) refuseFor(subject, 'Only objects can have properties set');
  subject.fields.set(nameOf(symbol), value);
  return value;
}

const position = (key: Value): number => integerOf(key) ?? refuseFor(key, 'Index must be an integer');
const notIndexable = (subject: Value): never =>
  refuseFor(subject, 'Only strings, buffers, arrays, and objects can be indexed');

function checkIndex(kind: 'Array' | 'String' | 'Buffer', index: number, length: number): number {
  if (index >= 0 && index < length) return index;
  return refuse(`${kind} index ${index} out of bounds (length${kind === 'String' ? '=' : ' '}${length})`);
}

function index(machine: Machine, subject: Value, key: Value): Value | undefined {
  if (subject instanceof HemlockObject && key instanceof Str) return subject.fields.get(key.text) ?? null;
  const at = position(key);
  if (subject instanceof HemlockArray) return subject.items[checkIndex('Array', at, subject.items.length)];
  if (subject instanceof Str) return Char.of(subject.codeAt(checkIndex('String', at, subject.length)));
  if (!(subject instanceof HemlockBuffer)) return notIndexable(subject);
  const fault = accessFault(machine, subject.block, checkIndex('Buffer', at, subject.length), 1, 'reading');
  return fault === undefined ? BYTES[subject.block.bytes[at] ?? 0] : stopAt(machine, fault);
}

function setIndex(machine: Machine, subject: Value, key: Value, value: Value): Value | undefined {
  if (subject instanceof HemlockObject && key instanceof Str) subject.fields.set(key.text, value);
  else if (subject instanceof HemlockArray) setElement(subject, position(key), value);
  else if (subject instanceof Str)
    subject.setCodeAt(checkIndex('String', position(key), subject.length), codeOf(value));
  else if (subject instanceof HemlockBuffer) {
    const at = checkIndex('Buffer', position(key), subject.length);
    const fault = accessFault(machine, subject.block, at, 1, 'writing');
    if (fault !== undefined) return stopAt(machine, fault);
    subject.block.bytes[at] = byteOf(value);
  } else {
    position(key);
    notIndexable(subject);
  }
  return value;
}

function setElement(array: HemlockArray, at: number, value: Value): void {
  if (at < 0) refuse('Negative array index not supported');
  checkElement(array, value);
  checkArrayLength(at + 1);
  while (array.items.length < at) array.items.push(null);
  array.items[at] = value;
}

function codeOf(value: Value): number {
  const code =
    value instanceof Char ? value.code : (integerOf(value) ?? refuse('String element must be a rune or an integer'));
  return code >= 0 && code <= 0x10ffff ? code : refuse(`Value ${code} out of range for rune [0, 0x10FFFF]`);
}

function byteOf(value: Value): number {
  if (value instanceof Char) return value.code;
  if (integerOf(value) === undefined) refuse('Buffer element must be an integer');
  return wrap(NUMERIC_TYPES.u8, amountOf(value)) as number;
}

/** Where a `for … in` has got to. It reads the length again each round. */
class Cursor {
  index = -1;
  private names: string[] = [];

  constructor(private readonly subject: HemlockArray | HemlockObject | Str) {}

  advance(): boolean {
    const { subject } = this;
    this.index++;
    if (subject instanceof HemlockArray) return this.index < subject.items.length;
    if (subject instanceof Str) return this.index < subject.length;
    if (this.index === this.names.length) this.names = [...subject.fields.keys()];
    return this.index < this.names.length;
  }

  key(): Value {
    return this.subject instanceof HemlockObject ? new Str(this.names[this.index]) : this.index;
  }

  item(): Value {
    const { subject, index } = this;
    if (subject instanceof HemlockArray) return subject.items[index] ?? null;
    return subject instanceof Str ? Char.of(subject.codeAt(index)) : (subject.fields.get(this.names[index]) as Value);
  }
}

registerShape('hemlock-cursor', Cursor);

function iterate(subject: Value): Value {
  if (subject instanceof HemlockArray || subject instanceof HemlockObject || subject instanceof Str)
    return new Cursor(subject);
  return refuseFor(subject, 'for-in requires array, object, or string');
}

function newObject(namesAndValues: Value[]): Value {
  const object = new HemlockObject();
  for (let at = 0; at < namesAndValues.length; at += 2)
    object.fields.set(nameOf(namesAndValues[at]), namesAndValues[at + 1]);
  return object;
}

export const accessPrimitives: Primitive[] = [
  primitive('new-string', 1, (literal) => new Str((literal as Str).text), inlined(1, { value: 'new Str($0.text)' })),
  variadic('template', 0, (parts) =>
    parts.reduce<Str>((sum, part) => newString(sum.text + textOf(part, true)), new Str('')),
  ),
  variadic('array', 0, (items) => new HemlockArray(items)),
  variadic('object', 0, newObject),
  primitive(
    'field',
    2,
    field,
    inlined(
      2,
      { test: '$0 instanceof HemlockObject && (r = $0.fields.get($1.name)) !== undefined', value: 'r' },
      { test: "$0 instanceof HemlockArray && $1.name === 'length'", value: '$0.items.length' },
    ),
  ),
  primitive('field?', 2, optionalField),
  primitive('set-field!', 3, setField),
  machinePrimitive('index', 2, index, { mutates: false, ...inlined(2, { test: IN_ARRAY, value: '$0.items[$1]' }) }),
  machinePrimitive(
    'set-index!',
    3,
    setIndex,
    inlined(3, { test: `${IN_ARRAY} && $0.elementType === undefined`, value: '($0.items[$1] = $2)' }),
  ),
  primitive('iterate', 1, iterate),
  primitive('advance!', 1, (cursor) => (cursor as Cursor).advance()),
  primitive('current-key', 1, (cursor) => (cursor as Cursor).key()),
  primitive('current-item', 1, (cursor) => (cursor as Cursor).item()),
];
