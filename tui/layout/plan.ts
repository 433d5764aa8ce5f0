// Decides which panes stand where, and what each asks of flexbox. The screen is bands of columns of slots. Only panes
// with something in them get a slot; those that a column has no room for share one as tabs.

import { clamp, type Size } from '../geometry.ts';
import type { Arrangement } from './arrangement.ts';
import type { PaneId } from './panes.ts';
import { type Claim, type Flex, share } from './shares.ts';

export interface Cell extends Flex {
  readonly tabs: readonly PaneId[];
  readonly pane: PaneId;
}

export interface Column extends Flex {
  readonly cells: readonly Cell[];
}

export interface Band extends Flex {
  readonly columns: readonly Column[];
}

export interface Plan {
  readonly bands: readonly Band[];
  /** Whether the Timeline is one row without a border, under the bands. */
  readonly hasStrip: boolean;
}

export interface Circumstances extends Arrangement {
  readonly size: Size;
  readonly focus: PaneId;
  readonly isZoomed: boolean;
  readonly hasProgram: boolean;
  /** The panes that have something to show, with the room that all of it would take. */
  readonly demands: ReadonlyMap<PaneId, Size>;
}

const RUNTIME: readonly PaneId[] = ['threads', 'signals', 'continuations', 'memory', 'calls'];
const THREE_COLUMNS_FROM = 150;
const TALL = 30;
const TIMELINE_LANES_FROM = 44;
/** A pane that cannot have this many rows, and wants them, becomes a tab. */
const USEFUL_ROWS = 5;
const NARROWEST = 18;
const WIDEST = 120;
/** The rows that the upper band keeps, whatever the lower ones are given. */
const LEAST_ROWS = 6;
const FILLS: Flex = { basis: 0, grow: 1 };
/** Who gets the rows that are short, and those that nobody has asked for. */
const WEIGHTS: Readonly<Partial<Record<PaneId, number>>> = {
  source: 5,
  variables: 3,
  threads: 3,
  signals: 4,
  continuations: 4,
  calls: 3,
  breakpoints: 1,
};
const APPETITES: Readonly<Partial<Record<PaneId, number>>> = {
  source: 3,
  scheme: 12,
  variables: 3,
  calls: 6,
  breakpoints: 0.1,
};

class Planner {
  constructor(private readonly given: Circumstances) {}

  plan(): Plan {
    const { size, focus, isZoomed, hasProgram } = this.given;
    if (isZoomed) return { bands: [this.band(FILLS, [focus])], hasStrip: false };
    const lanes = this.demand('timeline').height;
    const hasLanes = focus === 'timeline' || (size.height >= TIMELINE_LANES_FROM && lanes > 2);
    const hasStrip = !hasLanes && this.isShown('timeline');
    const output: PaneId[] = hasProgram ? ['repl'] : [];
    const texts: PaneId[][] = size.height >= TALL ? [['answers'], output] : [[...output, 'answers']];
    const low: PaneId[][] = [...texts, hasLanes ? ['timeline'] : []];
    // The bars and the last border take three rows.
    let rows = size.height - 3 - Number(hasStrip);
    const bands = this.shownOf(low).map((tabs, index, all) => {
      const basis = clamp(this.rowsOfLow(tabs, rows), 2, rows - LEAST_ROWS - 2 * (all.length - index - 1));
      rows -= basis;
      return this.band({ basis, grow: 0 }, tabs);
    });
    const stacks = this.shownOf(this.stacks(rows)).map((panes) => this.slotsOf(panes, rows));
    const widths = share(
      size.width - 1,
      stacks.map((slots, index) => this.columnClaim(slots, index, stacks.length)),
    );
    const columns = stacks.map((slots, index) => {
      const heights = share(
        rows,
        slots.map((tabs) => this.cellClaim(tabs, rows, slots.length)),
      );
      return { ...widths[index], cells: slots.map((tabs, at) => ({ ...heights[at], tabs, pane: this.frontOf(tabs) })) };
    });
    return { bands: [{ ...FILLS, columns }, ...bands], hasStrip };
  }

  private shownOf(groups: readonly PaneId[][]): PaneId[][] {
    return groups.map((panes) => panes.filter((id) => this.isShown(id))).filter(({ length }) => length > 0);
  }

  private stacks(rows: number): PaneId[][] {
    const { size, hasProgram } = this.given;
    if (!hasProgram) return [['repl'], ['source', 'scheme', 'variables', 'stack', ...RUNTIME, 'breakpoints']];
    const state: PaneId[] = ['variables', 'stack', ...RUNTIME, 'breakpoints'];
    if (size.width < THREE_COLUMNS_FROM) return [['source', 'scheme'], state];
    // The run's own panes get a column only when they need one, as Scheme makes good use of it.
    if (this.rowsWantedBy(state) <= rows || !RUNTIME.some((id) => this.isShown(id)))
      return [['source'], ['scheme'], state];
    return [['source', 'scheme'], state.filter((id) => !RUNTIME.includes(id)), [...RUNTIME]];
  }

