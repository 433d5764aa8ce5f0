// Runs entries beside a stopped program. Most change nothing, so each is first tried under guard, which costs no
// snapshot. Only one that is about to change something gets a snapshot to fall back on.

import { Global } from '../../compiler/scope.ts';
import type { History } from '../../history/history.ts';
import { EndOfJournal } from '../../history/journal.ts';
import { Snapshot } from '../../history/snapshot.ts';
import { clock } from '../../host/clock.ts';
import type { Answer, Host, Plain } from '../../host/host.ts';
import type { Activation } from '../../machine/control/stack.ts';
import { type IsolatedResult, Isolation } from '../../machine/isolation.ts';
import type { Machine, Pause } from '../../machine/machine.ts';
import type { Probe } from '../../machine/probes/probe.ts';
import { giveWay } from '../../machine/runner.ts';
import { ErrorObject } from '../../values/errors.ts';
import { Interrupted } from '../../values/long-work.ts';
import { Str } from '../../values/str.ts';
import type { Cell, Value } from '../../values/value.ts';
import { interruptibly } from '../motion/interruptible.ts';
import type { Bound, Entry } from './entry.ts';

/** In milliseconds: how long a look may take, and how long an entry is tried under guard before it gets the translator. */
const LOOK_TIME = 2000;
const GUARDED_TIME = 30;
const LONGEST_OUTPUT = 100_000;
/** Operations that only read, and need no place in the log when their answer is only looked at. */
const HARMLESS = /^system\.(now|getenv|environment|entropy)(@|$)/;

const NO_RETURN =
  'this calls a continuation of the program and does not come back, but an entry cannot move the program; nothing was changed';

export interface Attempt {
  readonly result: IsolatedResult;
  readonly output: string;
  /** It was cut off for taking too long. */
  readonly isLate?: boolean;
}

/**
 * `changed`: the program is different now. `blocked`: it would have been, and that was not allowed. `impossible`: it
 * needs the world, which a trace lacks.
 */
export type Effect = 'none' | 'changed' | 'blocked' | 'impossible';

class Overstep extends Error {
  readonly endsRun = true;
}

/** Keeps an entry's output apart from the program's, and lets it reach the world only through `outer`. */
class SideHost implements Host {
  output = '';
  usedWorld = false;
  /** The entry has called a continuation of the program, and what runs now is the program's own future. */
  isAway = (): boolean => false;

  constructor(
    private readonly outer: Host | undefined,
    private readonly world: Host | undefined,
  ) {}

  ask(operation: string, args: Plain[]): Answer {
    if (this.outer === undefined && HARMLESS.test(operation) && this.world !== undefined)
      return this.world.ask(operation, args);
    return this.reach().ask(operation, args);
  }

  start: Host['start'] = (id, operation, args) => this.reach().start(id, operation, args);
  cancel: Host['cancel'] = (id) => this.outer?.cancel(id);
  poll: Host['poll'] = () => (this.usedWorld ? this.reach().poll() : []);
  /** An entry that only computes waits too, between its turns. */
  wait: Host['wait'] = async (milliseconds) =>
    this.usedWorld || this.isAway() ? this.reach().wait(milliseconds) : undefined;
  close: Host['close'] = () => undefined;

  write(_: unknown, text: string): void {
    if (this.output.length < LONGEST_OUTPUT) this.output += text.slice(0, LONGEST_OUTPUT);
  }

  private reach(): Host {
    if (this.outer === undefined || this.isAway()) throw new Overstep();
    this.usedWorld = true;
    return this.outer;
  }
}

export class Evaluator {
  cancelled = false;

  constructor(
    private readonly machine: Machine,
    private readonly history: History,
    /** Without one, every continuation is some entry's. */
    private readonly hasProgram: boolean,
  ) {}

  /** Gives an entry's value and undoes whatever it changed. The probe, if any, sees it run. */
  look(entry: Pick<Entry, 'bind'>, activation: Activation | undefined, probe?: Probe): Attempt {
    const guarded = this.underGuard(entry.bind(activation), true, LOOK_TIME, probe);
    if (guarded !== undefined) return guarded;
    const snapshot = Snapshot.take(this.machine);
    const { attempt } = this.briefly(entry.bind(activation), LOOK_TIME, probe && (() => undefined), probe);
    snapshot.restore();
    return attempt;
  }

  /** Runs an entry, and keeps what it changed if it succeeds and `mayChange`. */
  async run(
    entry: Entry,
    activation: Activation | undefined,
    mayChange: boolean,
  ): Promise<Attempt & { effect: Effect }> {
    const { machine, history } = this;
    const tried = entry.bind(activation);
    const guarded = entry.definesSyntax ? undefined : this.underGuard(tried, false, GUARDED_TIME);
    if (guarded !== undefined) return { ...guarded, effect: 'none' };
    const checkpoint = history.checkpoint(Snapshot.take(machine));
    const bound = entry.bind(activation);
    const host = new SideHost(mayChange ? history.journal : undefined, history.journal.world);
    const ran = await this.patiently(bound, host, this.hasProgram);
    const { overstepped } = ran;
    const refusal = ran.result.kind === 'value' ? bound.refusal?.() : undefined;
    const result: IsolatedResult =
      refusal === undefined ? ran.result : { kind: 'error', raised: new ErrorObject(new Str(refusal), [], 'user') };
    const succeeded = result.kind === 'value';
    const changed =
      succeeded && (entry.definesSyntax || host.usedWorld || bound.hasAssigned() || checkpoint.snapshot.differs());
    if (changed && mayChange) bound.commit();
    else if (!succeeded || changed) {
      history.restore(checkpoint);
      if (host.usedWorld) history.dropFuture();
    }
    history.journal.rewindPolls(machine.tick);
    if (overstepped && history.journal.world === undefined)
      return { result, output: host.output, effect: 'impossible' };
    const effect = overstepped || (changed && !mayChange) ? 'blocked' : changed ? 'changed' : 'none';
    return { result, output: host.output, effect };
  }

