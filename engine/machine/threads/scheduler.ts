// Green threads: the ready queue, blocking and waking, and waiting for the host. A switch counts one tick.

import type { Plain } from '../../host/host.ts';
import { type Value, VOID } from '../../values/value.ts';
import { errorFrom, fromPlain } from '../libraries/plain.ts';
import type { Machine } from '../machine.ts';
import { qualified, type Realm } from './realm.ts';
import { Thread } from './thread.ts';

/** How often busy threads let the host report, in ticks. */
const POLL_INTERVAL = 500;
const QUEUE_SLACK = 1024;

export interface Timeout {
  readonly seconds: number;
  readonly value: Value;
}

/** Takes threads to other cores. */
export interface Mover {
  /** For the running thread, at the end of its turn. If it moves, its stack here is a call that waits for it. */
  moves(thread: Thread): boolean;
  /** How many of the host operations under way are such waits. */
  readonly away: number;
  /** Whether a thread is on its way back. */
  hasNews(now: number): boolean;
  /** No thread can run here. */
  idle(): void;
}

export class Scheduler {
  mover: Mover | undefined = undefined;
  /** Picks in place of the schedule, for a search of schedules: gives a place in the queue, from `head` on. */
  director: ((queue: readonly Thread[], head: number) => number) | undefined = undefined;
  private readonly requeue = (): void => {
    this.machine.thread.incoming = VOID;
    this.makeReady(this.machine.thread);
  };

  constructor(private readonly machine: Machine) {}

  create(thunk: Value, name: Value = false, realm?: Realm): Thread {
    const { state } = this.machine;
    const parameters = realm === undefined ? state.running.parameters : null;
    return new Thread(++state.threadCount, name, thunk, parameters, realm ?? state.running.realm);
  }

  start(thread: Thread): void {
    this.machine.probes.sync('start', thread);
    this.machine.state.threads.add(thread);
    thread.realm?.started?.(thread);
    this.makeReady(thread);
  }

  yield(): undefined {
    this.machine.probes.sync('yield', VOID);
    return this.machine.suspend(this.requeue);
  }

  /** The running thread waits until it is woken, or its time is up. */
  block(waitingOn: Value, timeout?: Timeout): undefined {
    const { thread } = this.machine;
    this.machine.probes.sync('wait', waitingOn);
    if (timeout !== undefined) this.begin(thread, 'timer.sleep', [timeout.seconds], timeout.value);
    return this.machine.suspend(() => {
      thread.status = 'blocked';
      thread.waitingOn = waitingOn;
      if (this.machine.isolation === undefined) thread.realm?.stopped?.(this.machine, thread);
    });
  }

  /** The running thread waits for a host operation, and gets its answer or raises its error. */
  request(operation: string, args: Plain[] = []): undefined {
    this.begin(this.machine.thread, operation, args, undefined);
    return this.block(VOID);
  }

  wake(thread: Thread, value: Value): void {
    if (thread.status !== 'blocked') return;
    this.machine.probes.sync('wake', thread);
    this.resume(thread, value);
  }

  wakeWithError(thread: Thread, raised: Value): void {
    if (thread.status !== 'blocked') return;
    this.wake(thread, raised);
    thread.event = 'error';
  }

  /** Ends a thread without running its clean-ups. A primitive returns what this returns. */
  terminate(thread: Thread): Value | undefined {
    if (thread === this.machine.thread) return this.machine.suspend(() => this.end(thread, 'terminated'));
    if (!thread.hasEnded) this.end(thread, 'terminated');
    return VOID;
  }

  end(thread: Thread, status: 'done' | 'failed' | 'terminated'): void {
    const { state } = this.machine;
    this.machine.probes.sync('end', thread);
    if (thread.status === 'ready') state.queue.splice(state.queue.indexOf(thread, state.queueHead), 1);
    this.stopWaiting(thread);
    thread.status = status;
    thread.frame = null;
    thread.generator = null;
    state.threads.delete(thread);
    for (const joiner of thread.joiners) if (joiner.waitingOn === thread) this.wake(joiner, true);
    thread.joiners = [];
    if (thread !== state.main) thread.realm?.stopped?.(this.machine, thread);
    else state.outcome = status === 'failed' ? { reason: 'error', status: 1 } : { reason: 'finished', status: 0 };
  }

  /** Whether some host operation may end at any moment, with no notice. */
  get mustPoll(): boolean {
    return this.machine.state.requests.size > (this.mover?.away ?? 0);
  }

  /** After a turn of the event loop, which is when threads come back from other cores. */
  welcomeBack(): void {
    if (this.mover?.away) this.poll();
  }

  /** Whether another thread is ready. */
  get canPreempt(): boolean {
    const { queue, queueHead } = this.machine.state;
    return queueHead < queue.length;
  }

