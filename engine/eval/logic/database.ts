// A program's facts and rules. A relation's entries only grow, and retracting drops the whole array, so a goal holds
// the relation as it stood by holding the array and its length.

import type { Machine } from '../../machine/machine.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Describable, Sym, type Value } from '../../values/value.ts';
import { bracketed } from '../../values/write.ts';
import { spellName } from '../grammar/tokens.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';

const STATE_KEY = Sym.of('%logic-database');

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

export type Database = Map<Sym, (Fact | Rule)[]>;

export function databaseOf({ state: { store } }: Machine): Database {
  if (!store.has(STATE_KEY)) store.set(STATE_KEY, new Map());
  return store.get(STATE_KEY) as Database;
}

export function addEntry(database: Database, relation: Sym, entry: Fact | Rule): void {
  if (database.get(relation)?.push(entry) === undefined) database.set(relation, [entry]);
}
