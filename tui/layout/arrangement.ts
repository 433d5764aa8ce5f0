// The user's choices about the layout, and the form in which they are saved.

import { PANE_IDS, type PaneId } from './panes.ts';

/** The columns whose width can be set; one between them takes the rest. */
export type Side = 'first' | 'last';

/** Sizes are shares of the window, so that they outlast a resize. What has none follows its content. */
export interface Arrangement {
  /** Panes that were brought to the front of their slot, the latest first. */
  readonly front: readonly PaneId[];
  readonly hidden: readonly PaneId[];
  readonly widths: Readonly<Partial<Record<Side, number>>>;
  /** By the first tab of a slot. */
  readonly heights: Readonly<Partial<Record<PaneId, number>>>;
}

/** Version 1 has only `front`, and `widen`: the columns beyond Source's usual width. */
export type SavedArrangement = Pick<Arrangement, 'front'> & Partial<Arrangement> & { readonly widen?: number };

export const DEFAULT_ARRANGEMENT: Arrangement = { front: [], hidden: [], widths: {}, heights: {} };
const USUAL_SOURCE_SHARE = 0.6;
const USUAL_COLUMNS = 100;

const isPanes = (value: unknown) => Array.isArray(value) && value.every((id) => PANE_IDS.includes(id));
const isShares = (value: unknown) =>
  value?.constructor === Object && Object.values(value).every((share) => typeof share === 'number');

export function isSavedArrangement(value: unknown): value is SavedArrangement {
  const { front, widen = 0, hidden = [], widths = {}, heights = {} } = Object(value);
  return Number.isInteger(widen) && isPanes(front) && isPanes(hidden) && isShares(widths) && isShares(heights);
}

export function restoreArrangement({ widen = 0, ...saved }: SavedArrangement): Arrangement {
  const widths = widen === 0 ? {} : { first: USUAL_SOURCE_SHARE + widen / USUAL_COLUMNS };
  return { ...DEFAULT_ARRANGEMENT, widths, ...saved };
}
