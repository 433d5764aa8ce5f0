// Where a primitive takes a value from. It is called again with a token of its own wherever its arguments hold that
// value, and the token that comes out names the place.

import type { Machine } from '../../machine/machine.ts';
import type { Primitive } from '../../machine/primitive.ts';
import { Closure } from '../../machine/procedures.ts';
import { Thread } from '../../machine/threads/thread.ts';
import { LIMITS } from '../../source/limits.ts';
import { HashTable } from '../../values/hash-table.ts';
import { type Key, keysOf, partOf, setPart } from '../../values/parts.ts';
import { RecordValue } from '../../values/records.ts';
import { Pair, type Value } from '../../values/value.ts';
import { copyOf } from '../watching/earlier.ts';
import { isData, type Path, Paths } from '../watching/paths.ts';

/** One of a call's arguments, or the part that lies along a path from it. */
export interface Source {
  readonly argument: number;
  readonly path: Path;
}

/** Picks the value in question from a call's result, or from its arguments afterwards. */
export type Reader = (result: Value, args: Value[]) => Value | undefined;

class Token {
  constructor(
    readonly outer: Token | number,
    readonly key?: Key,
  ) {}

  get source(): Source {
    const path: Key[] = [];
    let link: Token = this;
    for (; link.outer instanceof Token; link = link.outer) path.push(link.key as Key);
    return { argument: link.outer, path: path.reverse() };
  }
}

const isCollection = (value: object): boolean =>
  Array.isArray(value) || value instanceof Map || value instanceof HashTable || value instanceof RecordValue;

/** How deep in an argument the value is looked for, as in the pairs of an association list. */
const LEVELS = 3;

/** Copies of the arguments. With a `wanted` value, a token takes its place in their collections, or in any field. */
class StandIns {
  readonly args: Value[];
  private room: number = LIMITS.originSearch;

  constructor(
    private readonly machine: Machine,
    originals: readonly Value[],
    private readonly wanted?: Value,
    private readonly isAnyField: boolean = false,
  ) {
    this.args = originals.map((value, index) => this.copy(value, new Token(index), wanted === undefined ? 1 : LEVELS));
  }

  private item(value: Value, token: Token, levels: number, isReplaced: boolean = true): Value {
    if (value === this.wanted) return isReplaced ? (token as unknown as Value) : value;
    return levels > 0 && this.room-- > 0 ? this.copy(value, token, levels) : value;
  }

  private copy(value: Value, token: Token, levels: number): Value {
    if (value instanceof Pair) return this.list(value, token, levels);
    if (!isData(value) || value instanceof Closure || value instanceof Set) return value;
    const inner = this.machine.languages.flatMap((language) => language.holdersOf?.(value) ?? []);
    const copy = copyOf(value);
    for (const key of value instanceof Thread ? ['result'] : [...keysOf(value)]) {
      const [part, within] = [partOf(value, key) as Value, new Token(token, key)];
      const isReplaced = this.isAnyField || isCollection(value);
      setPart(
        copy,
        key,
        inner.includes(part as object)
          ? this.copy(part, within, levels)
          : this.item(part, within, levels - 1, isReplaced),
      );
    }
    return copy as Value;
  }

  private list(first: Pair, start: Token, levels: number): Value {
    const head = new Pair(false, null);
    const seen = new Set<Pair>();
    let [last, token, rest]: [Pair, Token, Value] = [head, start, first];
    for (; rest instanceof Pair && !seen.has(rest); rest = rest.cdr, token = new Token(token, 'cdr')) {
      seen.add(rest);
      const pair = new Pair(this.item(rest.car, new Token(token, 'car'), levels - 1), null);
      last.cdr = pair;
      last = pair;
    }
    last.cdr = rest === null ? null : this.item(rest, token, 0);
    return head.cdr;
  }
}

/** Whether calling it again on stand-ins leaves the program as it is. */
export function canRepeat(machine: Machine, { mutates, takesMachine, access }: Primitive, args: Value[]): boolean {
  if (!mutates) return !takesMachine;
  if ((access?.kind !== 'write' && access?.kind !== 'move') || access.announces) return false;
  return access.holder(...new StandIns(machine, args).args) !== access.holder(...args);
}

/** `call` is the primitive's work, and gives undefined if that fails. Undefined if the value is a new one. */
export function sourceThrough(
  machine: Machine,
  { mutates }: Pick<Primitive, 'mutates'>,
  args: Value[],
  call: (args: Value[]) => Value | undefined,
  read: Reader,
): Source | undefined {
  const outcome = (given: Value[]): unknown => {
    const result = call(given.slice());
    return result === undefined ? undefined : read(result, given);
  };
  const fresh = (): Value[] => (mutates ? new StandIns(machine, args).args : args);
  const value = outcome(fresh()) as Value | undefined;
  if (value === undefined) return undefined;
  for (const isAnyField of [false, true]) {
    const within = outcome(new StandIns(machine, args, value, isAnyField).args);
    if (within instanceof Token) return within.source;
  }
  for (const [argument, each] of args.entries()) {
    const token = new Token(argument);
    if (each === value && outcome(fresh().with(argument, token as unknown as Value)) === token) return token.source;
  }
  return objectAmong(args, value);
}

/** An object is known by its identity, so no token is needed. */
export function objectAmong(args: readonly Value[], value: Value): Source | undefined {
  if (!isData(value)) return undefined;
  const way = new Paths<number>(LIMITS.originSearch).add(args.entries(), value).to(value);
  return way && { argument: way.root, path: way.path };
}

/** For a primitive that only hands a value on: the one argument that is the value. */
export function onlyArgument(args: readonly Value[], value: Value): Source | undefined {
  const argument = args.indexOf(value);
  return argument >= 0 && argument === args.lastIndexOf(value) ? { argument, path: [] } : undefined;
}
