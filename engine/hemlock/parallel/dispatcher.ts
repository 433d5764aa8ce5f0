// Decides when a task moves to another core, and takes it back. Away, a task reads only what nobody changes and
// writes only what nobody else can reach, so a trip is one long turn, taken at the moment when it left. The task's
// state at home is untouched meanwhile: if a trip goes wrong, it carries on from there as if it had never gone.

import type { Departure, Return } from '../../host/cores/protocol.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import type { Mover } from '../../machine/threads/scheduler.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { VOID } from '../../values/value.ts';
import { RUNTIME } from '../names.ts';
import { declaredTypes } from '../runtime/conversions.ts';
import { Allowance, costOf } from './allowance.ts';
import { Explanation } from './explanation.ts';
import { Ledger } from './ledger.ts';
import { type Homeward, type Outward, registersOf, setRegisters } from './luggage.ts';
import { examine, type Verdict } from './sharing.ts';

const LEAST_BUDGET = 500;
const MOST_LASTING = 200_000;
/** In milliseconds. */
const NEWS_INTERVAL = 0.1;
/** Two turns that are cut short within so many ticks show that threads compete, and not just that one has woken. */
const COMPETITION_TICKS = 5000;

interface Core {
  readonly number: number;
  /** Undefined when the next trip must start afresh. */
  ledger: Ledger | undefined;
  task: Thread | undefined;
}

/** What is known of a task that has run for a while. */
interface Record {
  /** Its own tick at which it is looked at next. */
  lookAt: number;
  /** It doubles with each look or trip that came to nothing. */
  patience: number;
  /** The least that is worth spending on another look. */
  budget: number;
}

/** It is in the frame of `%run-elsewhere`, so that other tasks' examinations see what this one holds. */
interface Trip {
  readonly core: number;
  readonly registers: unknown[];
  readonly cost: number;
}

export class Dispatcher implements Mover {
  readonly explanation: Explanation | undefined;
  private readonly cores: Core[] = [];
  private readonly records = new WeakMap<Thread, Record>();
  private readonly allowance = new Allowance();
  private mostCores: number | undefined = undefined;
  private lastCutShort = 0;
  private askAt = 0;

  constructor(private readonly machine: Machine) {
    this.explanation = machine.options.explainsTasks ? new Explanation() : undefined;
  }

  get away(): number {
    let count = 0;
    for (const { task } of this.cores) if (task !== undefined && task.request !== 0) count++;
    return count;
  }

  hasNews(now: number): boolean {
    if (now < this.askAt) return false;
    if (this.away > 0 && this.machine.ask('cores.hasNews') === true) return true;
    this.askAt = now + NEWS_INTERVAL;
    return false;
  }

  moves(task: Thread): boolean {
    const { tick, options } = this.machine;
    const { moveAfter } = options;
    const competes = tick - this.lastCutShort < COMPETITION_TICKS;
    this.lastCutShort = tick;
    if (!competes || task.ticks - task.spokeAt < moveAfter || !task.quiet) return false;
    const record = this.records.get(task) ?? { lookAt: 0, patience: moveAfter, budget: LEAST_BUDGET };
    this.records.set(task, record);
    if (task.ticks < record.lookAt) return false;
    const core = this.cores.find((each) => each.task === undefined);
    if (core === undefined && !this.mayStartCore) {
      this.explanation?.note(task, { kind: 'crowded' });
      return false;
    }
    const budget = moveAfter === 0 ? Infinity : this.allowance.budgetAt(tick);
    if (budget < record.budget) return false;
    const verdict = this.examine(task, budget);
    this.allowance.spend(verdict.cost);
    if (verdict.kind === 'free') this.send(task, core ?? this.startCore(), verdict);
    else if (verdict.kind === 'large') record.budget = 2 * budget;
    else this.postpone(task, verdict.isFinal);
    return verdict.kind === 'free';
  }

  /** A task moves while its data is still small, which may be before its core has started. */
  idle(): void {
    if (this.away > 0 && this.machine.options.moveAfter > 0) this.machine.ask('cores.withdraw');
  }

  examine(task: Thread, budget: number): ReturnType<typeof examine> {
    const verdict = examine(this.machine, task, budget);
    this.explanation?.note(task, verdict);
    return verdict;
  }

