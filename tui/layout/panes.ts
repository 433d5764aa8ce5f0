// The panes by name, and the labels of those that share a slot as tabs.

import type { Rect, Size } from '../geometry.ts';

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
  answers: { key: '@', title: 'Answers', short: 'Ans' },
  calls: { key: 'K', title: 'Calls', short: 'Call' },
} as const;

export type PaneId = keyof typeof PANES;
export const PANE_IDS = Object.keys(PANES) as PaneId[];
export const SMALLEST: Size = { width: 60, height: 16 };

/** Where a pane has ended up on the screen. */
export interface Slot {
  readonly tabs: readonly PaneId[];
  readonly pane: PaneId;
  /** The inside. The border runs around it, and is shared with the neighbours. */
  readonly rect: Rect;
  readonly hasBorder: boolean;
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
  const choices = [TAB_STYLES[0], TAB_STYLES[2], TAB_STYLES[5]].flatMap((front) =>
    TAB_STYLES.map((style) => tabs.map((id) => (id === pane ? front : style)(PANES[id]))),
  );
  const labels = choices.find((all) => all.join('').length <= rect.width) ?? choices[choices.length - 1];
  return tabs.map((id, index) => ({ id, label: labels[index], x: rect.x + labels.slice(0, index).join('').length }));
}

/** Panes whose views cost more as the program's heap grows, and may therefore come after the rest of a frame. */
export const SURVEYS: readonly PaneId[] = ['threads', 'signals', 'continuations', 'timeline', 'memory'];
