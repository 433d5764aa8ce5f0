// The run as a tree of calls, as far as it has been opened. Each level costs a replay, so only open ones are fetched,
// and of a long one only the rows that are not folded away.

import type { CallParent, CallRow, Debugger } from '../../../engine/debug/protocol/index.ts';

export type Node = { readonly key: string; readonly depth: number } & (
  | { readonly kind: 'thread'; readonly name: string; readonly isOpen: boolean }
  | { readonly kind: 'call'; readonly row: CallRow; readonly isOpen: boolean; readonly isOnPath: boolean }
  /** Rows of the level `of`, from the number `first` on. */
  | { readonly kind: 'fold'; readonly of: string; readonly first: number; readonly count: number }
  | { readonly kind: 'note'; readonly text: string }
);

interface Level {
  readonly total: number;
  readonly rows: Map<number, CallRow>;
  /** The row that leads to the present, or the last before it. */
  readonly anchor: number | undefined;
  readonly edition: string;
}

const AT_ENDS = 3;
const AROUND_ANCHOR = 2;
/** Fewer rows than this are not worth a fold. */
const LEAST_FOLD = 4;
const UNFOLDED_AT_ONCE = 20;
const DEEPEST_FOLLOWED = 64;

const keyOf = (parent: CallParent) => ('call' in parent ? `call ${parent.call}` : `thread ${parent.thread}`);
const range = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);

export class CallTree {
  /** The tick of the selected call. */
  present: number | undefined;
  /** The node nearest to the present. */
  nearest: string | undefined;
  /** Grows when the user opens something. */
  revision = 0;
  private threads: readonly { thread: number; name: string }[] = [];
  private path = new Set<string>();
  private readonly levels = new Map<string, Level>();
  /** What the user has opened or closed. Otherwise, what leads to the present is open. */
  private readonly choices = new Map<string, boolean>();
  private readonly unfolded = new Map<string, number[]>();

  get nodes(): Node[] {
    const nodes: Node[] = [];
    const isAlone = this.threads.length === 1;
    for (const { thread, name } of this.threads) {
      const key = keyOf({ thread });
      if (!isAlone) nodes.push({ kind: 'thread', key, name, depth: 0, isOpen: this.isOpen(key) });
      if (isAlone || this.isOpen(key)) this.addLevel(nodes, key, isAlone ? 0 : 1);
    }
    return nodes;
  }

  setOpen(node: Node, isOpen: boolean): void {
    if (node.kind !== 'fold') this.choices.set(node.key, isOpen);
    else this.unfolded.set(node.of, [...(this.unfolded.get(node.of) ?? []), ...range(node.first, UNFOLDED_AT_ONCE)]);
    this.revision++;
  }

  /** Opens the way to the selected call of a thread, or to a tick if no call is selected. */
  async follow(session: Debugger, edition: string, thread: number, tick: number): Promise<void> {
    const { lanes } = await session.timeline(1);
    const present = await session.selectedCall();
    const path: string[] = [];
    const descend = async (parent: CallParent): Promise<boolean> => {
      path.push(keyOf(parent));
      const { rows } = await this.fetch(session, edition, parent, present ?? tick);
      if (present === undefined || path.length > DEEPEST_FOLLOWED) return true;
      // Generators' bodies overlap, so more than one row may span the call.
      const around = [...rows.values()].filter((row) => row.tick <= present && present <= (row.endTick ?? Infinity));
      for (const row of around.sort((a, b) => b.tick - a.tick)) {
        if (row.tick === present) return path.push(keyOf({ call: present })) > 0;
        if (row.hasCallees && (await descend({ call: row.tick }))) return true;
      }
      if (path.length > 1) path.pop();
      return false;
    };
    await descend({ thread });
    for (const key of path) if (!this.path.has(key) && this.choices.get(key) === false) this.choices.delete(key);
    const { anchor = 0, rows } = this.levels.get(path[0]) ?? {};
    const before = path.length === 1 ? rows?.get(anchor) : undefined;
    this.nearest = before ? keyOf({ call: before.tick }) : path.at(-1);
    this.threads = lanes.length > 0 ? lanes : [{ thread, name: 'main' }];
    [this.present, this.path] = [present, new Set(path)];
  }

  /** Fetches what the open levels lack. */
  async fill(session: Debugger, edition: string): Promise<void> {
    const visit = async (parent: CallParent): Promise<void> => {
      const key = keyOf(parent);
      const known = this.levels.get(key);
      const level = known?.edition === edition ? known : await this.fetch(session, edition, parent, undefined);
      await this.complete(session, parent, level);
      for (const number of this.shownOf(key, level)) {
        const row = level.rows.get(number);
        if (row?.hasCallees && this.isOpen(keyOf({ call: row.tick }))) await visit({ call: row.tick });
      }
    };
    for (const { thread } of this.threads) {
      if (this.threads.length === 1 || this.isOpen(keyOf({ thread }))) await visit({ thread });
    }
    for (const [key, level] of this.levels) if (level.edition !== edition) this.levels.delete(key);
  }

  private isOpen(key: string): boolean {
    return this.choices.get(key) ?? this.path.has(key);
  }

  private async fetch(session: Debugger, edition: string, parent: CallParent, tick: number | undefined) {
    const { total, rows } = await session.callsUnder(parent, tick === undefined ? undefined : { tick });
    const anchor = tick === undefined ? undefined : rows.findLast((row) => row.tick <= tick)?.number;
    const level = { total, anchor, edition, rows: new Map(rows.map((row) => [row.number, row])) };
    await this.complete(session, parent, level);
    this.levels.set(keyOf(parent), level);
    return level;
  }

  private async complete(session: Debugger, parent: CallParent, level: Level): Promise<void> {
    for (const number of this.shownOf(keyOf(parent), level)) {
      if (level.rows.has(number)) continue;
      for (const row of (await session.callsUnder(parent, { row: number })).rows) level.rows.set(row.number, row);
    }
  }

  /** The numbers of the rows that are not folded away, in order. */
  private shownOf(key: string, { total, anchor }: Level): number[] {
    const wanted = [
      ...range(1, AT_ENDS),
      ...range(total - AT_ENDS + 1, AT_ENDS),
      ...(anchor === undefined ? [] : range(anchor - AROUND_ANCHOR, 2 * AROUND_ANCHOR + 1)),
      ...(this.unfolded.get(key) ?? []),
    ];
    const numbers = [...new Set(wanted)].filter((number) => number >= 1 && number <= total).sort((a, b) => a - b);
    return numbers.flatMap((number, index) => {
      const gap = (numbers[index + 1] ?? number + 1) - number;
      return range(number, gap > LEAST_FOLD ? 1 : gap);
    });
  }

  private addLevel(nodes: Node[], of: string, depth: number): void {
    const level = this.levels.get(of);
    const note = (text: string, at: number) => nodes.push({ kind: 'note', key: `${of} note ${at}`, text, depth });
    if (!level?.total) return void note(level ? 'no calls of the program’s functions' : '…', 0);
    let next = 1;
    for (const number of this.shownOf(of, level)) {
      if (number > next)
        nodes.push({ kind: 'fold', key: `${of} ${next}`, of, first: next, count: number - next, depth });
      next = number + 1;
      const row = level.rows.get(number);
      if (row === undefined) {
        note('…', number);
        continue;
      }
      const key = keyOf({ call: row.tick });
      const isOpen = row.hasCallees && this.isOpen(key);
      nodes.push({ kind: 'call', key, row, depth, isOpen, isOnPath: this.path.has(key) });
      if (isOpen) this.addLevel(nodes, key, depth + 1);
    }
  }
}
