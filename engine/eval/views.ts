// Values as the debugger shows them: in Eval's own notation, under the names that the program gave them.
// Nothing here runs program code.

import { Generator } from '../machine/control/dynamic.ts';
import { Closure, Entity, isProcedure, procedureName } from '../machine/procedures.ts';
import { isInfixName } from '../source/notation.ts';
import type { Span } from '../source/source.ts';
import { ErrorObject, expectList } from '../values/errors.ts';
import { spellString } from '../values/lexemes.ts';
import { fieldSetter, itemSetter, type Member } from '../values/member.ts';
import { isNumber } from '../values/numbers/index.ts';
import { RecordValue } from '../values/records.ts';
import { Str } from '../values/str.ts';
import { Char, MultipleValues, Pair, Sym, type Value, VOID } from '../values/value.ts';
import { bracketed, type Layout, write } from '../values/write.ts';
import { adviseOnNonNumber } from './advice.ts';
import { spellName } from './grammar/scanning.ts';
import { MEMBERS, receiverTypeOf } from './members.ts';
import { Method, objectMembers, objectTitle, sending, Unevaluated } from './object-view.ts';
import { ClassData, RecordData } from './objects.ts';
import { dictLayout, errorLayout, isDict, printed } from './printing.ts';
import { reactiveLook, reactiveMembers } from './reactive/look.ts';
import { presentationOf } from './topics/presentation.ts';

function spellCharacter({ text }: Char): string {
  return `'${text === '"' ? text : spellString(text).slice(1, -1)}'`;
}

/** Walks no further than the printer can show, so a list that proves dotted beyond that still opens with `[`. */
function* listLayout(list: Pair, width: number): Layout {
  const items: Value[] = [];
  const seen = new Set<Pair>();
  let rest: Value = list;
  for (; rest instanceof Pair && items.length < width && !seen.has(rest); rest = rest.cdr) {
    seen.add(rest);
    items.push(rest.car);
  }
  if (rest === null) yield* bracketed('[', items, ', ', ']');
  else if (rest instanceof Pair) yield* bracketed('[', items, ', ', ', …]');
  else yield* [...bracketed('(', items, ', ', ' .. '), rest, ')'];
}

function* titled(title: string, members: readonly Member[]): Layout {
  yield `${title}(`;
  for (const [index, { name, value }] of members.entries()) {
    yield `${index > 0 ? ', ' : ''}${spellName(name)}`;
    yield* value instanceof Method ? [value.parameters] : [': ', value];
  }
  yield ')';
}

function recordMembers({ fieldNames, fields }: RecordData): Member[] {
  return expectList(fieldNames).map((symbol, index) => {
    const { name } = symbol as Sym;
    return { name, value: fields[index], spell: sending(name), set: itemSetter(fields, index) };
  });
}

function staticsOf({ statics }: ClassData): Member[] {
  return [...statics].map(([name, value]) => ({ name: printed(name), value, spell: sending(printed(name)) }));
}

/** A bound method is an unnamed lambda, known by the library definition that it stands in. */
function boundMethodLook({ source, start }: Span): string | undefined {
  const definition = source.text.slice(source.text.lastIndexOf('\n(', start) + 1, start + 100);
  const match = /^\(define \(%(\w+):(\S+) \S+\)\s+\(lambda \(([^)]*)\)/.exec(definition);
  if (match === null) return undefined;
  const [, type, name, parameters] = match;
  return `${type} method ${name}(${parameters.replaceAll(' ', ', ').replace(', ., ', ' ..')})`;
}

function signatureOf(procedure: Value): string {
  const name = procedureName(procedure);
  const { span } = procedure instanceof Closure ? procedure.code : { span: undefined };
  const method = span?.source.isLibrary ? boundMethodLook(span) : undefined;
  if (method !== undefined) return method;
  const head = span?.source.language === 'eval' ? span.source.text.slice(span.start, span.start + 200) : '';
  const record = /^record\s+(\w+)\s*\([^)]*\)/.exec(head);
  if (record !== null && record[1] === name) return record[0].replace(/\s+/g, ' ');
  const [, keyword = 'function', parameters = ''] = /^(function|generator|constructor)\s*(\([^)]*\))/.exec(head) ?? [];
  const title = name?.split(/(?<=^\w+)->/).map(spellName);
  return `${keyword}${title === undefined ? '' : ` ${title.join('->')}`}${parameters.replace(/\s+/g, ' ')}`;
}

