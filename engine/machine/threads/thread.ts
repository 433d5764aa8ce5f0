import { registerShape } from '../../values/shapes.ts';
import { type Describable, type Value, VOID } from '../../values/value.ts';
import type { Generator, Registers, Winds } from '../control/dynamic.ts';
import type { Frame } from '../procedures.ts';
import type { Realm } from './realm.ts';
import type { Held } from './waiting.ts';

export type ThreadStatus = 'new' | 'ready' | 'running' | 'blocked' | 'done' | 'failed' | 'terminated';

/** A green thread. With neither a frame nor an incoming value, it has yet to call its thunk. */
export class Thread implements Registers, Describable {
  frame: Frame | null = null;
  winds: Winds = null;
  handlers: Value = null;
  generator: Generator | null = null;
  /** What the newest frame's call gave. Undefined when that frame is about to run the instruction at its `pc`. */
  incoming: Value | undefined = undefined;
  /** Set when `incoming` is not a result, but is to be raised or announced. Either counts a tick. */
  event: 'error' | 'continuable' | 'fatal' | 'change' | undefined = undefined;

  status: ThreadStatus = 'new';
  waitingOn: Value | undefined = undefined;
  /** The locks that it holds, oldest first. */
  readonly holds: Held[] = [];
  /** The host operation, or the timer, that it waits for. */
  request = 0;
  /** What it returned, or what it raised. */
  result: Value = VOID;
  /** The report of its uncaught error, while its clean-ups run and after. */
  failure: string | undefined = undefined;
  joiners: Thread[] = [];
  /** Its error is for whoever awaits it, and is not written to standard error. */
  quiet = false;
  specific: Value = VOID;
  /** Behind `%thread-state`. */
  store: Map<Value, Value> | undefined = undefined;
  /** The ticks that it has used, up to the start of its present turn. */
  ticks = 0;
  /** Its `ticks` when it last printed or used a channel. One that often does is not moved to another core. */
  spokeAt = 0;

  constructor(
    readonly id: number,
    public name: Value,
    readonly thunk: Value,
    public parameters: Value,
    /** Unless it is the program's. */
    readonly realm: Realm | undefined = undefined,
  ) {}

  get hasEnded(): boolean {
    return this.status === 'done' || this.status === 'failed' || this.status === 'terminated';
  }

  describe(): string {
    return `thread ${this.id}`;
  }
}

registerShape('thread', Thread, { local: true });