  /** For a task that is still away after a while. */
  checkOn({ core }: Trip): void {
    if (!this.cores[core].ledger?.isIntact()) this.machine.ask('cores.recall', core);
  }

  /** Gives the running thread, which has waited for the trip, the task's state again. */
  takeBack({ core: number, registers, cost }: Trip): void {
    const { machine, allowance, explanation } = this;
    const { thread: task } = machine;
    const core = this.cores[number];
    const ledger = core.ledger as Ledger;
    const answer = machine.ask('cores.take', number) as Return;
    core.task = undefined;
    if (!('parcel' in answer)) {
      core.ledger = undefined;
      setRegisters(task, registers);
      const reason = answer.failure;
      explanation?.note(task, reason === null ? { kind: 'withdrawn' } : { kind: 'bound', reason, isFinal: true });
      this.postpone(task, reason !== null);
      return;
    }
    const [changed, call, args] = ledger.unpack(answer.parcel) as Homeward;
    ledger.endTrip();
    setRegisters(task, changed);
    const hasPaid = allowance.earn(answer.ticks) > cost + costOf(answer.parcel);
    allowance.spend(costOf(answer.parcel));
    explanation?.note(task, hasPaid || call === undefined ? { kind: 'moved' } : { kind: 'restless', call: call.name });
    if (hasPaid) this.records.delete(task);
    else this.postpone(task, false);
    if (call !== undefined) machine.apply(call, args);
  }

  private postpone(task: Thread, isForGood: boolean): void {
    const record = this.records.get(task) as Record;
    record.lookAt = isForGood ? Infinity : task.ticks + record.patience;
    record.patience *= 2;
  }

  /** One core is the program's own. */
  private get mayStartCore(): boolean {
    const { cores } = this.machine.options;
    this.mostCores ??= cores === Infinity ? (this.machine.ask('cores.count') as number) : cores;
    return this.cores.length < this.mostCores - 1;
  }

  private startCore(): Core {
    const { checkMemory, order } = this.machine.options;
    const number = this.machine.ask('cores.start', { checkMemory, order }) as number;
    const core = { number, ledger: undefined, task: undefined };
    this.cores.push(core);
    return core;
  }

  private send(task: Thread, core: Core, { shared, own, cost }: Verdict & { kind: 'free'; cost: number }): void {
    const { machine } = this;
    const old = core.ledger;
    const isFirst = old === undefined || old.size > MOST_LASTING || !old.isIntact() || old.watchesAny(own);
    const ledger = isFirst ? new Ledger(machine) : old;
    const registers = registersOf(task);
    const parcel = ledger.pack([registers, declaredTypes(machine)] satisfies Outward, shared);
    machine.ask('cores.send', core.number, { parcel, isFirst } satisfies Departure);
    this.allowance.spend(costOf(parcel));
    Object.assign(core, { ledger, task });
    this.explanation?.note(task, { kind: 'away' });
    task.frame = null;
    const trip: Trip = { core: core.number, registers, cost: cost + costOf(parcel) };
    machine.apply(machine.builtin(RUNTIME, '%run-elsewhere'), [trip, core.number]);
  }
}

const dispatcherOf = ({ scheduler }: Machine): Dispatcher => scheduler.mover as Dispatcher;

export function explainTasks(machine: Machine): void {
  const text = dispatcherOf(machine)?.explanation?.take(machine.options.cores);
  if (text) machine.host.write('stderr', text);
}

export const parallelPrimitives: Primitive[] = [
  machinePrimitive('%check-on', 1, (machine, trip) => {
    dispatcherOf(machine).checkOn(trip as Trip);
    return VOID;
  }),
  machinePrimitive('%take-back', 1, (machine, trip) =>
    machine.suspend(() => dispatcherOf(machine).takeBack(trip as Trip)),
  ),
  machinePrimitive('%examine-task', 0, (machine) =>
    machine.suspend(() => {
      const dispatcher = dispatcherOf(machine);
      const budget = dispatcher.explanation?.admit(machine.thread) ?? 0;
      if (budget > 0) dispatcher.examine(machine.thread, budget);
      machine.deliver(VOID);
    }),
  ),
];
