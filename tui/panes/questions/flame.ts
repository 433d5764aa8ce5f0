// A profile as a flame graph that hangs from the top: a box is as wide as its share of the time, and has the functions
// that it calls under it.

import type { Profile, ProfiledFunction } from '../../../engine/debug/protocol/index.ts';
import { clamp, type Point, type Size } from '../../geometry.ts';
import { type Backdrop, blank, fill, type Line, type Span, span } from '../../text/line.ts';
import { findMatch, type Match } from '../../text/search.ts';
import { counted } from '../../text/wording.ts';

interface Box {
  readonly node: number;
  readonly x: number;
  readonly width: number;
}

const ROOT = -1;
const HEATS: readonly Backdrop[] = ['ember', 'flame', 'blaze'];

export class Flame {
  private readonly children = new Map<number, number[]>();
  private readonly whole: number;
  private cursor: number;
  /** The box that has the whole width. */
  private zoomed = ROOT;
  private shown: Box[][] = [];

  constructor(private readonly profile: Profile) {
    const { flame } = profile;
    const widestFirst = [...flame.keys()].sort((a, b) => flame[b].total - flame[a].total);
    for (const node of widestFirst) {
      const { parent } = flame[node];
      if (!this.children.get(parent)?.push(node)) this.children.set(parent, [node]);
    }
    this.whole = this.under(ROOT).reduce((sum, node) => sum + flame[node].total, 0);
    this.cursor = this.under(ROOT)[0] ?? ROOT;
  }

  get selected(): ProfiledFunction | undefined {
    return this.cursor === ROOT ? undefined : this.functionOf(this.cursor);
  }

  get caption(): string {
    const { milliseconds, samples } = this.profile;
    return `flame graph · ${Math.round(milliseconds)} ms · ${counted(samples, 'sample')}`;
  }

  move(rows: number): void {
    for (let left = Math.abs(rows); left > 0 && this.cursor !== ROOT; left--) {
      const next = rows > 0 ? (this.under(this.cursor)[0] ?? ROOT) : this.profile.flame[this.cursor].parent;
      if (next === ROOT) break;
      this.cursor = next;
    }
  }

  sideways(direction: 1 | -1): void {
    const siblings = this.under(this.profile.flame[this.cursor]?.parent ?? ROOT);
    this.cursor = siblings[siblings.indexOf(this.cursor) + direction] ?? this.cursor;
  }

  toggleZoom(): void {
    this.zoomed = this.zoomed === this.cursor ? ROOT : this.cursor;
  }

  point({ x, y }: Point): void {
    this.cursor = this.shown[y]?.find((box) => x >= box.x && x < box.x + box.width)?.node ?? this.cursor;
  }

  search(query: string, direction: 1 | -1): Match | undefined {
    const names = this.profile.flame.map((_, node) => this.functionOf(node).name);
    const found = findMatch(names, query, this.cursor, direction);
    this.cursor = found?.index ?? this.cursor;
    return found;
  }

  /** None if the run was too short for a sample. */
  draw({ width, height }: Size): Line[] | undefined {
    const { selected, cursor } = this;
    if (!selected || this.whole === 0) return undefined;
    const way = this.wayTo(cursor);
    const layOut = () => this.levelsOf(width, way.length + height);
    const lacksCursor = (levels: Box[][]) => !levels[way.length - 1]?.some(({ node }) => node === cursor);
    if (lacksCursor(layOut())) this.zoomed = this.profile.flame[cursor].parent;
    if (lacksCursor(layOut())) this.zoomed = cursor;
    const levels = layOut();
    const room = Math.max(1, height - 1);
    const top = clamp(way.length - 1 - (room >> 1), 0, levels.length - room);
    this.shown = levels.slice(top, top + room);
    const { total, self } = this.profile.flame[cursor];
    const share = (time: number) => `${((100 * time) / this.whole).toFixed(1)}%`;
    const facts = ` ${share(total)}, ${share(self)} in itself · ${counted(selected.calls, 'call')} in the run`;
    return [...this.shown.map((boxes) => this.rowOf(boxes)), [span(` ${selected.name}`, 'accent'), span(facts)]];
  }

  private under(node: number): readonly number[] {
    return this.children.get(node) ?? [];
  }

  private functionOf(node: number): ProfiledFunction {
    return this.profile.functions[this.profile.flame[node].function];
  }

  private wayTo(last: number): number[] {
    const way: number[] = [];
    for (let node = last; node !== ROOT; node = this.profile.flame[node].parent) way.push(node);
    return way.reverse();
  }

  /** Boxes that would be narrower than a cell are left out. */
  private levelsOf(width: number, most: number): Box[][] {
    const { flame } = this.profile;
    const scale = width / ((flame[this.zoomed]?.total ?? this.whole) || 1);
    const levels = this.wayTo(this.zoomed).map((node) => [{ node, x: 0, width }]);
    const place = (parent: number, start: number, depth: number) => {
      let left = start;
      for (const node of depth < most ? this.under(parent) : []) {
        const right = left + flame[node].total * scale;
        const box = { node, x: Math.round(left), width: Math.round(right) - Math.round(left) };
        if (box.width > 0) {
          levels[depth] = [...(levels[depth] ?? []), box];
          place(node, left, depth + 1);
        }
        left = right;
      }
    };
    place(this.zoomed, 0, levels.length);
    return levels;
  }

  private rowOf(boxes: readonly Box[]): Line {
    const line: Span[] = [];
    let end = 0;
    for (const { node, x, width } of boxes) {
      const heat = node === this.cursor ? 'lit' : HEATS[this.profile.flame[node].function % HEATS.length];
      const painted = Math.max(1, width - 1);
      const label = fill([span(painted > 2 ? this.functionOf(node).name : '')], painted);
      line.push(blank(x - end), ...label.map(({ text }) => span(text, 'plain', heat)));
      end = x + painted;
    }
    return line;
  }
}
