import type { Environment } from '../compiler/scope.ts';
import type { Plain } from '../host/host.ts';
import { LIMITS } from '../source/limits.ts';
import { registerShape } from '../values/shapes.ts';
import type { Value } from '../values/value.ts';
import { Realm } from './threads/realm.ts';
import type { Schedule } from './threads/schedule.ts';
import type { Thread } from './threads/thread.ts';

/** A host operation under way. A timer that bounds a wait has the value to wake its thread with. */
export interface Request {
  readonly thread: Thread;
  readonly operation: string;
  readonly args: Plain[];
  readonly timeoutValue: Value | undefined;
}

export interface Outcome {
  readonly reason: 'finished' | 'exit' | 'error' | 'deadlock';
  readonly status: number;
}

/** The root of all program state: what a snapshot saves, together with the tick. */
export class State {
  /** The realm of the main thread. */
  readonly program: Realm;
  /** The other realms, by the name that the host knows. */
  readonly guests = new Map<string, Realm>();
  /** The threads that have been started and have not ended. */
  readonly threads = new Set<Thread>();
  threadCount = 1;
  running: Thread;
  /** The threads that can run, from `queueHead` on. */
  queue: Thread[] = [];
  queueHead = 0;
  turnStart = 0;
  preemptAt = Infinity;
  pollAt = 0;
  readonly requests = new Map<number, Request>();
  requestCount = 0;
  maxDepth: number = LIMITS.callDepth;
  /** Uncaught errors in threads other than the main one. */
  threadFailures = 0;
  outcome: Outcome | undefined = undefined;

  constructor(
    environment: Environment,
    public main: Thread,
    readonly schedule: Schedule,
  ) {
    this.program = new Realm(environment);
    this.running = main;
    main.status = 'running';
    this.threads.add(main);
  }

  /** That of the running thread, as are the next two. */
  get realm(): Realm {
    return this.running.realm ?? this.program;
  }

  get environment(): Environment {
    return this.realm.environment;
  }

  get store(): Map<Value, Value> {
    return this.realm.store;
  }

  /** The program or the guest that has this top level; none for a module's. */
  realmWith(environment: Environment): Realm | undefined {
    return [this.program, ...this.guests.values()].find((realm) => realm.environment === environment);
  }

  /** The top level of a guest, while it is there, or else the program's. */
  environmentOf(guest: string | undefined): Environment | undefined {
    return (guest === undefined ? this.program : this.guests.get(guest))?.environment;
  }
}

registerShape('state', State, { local: true });
