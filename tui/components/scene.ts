// What the components are given: plain data, so that Ink need not run for a frame in which none of it has changed.

import type { Point, Size } from '../geometry.ts';
import type { PaneId } from '../layout/panes.ts';
import type { Plan } from '../layout/plan.ts';
import type { Line } from '../text/line.ts';
import type { Theme } from '../text/theme.ts';

export interface Framed {
  readonly width: number;
  readonly rows: readonly Line[];
}

export interface Scene {
  readonly size: Size;
  readonly theme: Theme;
  readonly plan: Plan;
  /** Without it, the scene is only laid out and nothing is drawn. */
  readonly dressing?: Dressing;
}

export interface Dressing {
  /** The tabs of each slot, by the pane in front. */
  readonly titles: Readonly<Partial<Record<PaneId, Line>>>;
  /** One row, or a long message that reaches up over the panes. */
  readonly bottom: readonly Line[];
  /** Completions, whose frame ends just above a point or starts just below it. */
  readonly popup: (Framed & { readonly at: Point; readonly isBelow: boolean }) | undefined;
  readonly dialog: Framed | undefined;
}
