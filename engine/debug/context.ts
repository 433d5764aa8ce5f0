// What the requests of a session share: the run, what outlives a restart, and the rule of one activity at a time.

import { Divergence } from '../history/journal.ts';
import { clock } from '../host/clock.ts';
import { isolatedForeignService } from '../host/foreign/isolated.ts';
import { LiveHost } from '../host/live-host.ts';
import { environmentWith } from '../host/platform.ts';
import { ProbeFault } from '../machine/probes/fault.ts';
import { ClientInput } from './input.ts';
import { Cancelled } from './motion/execution.ts';
import { type Halt, PAUSED } from './motion/goal.ts';
import { Navigator } from './motion/navigator.ts';
import { placeOf } from './place.ts';
import type { Launch, Listener, OutputPiece, Status } from './protocol/index.ts';
import { Run } from './run.ts';
import { BreakpointTable } from './stops/breakpoints.ts';
import { currentExpression } from './views/status.ts';
import { threadNames } from './views/threads.ts';
import { ValueViews } from './views/values.ts';

/** Milliseconds between status events while the program runs. */
const PROGRESS_INTERVAL = 200;

type Activity = 'moving' | 'evaluating' | 'asking';

const DOING: Readonly<Record<Activity, string>> = {
  moving: 'the program',
  evaluating: 'an evaluation',
  asking: 'a question',
};

export class Context {
  /** These three are replaced by a restart, so read them anew for each request. */
  run!: Run;
  navigator!: Navigator;
  input!: ClientInput;
  readonly breakpoints = new BreakpointTable();
  readonly values: ValueViews;
  halt: Halt = { reason: 'entry', message: '' };
  private activity: Activity | undefined = undefined;
  /** While a question has the machine somewhere else. */
  private statusAtHome: Status | undefined = undefined;
  /** Puts the machine back at the present. It is kept for the next question, until anything changes. */
  private comeBack: (() => void) | undefined = undefined;
  /** Settles when the present activity ends. */
  private idle: Promise<unknown> = Promise.resolve();
  private runNumber = 0;
  private version = 0;
  private reportedAt = 0;

  constructor(
    readonly launch: Launch,
    private readonly listener: Listener,
  ) {
    this.values = new ValueViews(launch.stringWidth);
  }

  async restart(): Promise<Status> {
    await this.pause();
    const input = new ClientInput(() => this.report());
    const run = await Run.open(this.launch, {
      openHost: () =>
        new LiveHost({
          directory: this.launch.directory,
          environment: environmentWith(this.launch.environment ?? {}),
          write: (stream, text) => this.emitOutput({ stream, text }),
          input: this.launch.input === 'process' ? undefined : () => input.read(),
          services: { foreign: isolatedForeignService },
        }),
      output: (piece) => this.emitOutput(piece),
      sourceAdded: () => this.sourceAdded(),
      progress: () => this.activity !== 'asking' && clock() - this.reportedAt > PROGRESS_INTERVAL && this.report(),
    });
    const catchMode = this.navigator?.catchMode ?? 'uncaught';
    this.run?.machine.host.close();
    Object.assign(this, { run, input, navigator: new Navigator(run, this.breakpoints) });
    this.navigator.catchMode = catchMode;
    this.runNumber++;
    this.breakpoints.forget();
    this.relocateBreakpoints();
    if (run.trace?.warning !== undefined) run.log(`${run.trace.warning}\n`);
    this.values.moved();
    this.halt = await this.occupy('moving', () => this.navigator.start());
    if (run.syntaxError !== undefined) this.halt = { reason: 'syntax-error', message: run.syntaxError.message };
    return this.report();
  }

  get isBusy(): boolean {
    return this.activity !== undefined;
  }

  async pause(): Promise<void> {
    if (this.activity === undefined) return;
    this.run.execution.pauseRequested = true;
    this.run.evaluator.cancelled = true;
    await this.idle;
  }

  /** Moves the program, and tells the client where it stopped. */
  async travel(go: () => Promise<Halt>): Promise<Status> {
    const { syntaxError } = this.run;
    if (syntaxError !== undefined) throw new Error(`${syntaxError.span}: ${syntaxError.message}`);
    try {
      this.halt = await this.occupy('moving', () => {
        this.values.moved();
        this.comeBack = undefined;
        this.reportedAt = clock() - PROGRESS_INTERVAL;
        return go().catch((error) => this.recoverFrom(error));
      });
    } catch (error) {
      if (error instanceof Cancelled && this.run.execution.isCutShort) {
        this.halt = PAUSED;
        return this.report();
      }
      if (error instanceof Divergence) this.halt = { reason: 'history-end', message: error.message };
      this.report();
      throw error;
    }
    return this.report();
  }