  private rowsWantedBy(panes: readonly PaneId[]): number {
    return panes.reduce((sum, id) => sum + (this.isShown(id) ? this.demand(id).height + 1 : 0), 0);
  }

  private isShown(id: PaneId): boolean {
    const { focus, demands, hidden } = this.given;
    return id === focus || (demands.has(id) && !hidden.includes(id));
  }

  private demand(id: PaneId): Size {
    return this.given.demands.get(id) ?? { width: NARROWEST, height: 3 };
  }

  private frontOf(tabs: readonly PaneId[]): PaneId {
    return [this.given.focus, ...this.given.front].find((id) => tabs.includes(id)) ?? tabs[0];
  }

  private band(flex: Flex, tabs: readonly PaneId[]): Band {
    return { ...flex, columns: [{ ...FILLS, cells: [{ ...FILLS, tabs, pane: this.frontOf(tabs) }] }] };
  }

  private rowsOfLow(tabs: readonly PaneId[], rows: number): number {
    const { size, focus, heights } = this.given;
    const pane = this.frontOf(tabs);
    const chosen = heights[tabs[0]];
    if (chosen !== undefined) return Math.round(chosen * size.height);
    // The panes that follow the rows of an answer matter as much as the rows.
    const most = Math.round(size.height * (pane === 'answers' ? 0.27 : pane === focus ? 0.4 : 0.18));
    // In a tall window, the first lines of output should not move a border.
    const least = pane === 'repl' && size.height >= TALL ? Math.round(size.height / 10) : 2;
    const needed = Math.max(...this.stacks(0).map((panes) => this.rowsWantedBy(panes)));
    const spare = pane === 'timeline' ? rows - needed : 0;
    return pane === 'repl' && pane === focus ? most : clamp(this.demand(pane).height + 1, least, Math.max(most, spare));
  }

  private columnClaim(slots: readonly PaneId[][], index: number, count: number): Claim {
    const { size, widths, hasProgram } = this.given;
    const panes = slots.map((tabs) => this.frontOf(tabs));
    const chosen = count === 1 ? undefined : index === 0 ? widths.first : index === 2 ? widths.last : undefined;
    const wanted = 1 + Math.min(WIDEST, Math.max(...panes.map((pane) => this.demand(pane).width)));
    const weight = index === 0 ? (hasProgram ? 5 : 9) : this.weightOfSide(panes, count);
    return { least: NARROWEST, wanted, weight, appetite: index === 0 ? 3 : 2, chosen: chosen && chosen * size.width };
  }

  /** The first column keeps most of a small window, unless a wide view elsewhere has the focus. */
  private weightOfSide(panes: readonly PaneId[], count: number): number {
    const { focus } = this.given;
    if (RUNTIME.includes(focus) && panes.includes(focus)) return focus === 'calls' ? 4 : 6;
    return count > 2 || panes.some((id) => RUNTIME.includes(id)) ? 3 : 2;
  }

  /** As many panes as fit have a slot of their own, and the rest share the last. */
  private slotsOf(panes: readonly PaneId[], rows: number): PaneId[][] {
    const need = (tabs: readonly PaneId[]) => {
      const pane = this.frontOf(tabs);
      const isLarge = pane === this.given.focus && RUNTIME.includes(pane);
      return 1 + Math.min(this.demand(pane).height, isLarge ? Math.floor(rows / 2) : USEFUL_ROWS);
    };
    for (let own = panes.length - 1; ; own--) {
      const slots = [...panes.slice(0, own).map((id) => [id]), panes.slice(own)];
      const fewest = rows >= 8 ? 1 : 0;
      if (own <= fewest || slots.reduce((sum, tabs) => sum + need(tabs), 0) <= rows) return slots;
    }
  }

  private cellClaim(tabs: readonly PaneId[], rows: number, count: number): Claim {
    const { size, focus, heights } = this.given;
    const pane = this.frontOf(tabs);
    const chosen = count > 1 ? heights[tabs[0]] : undefined;
    const isFavoured = pane === focus && pane !== 'source';
    // Scheme fills whatever it is given, so it asks for a share.
    const wanted = pane === 'scheme' ? Math.round(rows * (isFavoured ? 0.7 : 0.35)) : this.demand(pane).height + 1;
    const weight = isFavoured ? 8 : (WEIGHTS[pane] ?? 2);
    return { least: 2, wanted, weight, appetite: APPETITES[pane] ?? 1, chosen: chosen && chosen * size.height };
  }
}

export const planFor = (circumstances: Circumstances): Plan => new Planner(circumstances).plan();