function entityLook({ data }: Entity): string | Layout | undefined {
  if (data instanceof RecordData) return titled(data.type.name, recordMembers(data));
  if (data instanceof ClassData)
    return `${data.isAbstract ? 'abstract ' : ''}class${data.name ? ` ${data.name.name}` : ''}`;
  if (data instanceof Generator) return generatorLook(data);
  return reactiveLook(data) ?? (data as { describe?(): string } | null)?.describe?.();
}

function generatorLook({ body, status }: Generator): string {
  const name = procedureName(body);
  return `generator${name === undefined || name === 'generator' ? '' : ` ${name}`} (${status})`;
}

function procedureLook(procedure: Value): string | Layout | undefined {
  if (procedure instanceof Entity) return entityLook(procedure);
  const title = objectTitle(procedure);
  if (title !== undefined) return titled(title, objectMembers(procedure));
  return procedure instanceof Closure || procedureName(procedure) !== undefined ? signatureOf(procedure) : undefined;
}

const OTHER_LOOKS = /^(?:true|false|void)$|^[-+]?\.?\d|^["[#]/;

/** A name is quoted as in a dict's literal, where it could be taken for a key of another type. */
function keyLook(key: Value, width: number): string | Value {
  if (!(key instanceof Sym)) return key;
  const name = key.name.slice(0, width + 1);
  return OTHER_LOOKS.test(name) ? `\`${name}\`` : key;
}

function showKey(key: Value, width: number): string {
  const look = keyLook(key, width);
  return typeof look === 'string' && (key as Sym).name.length <= width ? look : show(key, width);
}

function notation(value: Value, width: number): string | Layout | undefined {
  if (typeof value === 'boolean') return String(value);
  if (value === null) return '[]';
  if (value === VOID) return 'void';
  if (value instanceof Pair) return listLayout(value, width);
  if (value instanceof Sym) return value.name.slice(0, width + 1);
  if (value instanceof Char) return spellCharacter(value);
  if (Array.isArray(value)) return bracketed('#[', value, ', ', ']');
  if (value instanceof Uint8Array) return bracketed('bytes[', value, ', ', ']');
  if (value instanceof MultipleValues) return bracketed('values(', value.values, ', ', ')');
  if (value instanceof ErrorObject) return bracketed('<error: ', errorLayout(value), '', '>');
  if (value instanceof Method) return `function${value.parameters}`;
  if (value instanceof Unevaluated) return `⟨${value.text}⟩`;
  if (isDict(value)) return dictLayout(value);
  return presentationOf(value)?.look ?? (isProcedure(value) ? procedureLook(value) : undefined);
}

export function show(value: Value, width: number): string {
  const limit = Number.isFinite(width) ? width : undefined;
  const custom = (part: Value): string | Layout | undefined =>
    isDict(part) ? dictLayout(part, (key) => keyLook(key, width)) : notation(part, width);
  return write(value, { mode: 'write', width: limit, custom });
}

/** For an error's message. A program can read a failed job's, so this text does not follow the debugger's. */
function mention(value: Value, width: number): string {
  return write(value, { mode: 'write', width, custom: (part) => notation(part, width) });
}

/** The result of `-e`. Like the original's, it does not look inside procedures and handles. */
export function echo(value: Value): string {
  const custom = (part: Value): string | Layout | undefined => {
    const text = presentationOf(part)?.text;
    if (text !== undefined) return text;
    if (isProcedure(part)) return '<function>';
    if (part instanceof ErrorObject) return `<error: ${printed(part.message)}>`;
    if (part instanceof Str || isNumber(part)) return undefined;
    return (part === VOID ? undefined : notation(part, Infinity)) ?? '<scheme-object>';
  };
  return write(value, { mode: 'write', custom });
}

const indexing =
  (index: number) =>
  (whole: string): string =>
    `${whole}[${index}]`;

function numbered(items: Value[] | Uint8Array, start = 0, count = items.length): Member[] {
  return Array.from(items.slice(start, start + count), (value, offset) => {
    const index = start + offset;
    return { name: `[${index}]`, value, spell: indexing(index), set: itemSetter(items, index) };
  });
}

function listPage(list: Pair, start: number, count: number): Member[] {
  const page: Member[] = [];
  let last = list;
  let rest: Value = list;
  let index = 0;
  for (; rest instanceof Pair && page.length < count; last = rest, rest = rest.cdr, index++) {
    if (index < start) continue;
    page.push({ name: `[${index}]`, value: rest.car, spell: indexing(index), set: fieldSetter(rest, 'car') });
  }
  const hasTail = rest !== null && !(rest instanceof Pair) && index >= start && page.length < count;
  const spell = (whole: string): string => `\`list-tail\`(${whole}, ${index})`;
  return hasTail ? [...page, { name: '..', value: rest, spell, set: fieldSetter(last, 'cdr') }] : page;
}

function namedParts(value: Value): Member[] {
  if (value instanceof ErrorObject) return [{ name: 'message', value: value.message }, ...numbered(value.irritants)];
  if (value instanceof MultipleValues) return numbered(value.values);
  if (value instanceof RecordValue) {
    const { fields, type } = value;
    return fields.map((field, at) => ({
      name: type.fieldNames[at],
      value: field,
      set: (next) => value.setField(at, next),
    }));
  }
  const presented = presentationOf(value)?.members;
  if (presented !== undefined) return [...presented].map((member) => ({ spell: sending(member.name), ...member }));
  if (!(value instanceof Entity)) return objectMembers(value);
  if (value.data instanceof RecordData) return recordMembers(value.data);
  if (value.data instanceof ClassData) return staticsOf(value.data);
  return reactiveMembers(value.data).map((member) => ({ ...member, spell: sending(member.name) }));
}

/** A dict's `get` takes a string for the symbol of that name, so it cannot reach a key that is a string. */
function lookingUp(key: Value): (whole: string) => string {
  return (whole) => {
    if (key instanceof Sym) return `${whole}->get(${spellString(key.name)})`;
    return `\`hash-table-ref\`(${whole}, ${show(key, LONGEST_MESSAGE)})`;
  };
}

export function members(value: Value, start: number, count: number): Member[] {
  if (value instanceof Pair) return listPage(value, start, count);
  if (Array.isArray(value) || value instanceof Uint8Array) return numbered(value, start, count);
  if (!isDict(value)) return namedParts(value).slice(start, start + count);
  const page: Member[] = [];
  let index = 0;
  for (const [key, item] of value.entries()) {
    if (page.length === count) break;
    if (index++ < start) continue;
    page.push({ name: showKey(key, 60), value: item, spell: lookingUp(key), set: (other) => value.set(key, other) });
  }
  return page;
}

const MOST_KEYS_OFFERED = 200;

export function memberNames(value: Value): string[] {
  const presented = presentationOf(value)?.memberNames;
  if (presented !== undefined) return [...presented];
  const type = receiverTypeOf(value);
  if (type === undefined) return isProcedure(value) ? answeredNames(value) : [];
  const keys = type === 'dict' ? members(value, 0, MOST_KEYS_OFFERED).map(({ name }) => name) : [];
  return [...new Set([...keys.filter(isInfixName), ...MEMBERS[type]])];
}

function answeredNames(object: Value): string[] {
  const names = new Set<string>();
  // A set is also a queue that visits each parent once.
  const objects = new Set([object]);
  for (const each of objects) {
    if (!(each instanceof Entity) && objectTitle(each) === undefined) continue;
    for (const { name, value } of each instanceof Entity ? namedParts(each) : objectMembers(each, false)) {
      if (name === 'super' && isProcedure(value)) objects.add(value);
      else names.add(name);
    }
  }
  return [...names];
}

const LONGEST_MESSAGE = 2000;

export function describeError(raised: Value): string {
  if (!(raised instanceof ErrorObject)) return `uncaught value: ${mention(raised, LONGEST_MESSAGE)}`;
  const { kind, irritants } = raised;
  const message = printed(raised.message, LONGEST_MESSAGE);
  if (irritants.length === 0) return message;
  // A string that has the wrong type keeps its quotes; any other is part of the sentence.
  const parts = irritants
    .slice(0, 20)
    .map((part) => (part instanceof Str && kind !== 'type' ? printed(part, LONGEST_MESSAGE) : mention(part, 200)));
  const detail = parts.join(kind === 'arity' && parts.length === 2 ? ' was given ' : ' ');
  const advice = message === 'invalid type, expected Number' ? adviseOnNonNumber(irritants[0]) : undefined;
  return `${message.replace(/:\s*$/, '')}: ${detail}${advice === undefined ? '' : ` (${advice})`}`;
}
