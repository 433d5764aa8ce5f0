// Divides the window among the panes. Panes that do not fit side by side share a slot as tabs, and in a small window
// the slot with the focus takes room from its neighbours.

import { clamp, type Rect, type Size } from './geometry.ts';

export const PANES = {
  source: { key: '1', title: 'Source', short: 'Src' },
  scheme: { key: '2', title: 'Scheme', short: 'Scm' },
  variables: { key: '3', title: 'Variables', short: 'Var' },
  stack: { key: '4', title: 'Stack', short: 'Stk' },
  threads: { key: '5', title: 'Threads', short: 'Thr' },
  signals: { key: '6', title: 'Signals', short: 'Sig' },
  continuations: { key: '7', title: 'Continuations', short: 'Cnt' },
  repl: { key: '8', title: 'REPL and output', short: 'REPL' },
  breakpoints: { key: '9', title: 'Breakpoints', short: 'Brk' },
  timeline: { key: '0', title: 'Timeline', short: 'Time' },
  memory: { key: 'm', title: 'Memory', short: 'Mem' },
} as const;

export type PaneId = keyof typeof PANES;
export const PANE_IDS = Object.keys(PANES) as PaneId[];
export const SMALLEST: Size = { width: 60, height: 16 };

/** The user's choices about the layout. */
export interface Arrangement {
  /** Panes that were brought to the front of their slot, the latest first. */
  readonly front: readonly PaneId[];
  /** Columns added to the Source pane's usual width. */
  readonly widen: number;
}

export const DEFAULT_ARRANGEMENT: Arrangement = { front: [], widen: 0 };

export function isArrangement(value: unknown): value is Arrangement {
  const { front, widen } = Object(value);
  return Number.isInteger(widen) && Array.isArray(front) && front.every((id) => PANE_IDS.includes(id));
}

export interface Slot {
  readonly tabs: readonly PaneId[];
  readonly pane: PaneId;
  /** The inside. The border runs around it, and is shared with the neighbours. */
  readonly rect: Rect;
  readonly hasBorder: boolean;
}

export interface Circumstances extends Arrangement {
  readonly size: Size;
  readonly focus: PaneId;
  readonly isZoomed: boolean;
  readonly available: readonly PaneId[];
  readonly lanes: number;
}

type Cell = readonly [weight: number, ...tabs: PaneId[]];
type Column = { readonly share: number; readonly cells: readonly Cell[] };

// biome-ignore format: each column reads best as one row
function columnsFor({ size, focus }: Circumstances): Column[] {
  if (size.width >= 160 && size.height >= 44) {
    const cell = (weight: number, ...tabs: PaneId[]): Cell => [tabs.includes(focus) ? weight * 2 : weight, ...tabs];
    return [
      { share: 0.44, cells: [[7, 'source'], [3, 'repl']] },
      { share: 0.27, cells: [[4, 'variables'], [4, 'scheme'], cell(2, 'breakpoints', 'memory')] },
      { share: 0.29, cells: [[2, 'stack'], cell(2, 'threads'), cell(5, 'signals'), cell(2, 'continuations')] },
    ];
  }
  const others: PaneId[] = ['threads', 'signals', 'continuations', 'breakpoints', 'memory'];
  const isTall = size.height >= 36;
  const grows = others.includes(focus) || (focus === 'stack' && !isTall);
  const left: Cell[] = focus === 'scheme' ? [[6, 'source'], [10, 'scheme']] : [[11, 'source'], [5, 'scheme']];
  const right: Cell[] = isTall
    ? [[4, 'variables'], [3, 'stack'], [grows ? 8 : 4, ...others]]
    : focus === 'signals'
      ? [[1, 'variables', 'stack', ...others]]
      : [[grows ? 4 : 9, 'variables'], [grows ? 12 : 7, 'stack', ...others]];
  const share = grows && size.width < 110 ? 0.45 : 0.6;
  return [{ share, cells: left }, { share: 1 - share, cells: right }];
}

/** The border positions that cut the stretch from `start` to `end` in the given proportions. */
function cuts(start: number, end: number, weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight);
  let passed = 0;
  return [0, ...weights].map((weight) => {
    passed += weight;
    return start + Math.round(((end - start) * passed) / total);
  });
}

export function arrange(circumstances: Circumstances): Slot[] {
  const { size, focus, front, available } = circumstances;
  const right = size.width - 1;
  const slots: Slot[] = [];
  const add = (panes: readonly PaneId[], left: number, top: number, end: number, bottom: number) => {
    const tabs = panes.filter((id) => available.includes(id));
    const pane = [focus, ...front].find((id) => tabs.includes(id)) ?? tabs[0];
    const rect = { x: left + 1, y: top + 1, width: end - left - 1, height: bottom - top - 1 };
    slots.push({ tabs, pane, rect, hasBorder: true });
  };

  // The status bar has the first row, and the key bar the last.
  let bottom = size.height - 2;
  if (circumstances.isZoomed) {
    add([focus], 0, 1, right, bottom);
    return slots;
  }
  if (focus === 'timeline' || size.height >= 44) {
    const top = bottom - 2 - clamp(circumstances.lanes, 1, Math.floor(size.height / (focus === 'timeline' ? 5 : 12)));
    add(['timeline'], 0, top, right, bottom);
    bottom = top;
  } else {
    const rect = { x: 0, y: bottom--, width: size.width, height: 1 };
    slots.push({ tabs: ['timeline'], pane: 'timeline', rect, hasBorder: false });
  }
  const columns = columnsFor(circumstances);
  if (!columns.some(({ cells }) => cells.some((cell) => cell.includes('repl')))) {
    const top = bottom - Math.max(3, Math.round(bottom * (focus === 'repl' ? 0.4 : 0.2)));
    add(['repl'], 0, top, right, bottom);
    bottom = top;
  }
  const [first, ...rest] = columns.map(({ share }) => share);
  const split = clamp(Math.round(right * first) + circumstances.widen, 24, right - 24 * rest.length);
  const xs = [0, ...cuts(split, right, rest)];
  for (const [column, { cells }] of columns.entries()) {
    const ys = cuts(
      1,
      bottom,
      cells.map(([weight]) => weight),
    );
    for (const [row, [, ...tabs]] of cells.entries()) add(tabs, xs[column], ys[row], xs[column + 1], ys[row + 1]);
  }
  return slots.sort((a, b) => PANE_IDS.indexOf(a.pane) - PANE_IDS.indexOf(b.pane));
}

/** Ever shorter labels for a tab in the background. */
const TAB_STYLES: readonly ((pane: (typeof PANES)[PaneId]) => string)[] = [
  ({ key, title }) => ` ${key} ${title} `,
  ({ key, title, short }) => ` ${key} ${title.length > 7 ? short : title} `,
  ({ key, short }) => ` ${key} ${short} `,
  ({ key, short }) => `${key} ${short} `,
  ({ key, short }) => `${key}${short} `,
  ({ key }) => `${key} `,
  ({ key }) => key,
];

/** The labels in a slot's top border, as full as there is room for. */
export function tabsOf({ tabs, pane, rect }: Slot): { id: PaneId; label: string; x: number }[] {
  const choices = TAB_STYLES.map((style) => tabs.map((id) => (id === pane ? TAB_STYLES[0] : style)(PANES[id])));
  const labels = choices.find((all) => all.join('').length <= rect.width) ?? choices[choices.length - 1];
  return tabs.map((id, index) => ({ id, label: labels[index], x: rect.x + labels.slice(0, index).join('').length }));
}
