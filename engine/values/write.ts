// The printer. It makes one pass with a stack of its own, leaving an empty piece of output before each container,
// which becomes a label if the container is met again. So it can stop at `width` without having seen the rest.

import { LIMITS } from '../source/limits.ts';
import { ErrorObject, fail } from './errors.ts';
import { HashSet, HashTable } from './hash-table.ts';
import { spellCharacter, spellString, spellSymbol } from './lexemes.ts';
import { allowPauseAtTimes } from './long-work.ts';
import { formatNumber, isNumber } from './numbers/index.ts';
import { RecordValue } from './records.ts';
import { shapeOf } from './shapes.ts';
import { Str } from './str.ts';
import { Char, type Describable, MultipleValues, Pair, Sym, type Value } from './value.ts';

/** How a container looks: literal text, and values to print in their place. It is read only as far as needed. */
export type Layout = Iterable<string | Value>;

export interface WriteOptions {
  /** `write` and `display` label cycles, `shared` every repeated container; `simple` is for data without cycles. */
  readonly mode: 'write' | 'display' | 'shared' | 'simple';
  /** The most UTF-16 units to give; a longer text is cut and ends in `…`. */
  readonly width?: number;
  /** Asked first about every value, to give another notation. The parts of a layout are checked for cycles too. */
  readonly custom?: (value: Value) => string | Layout | undefined;
}

export function write(value: Value, options: WriteOptions): string {
  const look = lookOf(value, options);
  const text = typeof look === 'string' ? look : new Printer(options).print(value as object, look);
  return options.width === undefined ? text : clip(text, options.width);
}

/** The layout of items between brackets. */
export function* bracketed(open: string, items: Iterable<string | Value>, separator: string, close: string): Layout {
  yield open;
  let first = true;
  for (const item of items) {
    if (!first) yield separator;
    first = false;
    yield item;
  }
  yield close;
}

function clip(text: string, width: number): string {
  if (text.length <= width) return text;
  return `${text.slice(0, Math.max(0, width - 1)).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** A pair stands for itself: the printer lays out lists, whose tails can take labels. */
type Look = string | Layout | Pair;

function lookOf(value: Value, { mode, width, custom }: WriteOptions): Look {
  const customLook = custom?.(value);
  if (customLook !== undefined) return customLook;
  if (typeof value === 'boolean') return value ? '#t' : '#f';
  if (value === null) return '()';
  if (value instanceof Pair) return value;
  if (value instanceof Str) {
    const text = width === undefined ? value.text : value.head(width + 1);
    return mode === 'display' ? text : spellString(text);
  }
  if (value instanceof Sym) return mode === 'display' ? value.name : spellSymbol(value.name);
  if (value instanceof Char) return mode === 'display' ? value.text : spellCharacter(value.code);
  if (typeof value === 'bigint' && width !== undefined) return abbreviateInteger(value);
  return isNumber(value) ? formatNumber(value) : lookOfObject(value as object);
}

/** Finding the leading decimal digits of a huge integer costs as much as finding them all. */
function abbreviateInteger(integer: bigint): string {
  if (BigInt.asIntN(2 ** 17, integer) === integer) return formatNumber(integer);
  const digits = Math.round(integer.toString(16).length * Math.log10(16));
  return `#<${integer < 0n ? 'negative ' : ''}integer of about ${digits} digits>`;
}

function lookOfObject(value: object): Look {
  if (Array.isArray(value)) return bracketed('#(', value, ' ', ')');
  if (value instanceof Uint8Array) return bracketed('#u8(', value, ' ', ')');
  if (value instanceof HashSet) return bracketed('#{', value.keys(), ' ', '}');
  if (value instanceof HashTable) return bracketed('#[', keysAndValues(value), ' ', ']');
  if (value instanceof MultipleValues) return bracketed('', value.values, ' ', '');
  if (value instanceof ErrorObject) return bracketed('#<error ', [value.message, ...value.irritants], ' ', '>');
  if (value instanceof RecordValue) return recordLayout(value);
  return `#<${(value as Partial<Describable>).describe?.() ?? shapeOf(value)?.name ?? 'object'}>`;
}

function* keysAndValues(table: HashTable): Iterable<Value> {
  for (const entry of table.entries()) yield* entry;
}

function* recordLayout({ type, fields }: RecordValue): Layout {
  yield `#<${type.name.replace(/^<(.+)>$/, '$1')}`;
  for (const [index, field] of fields.entries()) yield* [` ${type.fieldNames[index]}: `, field];
  yield '>';
}

