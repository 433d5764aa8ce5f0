// The run as a whole.

import type { TimelineView } from '../../history/plain-data.ts';

export type { TimelineView };

export interface HistoryRequests {
  timeline(columns: number): Promise<TimelineView>;
  /** How often a statement of each line has run up to this moment; it replays the run. */
  lineCounts(file: string): Promise<Record<number, number>>;
  saveTrace(path: string): Promise<void>;
}