  /** Runs a logged entry again, with the world's answers from the journal. */
  async redo(entry: Entry, activation: Activation | undefined): Promise<void> {
    const { journal } = this.history;
    const { holdAt } = journal;
    const bound = entry.bind(activation);
    Object.assign(journal, { sealed: true, holdAt: -1 });
    await this.patiently(bound, new SideHost(journal, undefined), false);
    Object.assign(journal, { sealed: false, holdAt });
    bound.commit();
  }

  /** Undefined if the entry needs more freedom or time. With `undoes`, it may assign variables, which are put back. */
  private underGuard(bound: Bound, undoes: boolean, milliseconds: number, probe?: Probe): Attempt | undefined {
    const saved = new Map<Cell | Global, { value: Value | undefined; defined?: boolean }>();
    const beforeChange: Isolation['beforeChange'] = (variable) => {
      if (variable === undefined || !undoes) throw new Overstep();
      const { value } = variable;
      if (!saved.has(variable))
        saved.set(variable, variable instanceof Global ? { value, defined: variable.defined } : { value });
    };
    const { attempt, finished } = this.briefly(bound, milliseconds, beforeChange, probe);
    for (const [variable, fields] of saved) Object.assign(variable, fields);
    return finished === 'ended' || (finished === 'late' && undoes) ? attempt : undefined;
  }

  private briefly(
    bound: Bound,
    milliseconds: number,
    beforeChange: Isolation['beforeChange'],
    probe: Probe | undefined,
  ): { attempt: Attempt; finished: 'ended' | 'late' | 'overstepped' } {
    const { machine } = this;
    const host = new SideHost(undefined, this.history.journal.world);
    const finish = this.begin(bound, host, beforeChange, this.hasProgram);
    const takeBack = probe && machine.probes.lend(probe);
    const deadline = clock() + milliseconds;
    let finished: 'ended' | 'late' | 'overstepped' = 'overstepped';
    try {
      const pause = interruptibly(machine, () => machine.run(Infinity, () => clock() > deadline), deadline);
      finished = pause === 'ended' ? 'ended' : 'late';
    } catch (thrown) {
      if (thrown instanceof Interrupted) finished = 'late';
      else if (!(thrown instanceof Overstep)) throw thrown;
    }
    takeBack?.();
    const result = finish(finished === 'late' ? 'it takes too long' : 'it would reach outside the program');
    return { attempt: { result, output: host.output, isLate: finished === 'late' }, finished };
  }

  private async patiently(
    bound: Bound,
    host: SideHost,
    mustReturn: boolean,
  ): Promise<{ result: IsolatedResult; overstepped: boolean }> {
    const { machine } = this;
    const finish = this.begin(bound, host, undefined, mustReturn);
    const deadline = clock() + LOOK_TIME;
    const turn = (): Pause => machine.run(Infinity, machine.turns.next());
    this.cancelled = false;
    try {
      while (!this.cancelled) {
        // An entry that history runs again has to get to its end.
        const pause = this.history.journal.sealed ? turn() : interruptibly(machine, turn);
        if (pause === 'ended' || (host.isAway() && clock() > deadline)) break;
        if (pause === 'waiting' && !host.usedWorld)
          return { result: finish('it would wait for ever'), overstepped: false };
        await giveWay(machine, pause === 'waiting');
      }
      return { result: finish('cancelled'), overstepped: false };
    } catch (thrown) {
      if (thrown instanceof Interrupted) return { result: finish('cancelled'), overstepped: false };
      const overstepped = !host.isAway();
      const result = finish('it would reach outside the program');
      if (thrown instanceof Overstep || thrown instanceof EndOfJournal) return { result, overstepped };
      throw thrown;
    }
  }

  private begin(
    bound: Bound,
    host: SideHost,
    beforeChange: Isolation['beforeChange'],
    mustReturn: boolean,
  ): (reason: string) => IsolatedResult {
    const { machine } = this;
    const outer = machine.host;
    const isolation = new Isolation(machine, bound.thunk, [], bound.realm);
    isolation.beforeChange = beforeChange;
    host.isAway = () => mustReturn && isolation.isAway;
    machine.host = host;
    return (reason) => {
      if (host.isAway()) host.output = '';
      machine.stack.discard();
      const result = isolation.finish(reason);
      machine.host = outer;
      return host.isAway() ? { kind: 'error', raised: new ErrorObject(new Str(NO_RETURN), [], 'user') } : result;
    };
  }
}
