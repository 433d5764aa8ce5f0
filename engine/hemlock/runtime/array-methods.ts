// The methods of arrays and objects. Those that call back into the program check their arguments here and go on in
// lib/runtime.scm.

import type { Machine } from '../../machine/machine.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { HemlockArray, type HemlockObject, isCallable, parameterCountOf } from '../values/containers.ts';
import { serialize } from '../values/json.ts';
import { checkLength, scalarText } from '../values/text.ts';
import { checkArrayLength } from './access.ts';
import { checkElement } from './conversions.ts';
import { MethodTable } from './method-table.ts';
import { isSame } from './operators.ts';
import { clamp, continueWith, integerArgument, refuse, textArgument } from './support.ts';

function insert(array: HemlockArray, at: number, value: Value): null {
  if (at < 0 || at > array.items.length) refuse('insert() index out of bounds');
  checkElement(array, value);
  checkArrayLength(array.items.length + 1);
  if (at === array.items.length) array.items.push(value);
  else array.items.splice(at, 0, value);
  return null;
}

export function joinTexts(texts: readonly string[], delimiter: string): Str {
  checkLength(texts.reduce((length, text) => length + text.length + delimiter.length, -delimiter.length));
  return new Str(texts.join(delimiter));
}

function checkCallback(what: string, callback: Value, given: number, items: readonly Value[]): void {
  if (!isCallable(callback)) refuse(`${what} must be a function`);
  const declared = parameterCountOf(callback) ?? given;
  if (declared !== given && items.length > 0) refuse(`Callback expects ${declared} arguments, got ${given}`);
}

const traversal = (name: string) => (machine: Machine, array: HemlockArray, callback: Value) => {
  checkCallback(`${name}() argument`, callback, 1, array.items);
  return continueWith(machine, `%${name}`, array, callback);
};

function reduce(machine: Machine, array: HemlockArray, reducer: Value, initial?: Value): Value | undefined {
  checkCallback('reduce() first argument', reducer, 2, array.items);
  if (initial !== undefined) return continueWith(machine, '%reduce', array, reducer, initial, 0);
  if (array.items.length === 0) refuse('reduce() on empty array with no initial value');
  return continueWith(machine, '%reduce', array, reducer, array.items[0], 1);
}

export const arrayMethods = new MethodTable<HemlockArray>('Array')
  .changing('push', 1, '', (array, value) => insert(array, array.items.length, value))
  .changing('unshift', 1, '', (array, value) => insert(array, 0, value))
  .changing('insert', 2, 'index, value', (array, at, value) =>
    insert(array, integerArgument('insert() index', at), value),
  )
  .changing('pop', 0, '', ({ items }) => items.pop() ?? null)
  .changing('shift', 0, '', ({ items }) => items.shift() ?? null)
  .changing('remove', 1, 'index', ({ items }, index) => {
    const at = integerArgument('remove() index', index);
    return at >= 0 && at < items.length ? items.splice(at, 1)[0] : refuse('remove() index out of bounds');
  })
  .changing('reverse', 0, '', ({ items }) => {
    items.reverse();
    return null;
  })
  .changing('clear', 0, '', ({ items }) => {
    items.length = 0;
    return null;
  })
  .reading('first', 0, '', ({ items }) => items[0] ?? null)
  .reading('last', 0, '', ({ items }) => items.at(-1) ?? null)
  .reading('find', 1, 'value', ({ items }, value) => items.findIndex((item) => isSame(item, value)))
  .reading('contains', 1, 'value', ({ items }, value) => items.some((item) => isSame(item, value)))
  .reading('slice', 2, 'start, end', ({ items }, start, end) => {
    const from = clamp(integerArgument('slice() start', start), 0, items.length);
    return new HemlockArray(items.slice(from, clamp(integerArgument('slice() end', end), from, items.length)));
  })
  .reading('concat', 1, 'array', ({ items }, other) => {
    if (!(other instanceof HemlockArray)) refuse('concat() argument must be an array');
    checkArrayLength(items.length + other.items.length);
    return new HemlockArray(items.concat(other.items));
  })
  .reading('join', 1, 'delimiter', ({ items }, delimiter) => {
    const texts = items.map((item) => (item === null ? 'null' : (scalarText(item) ?? '[object]')));
    return joinTexts(texts, textArgument('join() delimiter', delimiter));
  })
  .usingMachine('map', 1, 'callback function', traversal('map'))
  .usingMachine('filter', 1, 'predicate function', traversal('filter'))
  .usingMachine('reduce', [1, 2], 'reducer function, optional initial value', reduce);

/** An object's own function of the same name wins over these. */
export const objectMethods = new MethodTable<HemlockObject>('Object', 'Object has no field')
  .reading('keys', 0, '', ({ fields }) => new HemlockArray(Array.from(fields.keys(), (name) => new Str(name))))
  .reading('serialize', 0, '', (object) => new Str(serialize(object)));
