// What type annotations do: convert scalars with range checks, mark typed arrays, and check objects against the
// types that `define` and `enum` have declared.

import type { Machine } from '../../machine/machine.ts';
import { floatTest, machinePrimitive, machineVariadic, type Primitive, primitive } from '../../machine/primitive.ts';
import { formatGeneral } from '../../values/numbers/format.ts';
import { Str } from '../../values/str.ts';
import { Char, listOf, Sym, type Value } from '../../values/value.ts';
import { HemlockArray, HemlockObject, typeNameOf } from '../values/containers.ts';
import {
  type Amount,
  amountOf,
  boundsOf,
  integerOf,
  NUMERIC_TYPES,
  type NumericType,
  numberOfType,
  numericTypeNamed,
  numericTypeOf,
} from '../values/numbers.ts';
import { inlined } from './operators.ts';
import { nameOf, refuse, stateSlot } from './support.ts';

const CHECKED_FIELD_TYPES = new Set(['bool', 'string', 'ptr', 'buffer']);
const NEXT_VARIANT = Sym.of('next');

/** One field of a `define`. An optional one has a procedure that gives its default. */
type FieldRule = [name: Sym, type: Sym | false, fallback: Value | false];

/** Type names are shared by all modules. An enum has no rules. */
export const declaredTypes = stateSlot('types', () => new Map<string, FieldRule[] | null>());

const unconvertible = (): never => refuse('Cannot convert type to target type');

/** The amount of a number, bool or rune. */
export function scalarAmount(value: Value): Amount | undefined {
  if (typeof value === 'boolean') return Number(value);
  if (value instanceof Char) return value.code;
  return numericTypeOf(value) && amountOf(value);
}

function numericConversion(type: NumericType): Primitive {
  const [least, most] = boundsOf(type);
  const convert = (value: Value): Value => {
    const amount = scalarAmount(value) ?? unconvertible();
    if (type.kind === 'float') return numberOfType(type, amount);
    const whole = typeof amount === 'bigint' ? amount : Math.trunc(amount);
    if (whole >= least && whole <= most) return numberOfType(type, whole);
    const shown = typeof whole === 'bigint' || Number.isFinite(whole) ? BigInt(whole) : formatGeneral(whole);
    return refuse(`Value ${shown} out of range for ${type.name} [${least}, ${most}]`);
  };
  const tests: Record<string, string> = {
    i32: "typeof $0 === 'number'",
    i64: "typeof $0 === 'bigint'",
    f64: floatTest('$0'),
  };
  const test = tests[type.name];
  return primitive(`as-${type.name}`, 1, convert, test === undefined ? {} : inlined(1, { test, value: '$0' }));
}

function refuseAs(type: string, value: Value): never {
  return scalarAmount(value) === undefined ? unconvertible() : refuse(`Cannot convert to ${type}`);
}

function asRune(value: Value): Value {
  if (value instanceof Char) return value;
  const code = integerOf(value) ?? refuseAs('rune', value);
  return code >= 0 && code <= 0x10ffff
    ? Char.of(code)
    : refuse(`Value ${amountOf(value)} out of range for rune [0, 0x10FFFF]`);
}

function asString(value: Value): Value {
  if (value instanceof Str) return value;
  return value instanceof Char ? new Str(value.text) : refuseAs('string', value);
}

const exactly = (type: string) => (value: Value) => (typeNameOf(value) === type ? value : unconvertible());

export function checkElement({ elementType }: HemlockArray, value: Value): Value {
  if (elementType === undefined || elementType === (value instanceof HemlockObject ? 'object' : typeNameOf(value)))
    return value;
  return refuse('Type mismatch in typed array - expected element of specific type');
}

function markArray(machine: Machine, array: Value, type: Value): Value {
  const rules = declaredTypes(machine).get(nameOf(type));
  (array as HemlockArray).elementType = rules === undefined ? nameOf(type) : rules === null ? 'i32' : 'object';
  return array;
}

function fitsField(value: Value, type: string): boolean {
  const wanted = numericTypeNamed(type);
  if (wanted === undefined) return !CHECKED_FIELD_TYPES.has(type) || typeNameOf(value) === type;
  const found = numericTypeOf(value);
  return found !== undefined && (found.kind === 'float') === (wanted.kind === 'float');
}

/** Checks a value against a declared type, and gives the rules of the optional fields that it lacks. */
function conform(machine: Machine, type: Value, value: Value): Value {
  const typeName = nameOf(type);
  const rules = declaredTypes(machine).get(typeName);
  if (rules === undefined) refuse(`Unknown type '${typeName}'`);
  if (rules === null)
    return typeof value === 'number' ? null : refuse(`Expected enum value (i32) for type '${typeName}'`);
  if (!(value instanceof HemlockObject)) refuse(`Expected object for type '${typeName}', got non-object`);
  const missing = rules.filter(([{ name }, fieldType, fallback]) => {
    const field = value.fields.get(name);
    if (field === undefined)
      return fallback !== false || refuse(`Object missing required field '${name}' for type '${typeName}'`);
    const isAbsent = field === null && fallback !== false;
    if (fieldType && !isAbsent && !fitsField(field, fieldType.name))
      refuse(`Field '${name}' has wrong type for '${typeName}'`);
    return false;
  });
  value.typeName = typeName;
  return listOf(missing);
}

function defineEnum(machine: Machine, [name, ...variants]: Value[]): Value {
  const object = new HemlockObject();
  object.typeName = nameOf(name);
  let next = 0;
  for (let at = 0; at < variants.length; at += 2) {
    const value = variants[at + 1] === NEXT_VARIANT ? next : variants[at + 1];
    if (typeof value !== 'number') refuse('Enum variant value must be i32');
    object.fields.set(nameOf(variants[at]), value);
    next = (value + 1) | 0;
  }
  declaredTypes(machine).set(nameOf(name), null);
  return object;
}

export const conversionPrimitives: Primitive[] = [
  ...Object.values(NUMERIC_TYPES).map(numericConversion),
  primitive('as-bool', 1, (value) => (typeof value === 'boolean' ? value : refuseAs('bool', value))),
  primitive('as-rune', 1, asRune),
  primitive('as-string', 1, asString),
  primitive('as-ptr', 1, exactly('ptr')),
  primitive('as-buffer', 1, exactly('buffer')),
  primitive('as-void', 1, exactly('null')),
  primitive('as-array', 1, (value) =>
    value instanceof HemlockArray ? value : refuse('Expected array, got non-array'),
  ),
  primitive('as-object', 1, (value) =>
    value instanceof HemlockObject ? value : refuse('Expected object, got non-object'),
  ),
  primitive('%marked?', 2, (array, type) => (array as HemlockArray).elementType === nameOf(type)),
  primitive('%replace-item!', 3, (array, index, value) => {
    (array as HemlockArray).items[index as number] = value;
    return null;
  }),
  machinePrimitive('%mark-array!', 2, markArray),
  machinePrimitive('%conform!', 2, conform),
  primitive('required-field', 2, (name, type) => [name, type, false]),
  primitive('optional-field', 3, (name, type, fallback) => [name, type, fallback]),
  machineVariadic('define-type!', 1, (machine, [name, ...rules]) => {
    declaredTypes(machine).set(nameOf(name), rules as FieldRule[]);
    return null;
  }),
  machineVariadic('define-enum!', 1, defineEnum),
];
