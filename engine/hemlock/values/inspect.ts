// Values as the debugger shows them: in the notation of the source, with their contents, at the cost of what is shown.

import { Primitive } from '../../machine/primitive.ts';
import { Closure, Entity } from '../../machine/procedures.ts';
import { fail } from '../../values/errors.ts';
import { itemSetter, type Member } from '../../values/member.ts';
import { formatGeneral } from '../../values/numbers/format.ts';
import { Str } from '../../values/str.ts';
import { Char, type Value } from '../../values/value.ts';
import { checkElement } from '../runtime/conversions.ts';
import {
  ForeignFunction,
  Handle,
  HemlockArray,
  HemlockFunction,
  HemlockObject,
  NO_SELF,
  TypeValue,
} from './containers.ts';
import { amountOf, BYTES, integerOf, numericTypeOf } from './numbers.ts';
import { type Block, HemlockBuffer, Pointer } from './pointers.ts';
import { textOf } from './text.ts';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '\0': '\\0', '\\': '\\\\' };
const DEEPEST = 32;

export function show(root: Value, width: number): string {
  const open: Value[] = [];
  let text = '';

  function write(value: Value): void {
    if (value instanceof HemlockArray) writeParts(value, '[', value.items.entries(), ']');
    else if (value instanceof HemlockObject) {
      const [opener, closer] = value.fields.size === 0 ? ['{', '}'] : ['{ ', ' }'];
      writeParts(value, value.typeName === undefined ? opener : `${value.typeName} ${opener}`, value.fields, closer);
    } else text += showLeaf(value, width);
  }

  function writeParts(whole: Value, opener: string, parts: Iterable<[number | string, Value]>, closer: string): void {
    text += opener;
    if (open.includes(whole) || open.length > DEEPEST) text += '…';
    else {
      open.push(whole);
      let separator = '';
      for (const [key, part] of parts) {
        if (text.length > width) break;
        text += typeof key === 'number' ? separator : `${separator}${showKey(key, width)}: `;
        write(part);
        separator = ', ';
      }
      open.pop();
    }
    text += closer;
  }

  write(root);
  return text.length > width ? `${text.slice(0, Math.max(0, width - 1)).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

function showKey(key: string, width: number): string {
  const start = key.slice(0, width);
  return isName(start) ? start : quote(start, '"');
}

function quote(text: string, mark: string): string {
  const escaped = text.replace(/[\p{Cc}\\"']/gu, (character) => {
    if (character === '"' || character === "'") return character === mark ? `\\${mark}` : character;
    return ESCAPES[character] ?? `\\u{${character.charCodeAt(0).toString(16)}}`;
  });
  return mark + escaped + mark;
}

function showLeaf(value: Value, width: number): string {
  if (value instanceof Str) return quote(value.text.slice(0, width), '"');
  if (value instanceof Char) return quote(value.text, "'");
  if (value instanceof TypeValue) return value.name;
  if (value === NO_SELF) return '<unbound>';
  if (value instanceof Primitive) return `<builtin ${value.name}>`;
  if (value instanceof Entity && value.data instanceof ForeignFunction) return `<extern fn ${value.data.name}>`;
  const closure = closureOf(value);
  if (closure !== undefined) {
    const keyword = value instanceof HemlockFunction && value.isAsync ? 'async fn' : 'fn';
    return closure.code.name === undefined ? `<${keyword}>` : `<${keyword} ${closure.code.name}>`;
  }
  const type = numericTypeOf(value);
  if (type?.kind === 'float') return showFloat(amountOf(value) as number, type.bits);
  const text = value instanceof Handle && !(value instanceof Pointer) ? `<${value.describe()}>` : textOf(value);
  return blockOf(value)?.isFreed ? `${text} (freed)` : text;
}

/** With all its digits, and never like an integer. */
function showFloat(amount: number, bits: number): string {
  const text =
    amount === 0 || !Number.isFinite(amount)
      ? formatGeneral(amount)
      : String(bits === 32 ? Number(amount.toPrecision(7)) : amount);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function closureOf(value: Value): Closure | undefined {
  const procedure = value instanceof HemlockFunction ? value.procedure : value;
  return procedure instanceof Closure ? procedure : undefined;
}

function blockOf(value: Value): Block | undefined {
  return value instanceof Pointer || value instanceof HemlockBuffer ? value.block : undefined;
}

function item(index: number, value: Value, set: Member['set']): Member {
  return { name: `[${index}]`, value, spell: (whole) => `${whole}[${index}]`, set };
}

function field(name: string, value: Value, set?: Member['set']): Member {
  const spell = (whole: string): string => (isName(name) ? `${whole}.${name}` : `${whole}[${quote(name, '"')}]`);
  return { name, value, spell, set };
}

const isName = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name);

function itemsOf(array: HemlockArray, start: number, count: number): Member[] {
  return array.items.slice(start, start + count).map((value, offset) =>
    item(start + offset, value, (other) => {
      array.items[start + offset] = checkElement(array, other);
    }),
  );
}

function bytesOf(block: Block, base: number, start: number, count: number): Member[] {
  const bytes = base < 0 ? [] : block.bytes.subarray(base + start, base + start + count);
  return Array.from(bytes, (byte, offset) =>
    item(start + offset, BYTES[byte], (other) => {
      if (block.isFreed) fail('user', 'this memory has been freed');
      itemSetter(block.bytes, base + start + offset)(other instanceof Char ? other.code : (integerOf(other) ?? other));
    }),
  );
}

export function members(value: Value, start: number, count: number): Member[] {
  if (value instanceof HemlockArray) return itemsOf(value, start, count);
  if (value instanceof HemlockObject) {
    const { fields } = value;
    return page(fields, start, count).map(([name, held]) => field(name, held, (other) => void fields.set(name, other)));
  }
  const block = blockOf(value);
  if (block !== undefined) {
    return bytesOf(block, value instanceof Pointer ? Number(value.address - block.address) : 0, start, count);
  }
  if (value instanceof Handle) {
    return page(Object.entries(value.contents()), start, count).map(([name, held]) => field(name, held));
  }
  const closure = closureOf(value);
  if (closure === undefined || closure.code.isLibrary) return [];
  const captured = closure.code.captures.flatMap(({ name, hidden }): Member[] => {
    const held = hidden ? undefined : closure.variable(name);
    return held === undefined ? [] : [{ name, value: held, captured: { closure, name } }];
  });
  return captured.slice(start, start + count);
}

function page(entries: Iterable<[string, Value]>, start: number, count: number): [string, Value][] {
  const found: [string, Value][] = [];
  let skipped = 0;
  for (const entry of entries) {
    if (found.length >= count) break;
    if (skipped++ >= start) found.push(entry);
  }
  return found;
}
