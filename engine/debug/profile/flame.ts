// The sampled stacks of a run, as a tree of functions.

import type { Code } from '../../compiler/code.ts';
import { framesOf } from '../../machine/control/dynamic.ts';
import type { Frame } from '../../machine/procedures.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Span } from '../../source/source.ts';
import { placeOf } from '../place.ts';
import type { Profile } from '../protocol/index.ts';
import { isEntryOf, isWrittenFunction } from '../stops/sites.ts';

/** Below this many boxes, a function that is in the chain already gets no other, unless it is the one that runs. */
const MOST_NESTED = 100;
/** So that a deep stack is not walked whole for each sample. */
const REMEMBERED_EVERY = 64;

export class Account {
  calls = 0;
  rounds = 0;

  constructor(
    readonly name: string,
    readonly span: Span,
  ) {}
}

/** What a lowering made, such as an object's choice among its members, goes by the word that it was made from. */
function nameFor(code: Code): string {
  const { name, kind, span } = code;
  const isMade = kind === 'function' && !isWrittenFunction(code) && (name === undefined || isEntryOf(code, name));
  const word = isMade ? /^[a-z]+/.exec(span.source.text.slice(span.start, span.start + 20))?.[0] : undefined;
  return word === undefined ? (name ?? 'anonymous function') : `(${word})`;
}

class Box {
  self = 0;
  /** With the boxes under it; set by `Flame.times`. */
  total = 0;
  readonly children = new Map<Account, Box>();
  readonly depth: number;

  constructor(
    readonly parent: Box | undefined,
    readonly account: Account | undefined,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  *chain(): Iterable<Box> {
    for (let box: Box = this; box.parent !== undefined; box = box.parent) yield box;
  }
}

export class Flame {
  samples = 0;
  private readonly accounts = new Map<string, Account>();
  private readonly byCode = new WeakMap<Code, Account>();
  private readonly root = new Box(undefined, undefined);
  private readonly boxes: Box[] = [];
  private readonly callers = new WeakMap<Frame, Box>();

  /** A function has one, with its blocks, however often it is compiled. */
  accountOf(code: Code): Account {
    const known = this.byCode.get(code);
    if (known !== undefined) return known;
    const { home } = code;
    const name = nameFor(code);
    const key = JSON.stringify([home.source.name, name, name === 'top level' ? 0 : home.start]);
    const account = this.accounts.get(key) ?? new Account(name, home);
    this.accounts.set(key, account);
    this.byCode.set(code, account);
    return account;
  }

  /** With `isCallers`, the time was spent before the newest frame was called. */
  add(thread: Thread, isCallers: boolean, milliseconds: number): void {
    const frames: Frame[] = [];
    let box = this.root;
    for (const frame of framesOf(thread)) {
      if (frame.closure.code.isLibrary) continue;
      frames.push(frame);
      const caller = frames.length > 2 ? this.callers.get(frame) : undefined;
      box = caller ?? box;
      if (caller !== undefined) break;
    }
    const newest = isCallers && frames.length > 1 ? 1 : 0;
    for (let index = frames.length - 1; index >= newest; index--) {
      if (index % REMEMBERED_EVERY === REMEMBERED_EVERY - 1) this.callers.set(frames[index], box);
      box = this.under(box, this.accountOf(frames[index].closure.code), index === newest);
    }
    box.self += milliseconds;
    this.samples++;
  }

  profile(): Profile {
    const times = this.times();
    const sorted = [...times]
      .filter(([{ calls, rounds }, { total }]) => calls + rounds + total > 0)
      .sort(([a, first], [b, second]) => second.self - first.self || second.total - first.total || b.calls - a.calls);
    const indexes = new Map<object | undefined, number>([
      ...sorted.map(([account], index) => [account, index] as const),
      ...this.boxes.map((box, index) => [box, index] as const),
    ]);
    return {
      milliseconds: this.root.total,
      samples: this.samples,
      functions: sorted.map(([{ name, span, calls, rounds }, time]) => ({
        name,
        place: placeOf(span),
        calls,
        ticks: calls + rounds,
        ...time,
      })),
      flame: this.boxes.map((box) => ({
        parent: indexes.get(box.parent) ?? -1,
        function: indexes.get(box.account) as number,
        self: box.self,
        total: box.total,
      })),
    };
  }

  /** A function's total is that of its outermost boxes. */
  private times(): Map<Account, { self: number; total: number }> {
    const { root, boxes } = this;
    for (const box of [root, ...boxes]) box.total = box.self;
    // A box is made after its parent.
    for (const box of boxes.toReversed()) (box.parent as Box).total += box.total;
    const times = new Map([...this.accounts.values()].map((account) => [account, { self: 0, total: 0 }]));
    const open = new Set<Account>();
    const pending: (Box | Account)[] = [...root.children.values()];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (next instanceof Account) {
        open.delete(next);
        continue;
      }
      const account = next.account as Account;
      const time = times.get(account) as { self: number; total: number };
      time.self += next.self;
      if (!open.has(account)) {
        time.total += next.total;
        open.add(account);
        pending.push(account);
      }
      for (const child of next.children.values()) pending.push(child);
    }
    return times;
  }

  private under(parent: Box, account: Account, isRunning: boolean): Box {
    const known = parent.account === account ? parent : parent.children.get(account);
    if (known !== undefined) return known;
    if (parent.depth >= MOST_NESTED && !isRunning)
      for (const box of parent.chain()) if (box.account === account) return parent;
    const box = new Box(parent, account);
    parent.children.set(account, box);
    this.boxes.push(box);
    return box;
  }
}
