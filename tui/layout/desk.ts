// The layout's state: the focus, the user's arrangement, what the panes have asked for, and where they have ended up.

import { clamp, type Point, type Rect, type Size } from '../geometry.ts';
import { type Arrangement, DEFAULT_ARRANGEMENT, type Side } from './arrangement.ts';
import { PANE_IDS, type PaneId, type Slot } from './panes.ts';
import { type Plan, planFor } from './plan.ts';

/** Demands are rounded up to these, so that a step seldom moves a border. */
const WIDTH_STEP = 8;
const MOST_DEMANDED_ROWS = 200;
const SPARE_ROWS = 6;

/** A border that can be moved: the right one of the first column, the left one of the third, or the top of a slot. */
export type Border = { readonly side: Side } | { readonly above: PaneId };

const rightOf = ({ x, width }: Rect) => x + width;
const bottomOf = ({ y, height }: Rect) => y + height;

export class Desk {
  focus: PaneId;
  isZoomed = false;
  slots: readonly Slot[] = [];
  private size: Size = { width: 0, height: 0 };
  private bands: Plan['bands'] = [];
  /** The most that each pane has asked for in this run. Were room given back too, borders would never rest. */
  private readonly held = new Map<PaneId, Size>();
  private readonly demands = new Map<PaneId, Size>();

  constructor(
    public arrangement: Arrangement,
    readonly hasProgram: boolean,
  ) {
    this.focus = hasProgram ? 'source' : 'repl';
  }

  /** The panes that Tab visits. */
  get present(): PaneId[] {
    return PANE_IDS.filter((id) => id === this.focus || (this.has(id) && !this.arrangement.hidden.includes(id)));
  }

  /** Where the focus goes when it leaves a pane. */
  get home(): PaneId {
    return this.hasProgram ? 'source' : 'variables';
  }

  /** Whether the pane has had something to show. */
  has(id: PaneId): boolean {
    return this.demands.has(id);
  }

  /** A demand that is not `lasting`, such as one made while the program runs, counts only until the next. */
  note(id: PaneId, demand: Size | undefined, isLasting = true): void {
    const held = this.held.get(id);
    const { width = 0, height = 0 } = held ?? {};
    const size = demand && {
      width: Math.max(width, Math.ceil(demand.width / WIDTH_STEP) * WIDTH_STEP),
      // One deep recursion should not keep its rows for the rest of the session.
      height: clamp(
        demand.height,
        id === 'stack' && height > demand.height + SPARE_ROWS ? 0 : height,
        MOST_DEMANDED_ROWS,
      ),
    };
    if (size && isLasting) this.held.set(id, size);
    const present = size ?? held;
    if (present) this.demands.set(id, present);
    else this.demands.delete(id);
  }

  plan(size: Size): Plan {
    const { arrangement, focus, isZoomed, hasProgram, demands } = this;
    const plan = planFor({ ...arrangement, size, focus, isZoomed, hasProgram, demands });
    [this.size, this.bands] = [size, plan.bands];
    return plan;
  }

  focusOn(id: PaneId): void {
    this.focus = id;
    this.reveal(id);
  }

  reveal(id: PaneId): void {
    const others = (ids: readonly PaneId[]) => ids.filter((other) => other !== id);
    this.change({ front: [id, ...others(this.arrangement.front)], hidden: others(this.arrangement.hidden) });
  }

  hide(id: PaneId): void {
    if (id === (this.hasProgram ? 'source' : 'repl')) throw new Error('this pane is always shown');
    this.change({ hidden: [...new Set([...this.arrangement.hidden, id])] });
    if (id !== this.focus) return;
    this.focus = this.hasProgram ? 'source' : 'repl';
    this.isZoomed = false;
  }

  reset(): void {
    this.arrangement = DEFAULT_ARRANGEMENT;
    this.held.clear();
  }

  borderAt({ x, y }: Point): Border | undefined {
    const framed = this.slots.filter(({ hasBorder }) => hasBorder);
    const below = framed.find(({ rect }) => y === rect.y - 1 && x >= rect.x && x < rightOf(rect));
    if (below) return below.rect.y > 2 ? { above: below.pane } : undefined;
    const left = framed.find(({ rect }) => x === rightOf(rect) && y >= rect.y && y < bottomOf(rect));
    if (!left || x === this.size.width - 1 || this.bandOf(left.pane) > 0) return undefined;
    return { side: left.rect.x === 1 ? 'first' : 'last' };
  }

  drag(border: Border, { x, y }: Point): void {
    if ('side' in border) this.setWidth(border.side, border.side === 'first' ? x : this.size.width - 1 - x);
    else this.raise(border.above, this.slotOf(border.above).rect.y - 1 - y);
  }

  /** Moves the right border of the first column. */
  widen(columns: number): void {
    if (this.bands[0].columns.length < 2) throw new Error('there is only one column');
    this.setWidth('first', rightOf(this.slots[0].rect) + columns);
  }

  /** Gives the focused pane more rows, from the pane below it or else from the one above. */
  heighten(rows: number): void {
    if (this.isZoomed) throw new Error('a zoomed pane has all the room');
    const { rect } = this.slotOf(this.focus);
    const next = this.slots.find(
      (slot) =>
        slot.hasBorder && slot.rect.y === bottomOf(rect) + 1 && slot.rect.x <= rect.x && rightOf(slot.rect) > rect.x,
    );
    const sharesColumn = (slot: Slot | undefined) => slot && this.bandOf(slot.pane) === 0;
    if (next && (sharesColumn(next) || rect.y === 2)) this.raise(next.pane, -rows);
    else if (rect.y > 2) this.raise(this.focus, rows);
    else throw new Error('this pane has all the rows');
  }

  private setWidth(side: Side, columns: number): void {
    const share = clamp(columns / this.size.width, 0.1, 0.9);
    this.change({ widths: { ...this.arrangement.widths, [side]: share } });
  }

  /** Moves a slot's top border up. Its whole column is pinned, so that no other border moves. */
  private raise(pane: PaneId, rows: number): void {
    const slot = this.slotOf(pane);
    const band = this.bandOf(pane);
    const heights = { ...this.arrangement.heights };
    const pin = ({ tabs, rect }: Slot, more: number) => {
      heights[tabs[0]] = (rect.height + 1 + more) / this.size.height;
    };
    if (band > 0) pin(this.slotOf(this.bands[band].columns[0].cells[0].pane), Math.max(rows, 1 - slot.rect.height));
    else {
      const column = this.slots.filter((each) => each.rect.x === slot.rect.x && this.bandOf(each.pane) === 0);
      const above = column[column.indexOf(slot) - 1];
      if (!above) return;
      const moved = clamp(rows, 1 - slot.rect.height, above.rect.height - 1);
      for (const each of column) pin(each, each === slot ? moved : each === above ? -moved : 0);
    }
    this.change({ heights });
  }

  private slotOf(pane: PaneId): Slot {
    return this.slots.find(({ tabs }) => tabs.includes(pane)) ?? this.slots[0];
  }

  private bandOf(pane: PaneId): number {
    return this.bands.findIndex(({ columns }) =>
      columns.some(({ cells }) => cells.some(({ tabs }) => tabs.includes(pane))),
    );
  }

  private change(change: Partial<Arrangement>): void {
    this.arrangement = { ...this.arrangement, ...change };
  }
}
