// Finds an object's members without sending it a message. An object is a closure; its code's span leads to the
// `interface` as written, and its captured variables hold its state.

import { Closure } from '../machine/procedures.ts';
import type { Member } from '../values/member.ts';
import { Pair, type Sym, type Value } from '../values/value.ts';
import { spellName } from './grammar/scanning.ts';
import type { Outline } from './lowering/context.ts';
import { outlinesOf } from './parse.ts';
import type { Node } from './syntax.ts';

/** Stands for a method, whose closure is only made when it is asked for. */
export class Method {
  constructor(readonly parameters: string) {}
}

/** Stands for an entry whose value only running it would give. */
export class Unevaluated {
  constructor(readonly text: string) {}
}

const HIDDEN = /^(?:%|__.+__$|self$)/;

function outlineOf(value: Value): Outline | undefined {
  if (!(value instanceof Closure) || value.code.arity !== 1) return undefined;
  const { source, start, end } = value.code.span;
  if (source.language !== 'eval' || !source.text.startsWith('interface', start)) return undefined;
  const outline = outlinesOf(source).outlines.get(start);
  return outline?.node.end === end ? outline : undefined;
}

/** The name of an object's constructor, or nothing if the value is no object. */
export function objectTitle(value: Value): string | undefined {
  const outline = outlineOf(value);
  return outline && (outline.name ?? 'interface');
}

function entryValue(node: Node, object: Closure): Value {
  if (node.kind === 'literal') return node.value;
  if (node.kind === 'nil') return null;
  if (node.kind === 'function' || node.kind === 'generator') {
    const { required, rest } = node.parameters;
    const tail = rest === undefined ? '' : ` ..${rest.name}`;
    return new Method(`(${`${required.map(({ name }) => name).join(', ')}${tail}`.trim()})`);
  }
  const captured = node.kind === 'name' ? object.variable(node.name) : undefined;
  if (captured !== undefined) return captured;
  const { text } = object.code.span.source;
  return new Unevaluated(text.slice(node.start, Math.min(node.end, node.start + 60)).replace(/\s+/g, ' '));
}

export const sending =
  (name: string) =>
  (whole: string): string =>
    `${whole}->${spellName(name)}`;

function itemsOf(list: Value | undefined): Value[] {
  const items: Value[] = [];
  for (let rest = list; rest instanceof Pair; rest = rest.cdr) items.push(rest.car);
  return items;
}

export const parentsOf = (object: Closure): Value[] => itemsOf(object.variable('__supers__'));

function capturedVariables(closure: Closure): Member[] {
  return closure.code.captures.flatMap(({ name, hidden }) => {
    const value = hidden || HIDDEN.test(name) ? undefined : closure.variable(name);
    return value === undefined ? [] : [{ name, value, captured: { closure, name } }];
  });
}

/** An object's data, then its parents, then its methods. For a function, the variables that it closes over. */
export function objectMembers(value: Value, withPrivateState = true): Member[] {
  if (!(value instanceof Closure) || value.code.isLibrary) return [];
  const outline = outlineOf(value);
  if (outline === undefined) return capturedVariables(value);
  const entries = outline.node.entries.map(({ key: { name }, value: node }): Member => {
    const held = entryValue(node, value);
    if (held instanceof Method || held instanceof Unevaluated) return { name, value: held };
    const captured = node.kind === 'name' ? { closure: value, name: node.name } : undefined;
    return { name, value: held, spell: sending(name), captured };
  });
  const data = entries.filter((entry) => !(entry.value instanceof Method));
  const methods = entries.filter((entry) => entry.value instanceof Method);
  const state = withPrivateState
    ? capturedVariables(value).filter(({ name }) => !data.some((entry) => entry.name === name))
    : [];
  const statics = itemsOf(value.variable('__statics__')).map((entry) => {
    const { car, cdr } = entry as Pair;
    return { name: (car as Sym).name, value: cdr, spell: sending((car as Sym).name) };
  });
  const parents = parentsOf(value).map((parent) => ({ name: 'super', value: parent }));
  return [...state, ...data, ...parents, ...methods, ...statics];
}
