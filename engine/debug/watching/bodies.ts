// The objects that make up a container, so that a write to one of them counts as a change of the container in place.

import type { Machine } from '../../machine/machine.ts';
import { Closure, Entity } from '../../machine/procedures.ts';
import { Cell, Pair, type Value } from '../../values/value.ts';
import { isData } from './paths.ts';

/** The pairs of a list. It follows a list that grows or shrinks at either end without walking all of it again. */
class Spine {
  private positions = new WeakMap<Pair, number>();
  private readonly pairs = new Map<number, Pair>();
  private first = 0;
  private last = -1;

  has(pair: Pair): boolean {
    const position = this.positions.get(pair);
    return (
      position !== undefined && position >= this.first && position <= this.last && this.pairs.get(position) === pair
    );
  }

  startAt(head: Pair): void {
    const fresh = new Set<Pair>();
    let rest: Value = head;
    for (; rest instanceof Pair && !this.has(rest) && !fresh.has(rest); rest = rest.cdr) fresh.add(rest);
    const joined = rest instanceof Pair && this.has(rest) ? this.positions.get(rest) : undefined;
    if (joined === undefined) {
      this.pairs.clear();
      this.last = fresh.size - 1;
    }
    this.first = joined === undefined ? 0 : joined - fresh.size;
    let position = this.first;
    for (const pair of fresh) this.put(pair, position++);
  }

  /** The cdr of one of its pairs has been written. */
  relinkAt(pair: Pair): void {
    this.last = this.positions.get(pair) ?? this.last;
    for (let rest = pair.cdr; rest instanceof Pair && !this.has(rest); rest = rest.cdr) this.put(rest, ++this.last);
  }

  clear(): void {
    this.last = this.first - 1;
  }

  private put(pair: Pair, position: number): void {
    this.positions.set(pair, position);
    this.pairs.set(position, pair);
  }
}

function cellsOf(closure: Closure): Cell[] {
  return closure.code.captures.map((_, index) => closure.captured(index)).filter((held) => held instanceof Cell);
}

/** What holds an object's state, besides the object itself: the variables of a closure, and what its language adds. */
export function holdersOf({ languages }: Machine, container: object): object[] {
  const holders = new Set([container]);
  for (const holder of holders) {
    for (const cell of holder instanceof Closure ? cellsOf(holder) : []) holders.add(cell);
    if (holder instanceof Entity && isData(holder.data)) holders.add(holder.data);
    for (const language of languages) for (const inner of language.holdersOf?.(holder) ?? []) holders.add(inner);
  }
  return [...holders];
}

export class Body {
  private readonly spine = new Spine();
  private owner: object | undefined = undefined;
  private holders: readonly object[] = [];

  constructor(private readonly machine: Machine) {}

  /** Whether the holder is part of the container. */
  includes(container: object, holder: object): boolean {
    if (holder === container) return true;
    if (container instanceof Pair !== holder instanceof Pair) return false;
    if (container !== this.owner) {
      this.owner = container;
      if (container instanceof Pair) this.spine.startAt(container);
      else this.holders = holdersOf(this.machine, container);
    }
    return holder instanceof Pair ? this.spine.has(holder) : this.holders.includes(holder);
  }

  /** One of its holders has been written. */
  changed(holder: object, key: unknown): void {
    if (!(holder instanceof Pair) || key === undefined) this.forget();
    else if (key === 'cdr' && this.spine.has(holder)) this.spine.relinkAt(holder);
  }

  forget(): void {
    this.owner = undefined;
    this.spine.clear();
  }
}