/** One appearance of a container in the output. */
interface Visit {
  /** The piece that its label would take. */
  readonly piece: number;
  /** The pieces that refer back to it. */
  references: number[] | undefined;
  /** The container it belongs to: itself, or the list that it is a tail of. */
  readonly within: Container;
  readonly isTail: boolean;
}

interface Container {
  readonly parts: Iterator<string | Value> | undefined;
  /** In a list: what follows the items printed so far. */
  rest: Value;
  /** Its last piece, or -1 while it is open. */
  closingPiece: number;
}

class Printer {
  private readonly pieces: string[] = [];
  private readonly open: Container[] = [];
  private readonly visits = new Map<Value, Visit>();
  private readonly labelled: Visit[] = [];
  private length = 0;

  constructor(private readonly options: WriteOptions) {}

  print(root: object, look: Layout | Pair): string {
    const width = this.options.width ?? Infinity;
    let item = this.enter(root, look);
    while (this.open.length > 0 && this.length <= width) {
      if (this.length > LIMITS.sequenceLength || this.pieces.length > LIMITS.vectorLength) this.refuse();
      if (width === Infinity) allowPauseAtTimes();
      item = item === undefined ? this.advance(this.open[this.open.length - 1]) : this.begin(item);
    }
    this.placeLabels();
    return this.pieces.join('');
  }

  /** This and the next three give the value to print next, if they know it. */
  private begin(value: Value): Value | undefined {
    const look = lookOf(value, this.options);
    if (typeof look === 'string') this.emit(look);
    else if (this.isRepeat(value)) this.refer(this.visits.get(value) as Visit);
    else return this.enter(value, look);
    return undefined;
  }

  private enter(value: Value, look: Layout | Pair): Value | undefined {
    const isList = look instanceof Pair;
    const parts = isList ? undefined : look[Symbol.iterator]();
    const container = { parts, rest: isList ? look.cdr : null, closingPiece: -1 };
    this.open.push(container);
    this.visit(value, container, false);
    if (!isList) return undefined;
    this.emit('(');
    return look.car;
  }

  private advance(container: Container): Value | undefined {
    if (container.parts === undefined) return this.advanceList(container);
    const { done, value } = container.parts.next();
    if (done) this.close(container, '');
    else if (typeof value === 'string') this.emit(value);
    else return value;
    return undefined;
  }

  private advanceList(list: Container): Value | undefined {
    const { rest } = list;
    if (rest === null) {
      this.close(list, ')');
      return undefined;
    }
    if (rest instanceof Pair && !this.isRepeat(rest)) {
      this.visit(rest, list, true);
      list.rest = rest.cdr;
      return rest.car;
    }
    this.emit(' . ');
    list.rest = null;
    return rest;
  }

  private emit(text: string): void {
    this.pieces.push(text);
    this.length += text.length;
  }

  private close(container: Container, text: string): void {
    container.closingPiece = this.pieces.length;
    this.emit(text);
    this.open.pop();
  }

  private visit(value: Value, within: Container, isTail: boolean): void {
    if (this.visits.size >= LIMITS.tableEntries) this.refuse();
    this.visits.set(value, { piece: this.pieces.length, references: undefined, within, isTail });
    this.emit(isTail ? ' ' : '');
  }

  private isRepeat(value: Value): boolean {
    const visit = this.visits.get(value);
    if (visit === undefined) return false;
    return this.options.mode === 'shared' || visit.within.closingPiece < 0 || visit.references !== undefined;
  }

  private refer(visit: Visit): void {
    if (this.options.mode === 'simple') fail('type', 'write-simple: the value is circular');
    if (visit.references === undefined) {
      visit.references = [];
      this.labelled.push(visit);
    }
    visit.references.push(this.pieces.length);
    this.emit('#0#');
  }

  private placeLabels(): void {
    this.labelled.sort((a, b) => a.piece - b.piece);
    for (const [label, { piece, references = [], within, isTail }] of this.labelled.entries()) {
      this.pieces[piece] = isTail ? ` . #${label}=(` : `#${label}=`;
      if (isTail && within.closingPiece >= 0) this.pieces[within.closingPiece] += ')';
      for (const reference of references) this.pieces[reference] = `#${label}#`;
    }
  }

  private refuse(): never {
    return fail('limit', 'the value is too large to print');
  }
}