  /** After a fault in a probe, the run is left whole, where it had got to. */
  private async recoverFrom(error: unknown): Promise<never> {
    const { run } = this;
    if (error instanceof ProbeFault && run.execution.isCutShort) {
      await run.execution.mend();
      run.selection = { kind: 'thread', id: run.machine.thread.id, frame: 0 };
      this.halt = PAUSED;
    }
    throw error;
  }

  /** Lets `work` replay the run, and then puts everything back as it was. */
  inquire<T>(work: () => Promise<T>): Promise<T> {
    const { execution, history, syntaxError } = this.run;
    if (syntaxError !== undefined) return Promise.reject(new Error(`${syntaxError.span}: ${syntaxError.message}`));
    return this.occupy('asking', async () => {
      const comeBack = this.comeBack ?? execution.remember();
      this.comeBack = comeBack;
      this.statusAtHome = this.status();
      history.journal.isQuiet = true;
      try {
        return await work();
      } finally {
        comeBack();
        history.journal.isQuiet = false;
        this.statusAtHome = undefined;
      }
    });
  }

  /** Runs a request that depends on the moment, once no question has the machine elsewhere. */
  async atHome<T>(request: () => Promise<T>): Promise<T> {
    while (this.activity === 'asking') await this.idle;
    return request();
  }

  /** Gives `work` the machine to itself; `pause` interrupts it. */
  async occupy<T>(activity: Activity, work: () => Promise<T>): Promise<T> {
    if (this.activity !== undefined) throw new Error(`${DOING[this.activity]} is running; pause it first`);
    this.activity = activity;
    this.run.execution.pauseRequested = false;
    const done = (async () => {
      try {
        return await work();
      } finally {
        this.activity = undefined;
      }
    })();
    this.idle = done.catch(() => undefined);
    return done;
  }

  /** They may change while the program runs. */
  breakpointsChanged(): void {
    this.version++;
    this.breakpoints.revision++;
    this.run.execution.goalsChanged();
  }

  /** Tells the client that any view may have changed. */
  report(): Status {
    this.version++;
    this.comeBack = undefined;
    this.reportedAt = clock();
    const status = this.status();
    this.listener({ kind: 'status', status });
    return status;
  }

  status(): Status {
    if (this.statusAtHome !== undefined) return this.statusAtHome;
    const { run, halt } = this;
    const { machine, execution, selection } = run;
    const { span, value } = currentExpression(run);
    const { outcome, main } = machine.state;
    const thread = outcome === undefined && machine.isolation === undefined ? machine.thread : main;
    if (span !== undefined) run.sources.addUnlisted(span.source);
    const nameOf = (id: number) => (id === main.id ? 'main' : (threadNames(machine).get(id) ?? `thread ${id}`));
    const hasEnded = halt.reason === 'ended' || halt.reason === 'syntax-error';
    return {
      state: this.activity === 'moving' ? 'running' : hasEnded ? 'ended' : 'stopped',
      reason: halt.reason,
      message: halt.message,
      place: span && placeOf(span),
      value,
      breakpoint: halt.breakpoint,
      thread: { id: thread.id, name: nameOf(thread.id) },
      selection,
      ...(selection.kind === 'thread' && selection.id !== thread.id && { viewedThread: nameOf(selection.id) }),
      tick: machine.tick,
      lastTick: execution.lastTick,
      exitStatus: run.syntaxError === undefined ? outcome?.status : 1,
      waitsForInput: this.input.isAwaited,
      program: run.sources.main?.name,
      language: machine.languages[0].name,
      isTrace: run.trace !== undefined,
      runNumber: this.runNumber,
      version: this.version,
    };
  }

  private sourceAdded(): void {
    this.relocateBreakpoints();
    this.breakpointsChanged();
  }

  /** After a file has been read, or a function defined. */
  relocateBreakpoints(): void {
    for (const { id, stale, note } of this.breakpoints.relocate(this.run.sources)) {
      this.run.log(`breakpoint ${id}${stale ? ' will not stop' : ''}: ${note}\n`);
    }
  }

  private emitOutput(piece: OutputPiece): void {
    this.run?.execution.timeline.mark('output', this.run.machine.tick);
    this.listener({ kind: 'output', ...piece });
  }
}
