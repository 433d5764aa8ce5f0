// A program's facts and rules. A relation's entries only grow, and retracting drops the whole array, so a goal holds
// the relation as it stood by holding the array and its length.

import type { Machine } from '../../machine/machine.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Describable, Sym, type Value } from '../../values/value.ts';
import { bracketed } from '../../values/write.ts';
import { spellName } from '../grammar/scanning.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';
import { firstFrom, keyOf, rowsWith } from './columns.ts';

const STATE_KEY = Sym.of('%logic-database');
/** So many entries are cheaper to look through than to look up. */
const FEW_ENTRIES = 8;

export class Fact implements Describable, Presentable {
  constructor(
    readonly relation: Sym,
    readonly values: Value[],
  ) {}

  describe(): string {
    return `fact ${this.relation.name}`;
  }

  present(): Presentation {
    const look = bracketed(`${spellName(this.relation.name)}(`, this.values, ', ', ')');
    return { look, text: look, members: this.values.map((value, index) => ({ name: `[${index}]`, value })) };
  }
}

export class Rule {
  constructor(
    readonly arity: number,
    /** From the head's variables to a goal. */
    readonly body: Value,
  ) {}
}

registerShape('logic-fact', Fact);
registerShape('logic-rule', Rule);

export type Entry = Fact | Rule;
export type Database = Map<Sym, Entry[]>;

export function databaseOf({ state: { store } }: Machine): Database {
  if (!store.has(STATE_KEY)) store.set(STATE_KEY, new Map());
  return store.get(STATE_KEY) as Database;
}

export function addEntry(database: Database, relation: Sym, entry: Entry): void {
  if (database.get(relation)?.push(entry) === undefined) database.set(relation, [entry]);
}

export const valueIn = (entry: Entry, position: number): Value | undefined =>
  entry instanceof Fact ? entry.values[position] : undefined;

/** The first entry in a range that does not plainly differ from a call. It spares the search a branch for the others. */
export function nextCandidate(entries: Entry[], call: Value[], from: number, end: number): number | false {
  const keys = call.map(keyOf);
  /** No entry from `index` on and before this one can hold the call's key at the position. */
  const nextAt = (index: number, position: number): number => {
    const key = keys[position];
    if (key === undefined || (keyOf(valueIn(entries[index], position)) ?? key) === key) return index;
    if (end <= FEW_ENTRIES) return index + 1;
    return Math.min(
      ...[key, undefined].map((each) => firstFrom(rowsWith(entries, position, valueIn, each), index + 1)),
    );
  };
  for (let index = from; index < end; ) {
    let next = index;
    for (let position = 0; position < keys.length; position++) next = Math.max(next, nextAt(index, position));
    if (next === index) return index;
    index = next;
  }
  return false;
}
