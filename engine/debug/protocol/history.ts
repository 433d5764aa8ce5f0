// The run as a whole.

/** History from tick 0 to `lastTick`, in equal columns. */
export interface TimelineView {
  readonly lanes: readonly { readonly thread: number; readonly name: string; readonly busy: readonly boolean[] }[];
  readonly marks: readonly { readonly column: number; readonly kind: 'stop' | 'output' | 'error' }[];
  readonly column: number;
  readonly lastTick: number;
}

export interface HistoryRequests {
  timeline(columns: number): Promise<TimelineView>;
  /** How often a statement of each line has run up to this moment; it replays the run. */
  lineCounts(file: string): Promise<Record<number, number>>;
  saveTrace(path: string): Promise<void>;
}
