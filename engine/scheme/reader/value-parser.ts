// Reads data as values: for `read`, and for the parts of a source file that hold no code. A reference to a label whose
// datum is still open is a placeholder until the outermost datum ends.

import { LIMITS } from '../../source/limits.ts';
import { HashSet, HashTable } from '../../values/hash-table.ts';
import { Str } from '../../values/str.ts';
import { listOf, Pair, type Value } from '../../values/value.ts';
import { type Cursor, DatumParser, type OpenCollection } from './datum-parser.ts';
import { TextFault, type Token } from './tokens.ts';

class Placeholder {
  value: Value | undefined = undefined;
}

export type Labels = Map<number, Placeholder>;

interface Table {
  readonly table: HashSet | HashTable;
  readonly items: Value[];
}

export class ValueParser extends DatumParser<Value> {
  /** The datum refers to itself. */
  cyclic = false;
  /** Sets and hashes are filled last, as a key must be complete before it is hashed. */
  private readonly tables: Table[] = [];

  constructor(
    cursor: Cursor,
    private readonly immutable: boolean,
    private readonly labels: Labels = new Map(),
  ) {
    super(cursor, LIMITS.dataNesting);
  }

  override next(): Value | undefined {
    const datum = super.next();
    if (datum === undefined) return undefined;
    if (this.cyclic) replacePlaceholders([datum, ...this.tables.map(({ items }) => items)]);
    this.tables.forEach(fill);
    return datum;
  }

  protected atom(value: Value): Value {
    return value;
  }

  protected string(text: string): Value {
    return new Str(text, this.immutable);
  }

  protected list(items: Value[], tail: Value | undefined): Value {
    return listOf(items, tail);
  }

  protected collect({ collection, items, start }: OpenCollection<Value>, end: number): Value {
    if (collection === 'vector') return items;
    if (collection === 'bytevector') {
      if (items.every(isByte)) return Uint8Array.from(items);
      throw new TextFault('a bytevector holds only exact integers from 0 to 255', start, end);
    }
    if (collection === 'hash' && items.length % 2 === 1) {
      throw new TextFault('a hash needs a value for each key, but this one has an odd number of items', start, end);
    }
    const table = collection === 'set' ? new HashSet() : new HashTable();
    this.tables.push({ table, items });
    return table;
  }

  protected intercept(token: Token, start: number): Value | undefined {
    if (token.kind === 'label') this.labels.set(token.label, new Placeholder());
    if (token.kind !== 'reference') return undefined;
    const placeholder = this.labels.get(token.label);
    if (placeholder === undefined) {
      throw new TextFault(`no datum before this one is labelled #${token.label}=`, start, this.cursor.at);
    }
    if (placeholder.value === undefined) this.cyclic = true;
    return resolved(placeholder);
  }

  protected labelled(label: number, datum: Value, start: number): Value {
    const placeholder = this.labels.get(label) as Placeholder;
    if (datum === placeholder)
      throw new TextFault(`the label #${label}= stands only for itself`, start, this.cursor.at);
    placeholder.value = datum;
    return datum;
  }
}

function isByte(item: Value): item is number {
  return typeof item === 'number' && item >= 0 && item <= 255;
}

function fill({ table, items }: Table): void {
  if (table instanceof HashSet) for (const item of items) table.add(item);
  else for (let index = 0; index < items.length; index += 2) table.set(items[index], items[index + 1]);
}

function resolved(datum: Value): Value {
  let value = datum;
  while (value instanceof Placeholder && value.value !== undefined) value = value.value;
  return value;
}

function replacePlaceholders(roots: Value[]): void {
  const seen = new Set<Value>(roots);
  const visit = (part: Value): Value => {
    const value = resolved(part);
    if (value instanceof Pair || Array.isArray(value)) seen.add(value);
    return value;
  };
  for (const value of seen) {
    if (value instanceof Pair) {
      value.car = visit(value.car);
      value.cdr = visit(value.cdr);
    } else if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) value[index] = visit(value[index]);
    }
  }
}
