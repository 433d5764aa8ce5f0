// Pools whose workers are realms of the program's own machine. The hub is then part of the program's state, so the
// debugger stops, steps, rewinds and questions a job as it does any thread, and a trace needs no word of it.

import type { Plain } from '../../host/host.ts';
import { type Clients, Hub } from '../../host/pools/hub.ts';
import { type Assignment, type JobOutcome, MAIN_CLIENT, type PoolEvent } from '../../host/pools/protocol.ts';
import { fromPlain } from '../../machine/libraries/plain.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Outcome } from '../../machine/state.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { registerShape } from '../../values/shapes.ts';
import { Sym, type Value } from '../../values/value.ts';
import { applyEvent, Job, poolState } from './jobs.ts';
import { Worker } from './worker.ts';

const STATE_KEY = Sym.of('%green-workers');

class GreenWorker extends Worker {
  /** The job that each thread runs, or was started by. */
  private readonly owners = new Map<Thread, Job>();
  private newest: Job | undefined = undefined;

  take(machine: Machine, assignment: Assignment): void {
    const job = poolState(machine).unfinished.get(assignment[3]) as Job;
    job.thread = this.startJob(machine, assignment, job);
    job.threadId = job.thread.id;
    this.owners.set(job.thread, job);
    this.newest = job;
  }

  override printed(thread: Thread, text: string): void {
    (this.owners.get(thread) ?? this.newest)?.addOutput(text);
  }

  override stopped(machine: Machine, thread: Thread): void {
    if (thread.hasEnded) this.owners.delete(thread);
    super.stopped(machine, thread);
  }

  override end(machine: Machine, { status }: Outcome): void {
    const clients = new GreenWorkers(machine);
    clients.stopWorker(this.guest as string);
    clients.state.hub.bury(clients, this.guest as string, `pool worker exited with status ${status}`);
  }

  protected override finishJob(machine: Machine, job: string, outcome: JobOutcome): void {
    new GreenWorkers(machine).ask('finishJob', [job, outcome]);
  }

  protected override waitsForOthers(machine: Machine, thread: Thread): boolean {
    return thread.request !== 0 || thread.waitingOn instanceof Job || new GreenWorkers(machine).isAwaited(thread.id);
  }
}

registerShape('green-worker', GreenWorker, { local: true });

interface State {
  readonly hub: Hub;
  /** The threads that wait for the hub, by id, which is the number of their request. */
  readonly waiting: Map<number, Thread>;
}

/** A passing view of that state, for one word with the hub. */
export class GreenWorkers implements Clients {
  readonly state: State;

  constructor(private readonly machine: Machine) {
    const { store } = machine.state.program;
    if (!store.has(STATE_KEY)) store.set(STATE_KEY, { hub: new Hub(), waiting: new Map() });
    this.state = store.get(STATE_KEY) as State;
  }

  /** Only looks, so it makes no hub where there is none yet. */
  static backlogOf(machine: Machine, channel: string): number {
    const clients = machine.state.program.store.has(STATE_KEY) ? new GreenWorkers(machine) : undefined;
    return clients?.state.hub.backlogOf(clients, channel) ?? 0;
  }

  ask(operation: string, args: Plain[], request?: number): Plain | undefined {
    const { thread, probes } = this.machine;
    probes.reach(`pool.${operation}`, thread);
    return this.state.hub.perform(this, thread.realm?.guest ?? MAIN_CLIENT, operation, args, request);
  }

  /** A primitive returns what this returns. */
  request(operation: string, args: Plain[], awaited: Value): Value | undefined {
    const { thread, scheduler } = this.machine;
    const value = this.ask(operation, args, thread.id);
    // It may have shut down the pool that it belongs to.
    if (thread.hasEnded) return this.machine.suspend(() => Object.assign(thread, { frame: null }));
    if (value !== undefined) return fromPlain(value);
    this.state.waiting.set(thread.id, thread);
    return scheduler.block(awaited);
  }

  startWorker(name: string): void {
    this.machine.ask('guest.admit', name);
    this.machine.state.guests.set(name, new GreenWorker(name));
  }

  stopWorker(name: string): void {
    const { guests } = this.machine.state;
    const worker = guests.get(name) as GreenWorker;
    guests.delete(name);
    worker.jobs.clear();
    for (const thread of worker.threads) {
      this.state.waiting.delete(thread.id);
      this.machine.scheduler.end(thread, 'terminated');
    }
    this.machine.ask('guest.dismiss', name);
  }

  assign(worker: string, assignment: Assignment): void {
    (this.machine.state.guests.get(worker) as GreenWorker).take(this.machine, assignment);
  }

  report(_: string, event: PoolEvent): void {
    applyEvent(this.machine, event);
  }

  isAwaited(request: number): boolean {
    return this.state.waiting.get(request)?.status === 'blocked';
  }

  answer(request: number, value: Plain): void {
    const thread = this.state.waiting.get(request) as Thread;
    this.state.waiting.delete(request);
    this.machine.scheduler.wake(thread, fromPlain(value));
  }
}