  /** The running thread's turn is over; it keeps running if no other can. */
  preempt(): void {
    this.poll();
    if (!this.canPreempt) this.beginTurn(1);
    else if (!this.mover?.moves(this.machine.thread)) this.forceSwitch();
  }

  /** The running thread joins the queue, even if it is the only one there. */
  forceSwitch(): void {
    this.makeReady(this.machine.state.running);
    this.switchThreads(true);
  }

  /** Gives the machine a thread that can run, if there is one. */
  switchThreads(preempted: boolean = false): boolean {
    const { machine } = this;
    const { state } = machine;
    const { tick } = machine;
    if (tick >= state.pollAt || state.queueHead === state.queue.length) this.poll();
    machine.isolation?.holdBackOthers();
    const { queue, queueHead, running, turnStart } = state;
    if (queueHead === queue.length) {
      this.mover?.idle();
      return false;
    }
    running.ticks += tick - turnStart;
    const next = this.director === undefined && state.schedule.isRoundRobin ? queue[queueHead] : this.pull(preempted);
    if (++state.queueHead > QUEUE_SLACK) this.tidyQueue();
    next.status = 'running';
    state.running = next;
    machine.thread = next;
    machine.tick = tick + 1;
    state.turnStart = tick + 1;
    this.planTurn(1, tick + 1);
    machine.observer?.switched(running, turnStart);
    return true;
  }

  /** Starts the host operations again, after the debugger has dropped the future in which they ended. */
  restartRequests(): void {
    const { state, host } = this.machine;
    for (const [id, { thread, operation, args }] of state.requests) host.start(id, qualified(operation, thread), args);
  }

  /** Takes the chosen thread from its place, and moves those before it along. */
  private pull(preempted: boolean): Thread {
    const { queue, queueHead } = this.machine.state;
    const place = this.pick(preempted);
    const next = queue[place];
    if (place > queueHead) queue.copyWithin(queueHead + 1, queueHead, place);
    return next;
  }

  private tidyQueue(): void {
    const { state } = this.machine;
    if (state.queueHead * 2 <= state.queue.length) return;
    state.queue = state.queue.slice(state.queueHead);
    state.queueHead = 0;
  }

  private pick(preempted: boolean): number {
    const { state, isolation } = this.machine;
    const { schedule, running, queue, queueHead } = state;
    if (isolation === undefined) {
      if (this.director !== undefined) return this.director(queue, queueHead);
      if (schedule.hasScript) return schedule.follow(this.machine.tick, queue, queueHead);
    }
    return schedule.pick(running, queue, queueHead, preempted);
  }

  private resume(thread: Thread, value: Value): void {
    this.stopWaiting(thread);
    thread.incoming = value;
    this.makeReady(thread);
  }

  private makeReady(thread: Thread): void {
    thread.status = 'ready';
    this.machine.state.queue.push(thread);
    if (this.machine.state.preemptAt === Infinity) this.beginTurn(0);
  }

  private beginTurn(shortest: number): void {
    const { machine } = this;
    const { tick } = machine;
    this.planTurn(shortest, tick);
    machine.limitFuel(machine.state.preemptAt - tick);
  }

  /** A lone thread is never pre-empted, so a program without threads pays nothing for them. */
  private planTurn(shortest: number, tick: number): void {
    const { state } = this.machine;
    if (state.queueHead === state.queue.length && !this.mustPoll) state.preemptAt = Infinity;
    else {
      const used = state.running.ticks + tick - state.turnStart + shortest;
      state.preemptAt = tick + shortest + state.schedule.turnLength(state.running, used);
    }
  }

  private begin(thread: Thread, operation: string, args: Plain[], timeoutValue: Value | undefined): void {
    const { state, host } = this.machine;
    const id = state.requestCount + 1;
    this.machine.probes.reach(operation, thread);
    host.start(id, qualified(operation, thread), args);
    thread.request = state.requestCount = id;
    state.requests.set(id, { thread, operation, args, timeoutValue });
  }

  private stopWaiting(thread: Thread): void {
    if (thread.request !== 0 && this.machine.state.requests.delete(thread.request)) {
      this.machine.host.cancel(thread.request);
    }
    thread.request = 0;
    thread.waitingOn = undefined;
  }

  private poll(): void {
    const { state, host, tick } = this.machine;
    state.pollAt = tick + POLL_INTERVAL;
    if (state.requests.size === 0) return;
    for (const { id, answer } of host.poll()) {
      const request = state.requests.get(id);
      if (request === undefined) continue;
      state.requests.delete(id);
      const { thread, operation, timeoutValue } = request;
      if (thread.status !== 'blocked') continue;
      this.machine.probes.reach(operation, thread);
      if ('error' in answer) {
        this.resume(thread, errorFrom(answer));
        thread.event = 'error';
      } else this.resume(thread, timeoutValue === undefined ? fromPlain(answer.value) : timeoutValue);
    }
  }
}
