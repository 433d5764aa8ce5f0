// What history keeps in the very form that the debugger's clients see. It imports nothing, as the protocol shares it.

/** Whose stack the views and the REPL show, and which frame of it, 0 being the newest. */
export interface Selection {
  readonly kind: 'thread' | 'continuation';
  /** A thread's id, or a number from `continuations`. */
  readonly id: number;
  readonly frame: number;
}

export interface OutputPiece {
  /** `log` is the debugger's own: what breakpoints log, and notices. */
  readonly stream: 'stdout' | 'stderr' | 'log';
  readonly text: string;
  /** In the answer to `output`: how many characters of output came before it. */
  readonly offset?: number;
}

/** History from tick 0 to `lastTick`, in equal columns. */
export interface TimelineView {
  readonly lanes: readonly { readonly thread: number; readonly name: string; readonly busy: readonly boolean[] }[];
  readonly marks: readonly { readonly column: number; readonly kind: 'stop' | 'output' | 'error' }[];
  readonly column: number;
  readonly lastTick: number;
}
