// Values as a program prints them.

import { Primitive } from '../../machine/primitive.ts';
import { LIMITS } from '../../source/limits.ts';
import { fail } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Char, type Value } from '../../values/value.ts';
import { Handle, HemlockArray, HemlockObject, isCallable, isForeign } from './containers.ts';
import { formatNumber, numericTypeOf } from './numbers.ts';

export function checkLength(length: number): void {
  if (length > LIMITS.sequenceLength) fail('limit', `String too long (the limit is ${LIMITS.sequenceLength})`);
}

export function newString(text: string): Str {
  checkLength(text.length);
  return new Str(text);
}

/** What `+` and `join` make of a string, rune, number or bool. */
export function scalarText(value: Value): string | undefined {
  if (value instanceof Str || value instanceof Char) return value.text;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const type = numericTypeOf(value);
  return type && formatNumber(value, type);
}

function runeNotation({ code, text }: Char): string {
  return code >= 32 && code <= 126 ? `'${text}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

function leafText(value: Value, inTemplate: boolean): string {
  if (value instanceof Char && !inTemplate) return runeNotation(value);
  if (value instanceof HemlockObject) return `<${value.describe()}>`;
  if (value instanceof Handle) return value.toText();
  if (value instanceof Primitive) return '<builtin function>';
  if (isCallable(value)) return isForeign(value) ? '<ffi function>' : '<function>';
  return scalarText(value) ?? 'null';
}

/** A template shows a rune as its character. An array inside itself is `[...]`. */
export function textOf(root: Value, inTemplate: boolean = false): string {
  if (!(root instanceof HemlockArray)) return leafText(root, inTemplate);
  const path = [{ array: root, next: 0 }];
  const open = new Set([root]);
  let text = '[';
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.next === top.array.items.length) {
      text += ']';
      open.delete(top.array);
      path.pop();
      continue;
    }
    if (top.next > 0) text += ', ';
    const item = top.array.items[top.next++];
    if (!(item instanceof HemlockArray)) text += leafText(item, inTemplate);
    else if (open.has(item)) text += '[...]';
    else {
      text += '[';
      open.add(item);
      path.push({ array: item, next: 0 });
    }
    checkLength(text.length);
  }
  return text;
}
