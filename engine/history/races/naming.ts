// The program's own words for the places that threads share.

import { type Code, type Instruction, Op } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Machine } from '../../machine/machine.ts';
import { Names } from '../../machine/reports/names.ts';
import { Thread } from '../../machine/threads/thread.ts';
import { HashTable } from '../../values/hash-table.ts';
import type { Key } from '../../values/parts.ts';
import { Pair, Sym, type Value } from '../../values/value.ts';

const LONGEST_NAME = 40;

/** An instruction of the user's. */
export interface Site {
  readonly code: Code;
  readonly pc: number;
  readonly instruction: Instruction;
}

export function variableAt({ code, instruction: { op, from, target, scope } }: Site): string | undefined {
  if (op === Op.GetGlobal || op === Op.SetGlobal || op === Op.Define)
    return (code.constants[target] as Global).symbol.name;
  if (op !== Op.GetCell && op !== Op.SetCell) return undefined;
  for (let named = scope; named !== undefined; named = named.outer) if (named.operand === from) return named.name;
  return code.captures.find(({ operand }) => operand === from)?.name;
}

const fieldsIn = (object: unknown): unknown[] =>
  typeof object !== 'object' ||
  object === null ||
  Array.isArray(object) ||
  ArrayBuffer.isView(object) ||
  object instanceof Pair
    ? []
    : Object.values(object);

/** Names these objects, and every thread, by the variables that lead to them now. */
export class Naming {
  private readonly names: Names;
  /** A value may keep its parts in an object of their own, which no variable holds. */
  private readonly owners = new Map<unknown, object>();

  constructor(
    private readonly machine: Machine,
    objects: ReadonlySet<unknown>,
  ) {
    this.names = new Names(machine, (object) => {
      if (object instanceof Thread) return true;
      const held = [object, ...fieldsIn(object).flatMap((field) => [field, ...fieldsIn(field)])];
      const parts = held.filter((part) => objects.has(part) && (part === object || isStorage(part)));
      for (const part of parts) if (!this.owners.has(part)) this.owners.set(part, object);
      return parts.length > 0;
    });
  }

  knows(object: object): boolean {
    return this.names.find(object) !== undefined;
  }

  /** Of a thread, a lock or a channel. */
  of(object: object): string {
    return this.names.of(object);
  }

  describe(holder: object, key: Key | undefined, site: Site | undefined): string {
    return this.place(holder, key, site) ?? placeIn(site);
  }

  /** Undefined if nothing leads to the holder. */
  place(holder: object, key: Key | undefined, site: Site | undefined): string | undefined {
    const variable = site && variableAt(site);
    if (variable !== undefined) return variable;
    const owner = this.owners.get(holder);
    const name = owner && this.names.find(owner);
    if (owner === undefined || name === undefined) return undefined;
    if (key === undefined) return `the contents of ${name}`;
    if (holder instanceof Pair) return `the ${String(key)} of ${name}`;
    const [language] = this.machine.languages;
    if (language.signals?.nodeOf(owner as Value) !== undefined || (key === 'value' && !isStorage(holder))) return name;
    if (typeof key === 'string' || key instanceof Sym) return `${name}.${key instanceof Sym ? key.name : key}`;
    const member =
      typeof key === 'number' && !(holder instanceof HashTable) && language.members(owner as Value, key, 1)[0];
    return member && /^\p{L}/u.test(member.name)
      ? `${name}.${member.name}`
      : `${name}[${language.show(key, LONGEST_NAME)}]`;
  }
}

const isStorage = (part: unknown): boolean =>
  Array.isArray(part) || part instanceof Map || part instanceof HashTable || part instanceof Uint8Array;

export function quoted({ instruction: { span } }: Site): string {
  const text = span.source.text.slice(span.start, span.end).replace(/\s+/g, ' ');
  return `\`${text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text}\``;
}

/** For a place that has no name. */
export const placeIn = (site: Site | undefined): string => (site ? `a part in ${quoted(site)}` : 'a part of a value');
