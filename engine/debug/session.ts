// The session: the one debugger behind the TUI, batch mode and DAP. It takes commands, and gives views and events.

import { resolve } from 'node:path';
import { Divergence } from '../history/journal.ts';
import { saveTrace } from '../history/trace/save.ts';
import { clock } from '../host/clock.ts';
import { LiveHost } from '../host/live-host.ts';
import { failureMessage } from '../machine/reports/report.ts';
import { Source } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { VOID } from '../values/value.ts';
import type { Entry } from './evaluation/entry.ts';
import { ClientInput } from './input.ts';
import { Inspector } from './inspector.ts';
import type { Halt } from './motion/goal.ts';
import { Navigator } from './motion/navigator.ts';
import { placeOf } from './place.ts';
import type {
  Breakpoint,
  BreakpointSpec,
  CatchMode,
  Debugger,
  Evaluation,
  Launch,
  Listener,
  Motion,
  OutputPiece,
  Selection,
  Status,
} from './protocol/index.ts';
import { Run } from './run.ts';
import { BreakpointTable, Hits, viewOf } from './stops/breakpoints.ts';
import { signalOf, targetOf } from './stops/watches.ts';
import { currentExpression } from './views/status.ts';
import { threadNames } from './views/threads.ts';

/** Milliseconds between status events while the program runs. */
const PROGRESS_INTERVAL = 200;

export async function openSession(launch: Launch, listener: Listener = () => undefined): Promise<Debugger> {
  const session = new Session(launch, listener);
  await session.restart();
  return session;
}

class Session extends Inspector implements Debugger {
  protected run!: Run;
  private navigator!: Navigator;
  private input!: ClientInput;
  private readonly table = new BreakpointTable();
  private halt: Halt = { reason: 'entry', message: '' };
  private activity: 'moving' | 'evaluating' | undefined = undefined;
  /** Settles when the present activity ends. */
  private idle: Promise<unknown> = Promise.resolve();
  private version = 0;
  private reportedAt = 0;

  constructor(
    private readonly launch: Launch,
    private readonly listener: Listener,
  ) {
    super();
  }

  async status(): Promise<Status> {
    return this.currentStatus();
  }

  move(motion: Motion, direction: 'forward' | 'backward' = 'forward'): Promise<Status> {
    return this.travel(() => (direction === 'forward' ? this.navigator.move(motion) : this.navigator.moveBack(motion)));
  }

  begin(): Promise<Status> {
    return this.travel(async () => (this.halt.reason === 'entry' ? this.navigator.begin() : this.halt));
  }

  runTo(file: string | undefined, line: number): Promise<Status> {
    return this.travel(() => this.navigator.runTo(file, line));
  }

  goTo(tick: number | 'start' | 'end'): Promise<Status> {
    return this.travel(() => this.navigator.goTo(tick));
  }

  lastChange(name: string): Promise<Status> {
    return this.travel(() => this.navigator.lastChange(name));
  }

  async lineCounts(file: string): Promise<Record<number, number>> {
    if (this.run.syntaxError !== undefined) return {};
    return this.occupy('evaluating', () => {
      this.values.dropHandles();
      return this.navigator.lineCounts(file);
    });
  }

  async restart(): Promise<Status> {
    await this.pause();
    const input = new ClientInput(() => this.report());
    const run = await Run.open(this.launch, {
      openHost: () =>
        new LiveHost({
          directory: this.launch.directory,
          write: (stream, text) => this.emitOutput({ stream, text }),
          input: this.launch.input === 'process' ? undefined : () => input.read(),
        }),
      output: (piece) => this.emitOutput(piece),
      sourceAdded: () => this.sourceAdded(),
      progress: () => clock() - this.reportedAt > PROGRESS_INTERVAL && this.report(),
    });
    const catchMode = this.navigator?.catchMode ?? 'uncaught';
    this.run?.machine.host.close();
    Object.assign(this, { run, input, navigator: new Navigator(run, this.table) });
    this.navigator.catchMode = catchMode;
    for (const breakpoint of this.table.all) Object.assign(breakpoint, { hits: new Hits(), watched: undefined });
    this.table.relocate(run.sources);
    if (run.trace?.warning !== undefined) run.log(`${run.trace.warning}\n`);
    this.values.moved();
    this.halt = await this.occupy('moving', () => this.navigator.start());
    if (run.syntaxError !== undefined) this.halt = { reason: 'syntax-error', message: run.syntaxError.message };
    return this.report();
  }

  async pause(): Promise<void> {
    if (this.activity === undefined) return;
    this.run.execution.pauseRequested = true;
    this.run.evaluator.cancelled = true;
    await this.idle;
  }

  async select(change: Partial<Selection>): Promise<Status> {
    const { run } = this;
    const keepsStack = change.id === undefined;
    const selection = { ...run.selection, ...(keepsStack ? {} : { kind: 'thread' as const, frame: 0 }), ...change };
    if (run.registersOf(selection) === undefined) throw new Error(`there is no live ${selection.kind} ${selection.id}`);
    if (selection.frame !== 0 && run.activationAt(selection) === undefined)
      throw new Error(`there is no frame ${selection.frame}`);
    run.selection = selection;
    return this.report();
  }

  async setBreakpoint(spec: BreakpointSpec): Promise<Breakpoint> {
    const { machine, execution, sources, activation } = this.run;
    const target = spec.watch === undefined ? undefined : targetOf(machine, activation, spec.watch);
    if (target?.local !== undefined && target.holder === undefined && signalOf(target.value) === undefined) {
      throw new Error(`${target.name} is never assigned, so it cannot change`);
    }
    if (target !== undefined && target.value === undefined && /.[.[(]/.test(target.name)) {
      throw new Error(`only a variable can be watched; for ${target.name}, give a breakpoint a condition`);
    }
    this.checkCondition(spec.condition);
    const breakpoint = this.table.add(spec, sources, target && { ...target, replays: execution.replays });
    this.breakpointsChanged();
    return viewOf(breakpoint, execution.moment);
  }

  async changeBreakpoint(id: number, change: BreakpointSpec): Promise<Breakpoint> {
    this.checkCondition(change.condition);
    const breakpoint = this.table.change(id, change);
    this.breakpointsChanged();
    return viewOf(breakpoint, this.run.execution.moment);
  }

  async deleteBreakpoint(id: number): Promise<void> {
    this.table.delete(id);
    this.breakpointsChanged();
  }

  async breakpoints(): Promise<Breakpoint[]> {
    return this.table.all.map((breakpoint) => viewOf(breakpoint, this.run.execution.moment));
  }

  async setCatch(mode: CatchMode): Promise<void> {
    this.navigator.catchMode = mode;
  }

  async evaluate(text: string, options: Parameters<Debugger['evaluate']>[1] = {}): Promise<Evaluation> {
    const { run } = this;
    const nothing = { text: '', handle: 0, output: '' };
    let entry: Entry;
    try {
      entry = run.compile(text);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return { ...nothing, outcome: error.incomplete ? 'incomplete' : 'error', text: error.message };
    }
    const attempt = options.look
      ? run.evaluator.look(entry, run.activation)
      : await this.occupy('evaluating', () =>
          run.perform(entry, options.fork === true, () => this.navigator.forgetFuture()),
        );
    if (!options.look) this.report();
    if (attempt === 'would-fork') {
      return {
        ...nothing,
        outcome: attempt,
        text: 'this changes the past, and would drop the future that has been recorded',
      };
    }
    const { result, output } = attempt;
    if (result.kind === 'error')
      return { ...nothing, output, outcome: 'error', text: failureMessage(run.machine, result.raised) };
    if (result.value === VOID) return { ...nothing, output, outcome: 'void' };
    return { ...this.values.view(result.value, entry.language, options.width), output, outcome: 'value' };
  }

  async provideInput(text: string): Promise<void> {
    this.input.provide(text);
  }

  async saveTrace(path: string): Promise<void> {
    await this.occupy('evaluating', async () => saveTrace(this.run, resolve(this.launch.directory ?? '.', path)));
  }

  async close(): Promise<void> {
    await this.pause();
    this.run.machine.host.close();
  }

  private async travel(go: () => Promise<Halt>): Promise<Status> {
    const { syntaxError } = this.run;
    if (syntaxError !== undefined) throw new Error(`${syntaxError.span}: ${syntaxError.message}`);
    try {
      this.halt = await this.occupy('moving', () => {
        this.values.moved();
        this.reportedAt = clock() - PROGRESS_INTERVAL;
        return go();
      });
    } catch (error) {
      if (error instanceof Divergence) this.halt = { reason: 'history-end', message: error.message };
      this.report();
      throw error;
    }
    return this.report();
  }

  private async occupy<T>(activity: 'moving' | 'evaluating', work: () => Promise<T>): Promise<T> {
    if (this.activity !== undefined)
      throw new Error(`${this.activity === 'moving' ? 'the program' : 'an evaluation'} is running; pause it first`);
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

  /** A condition that does not parse is refused now, not when the breakpoint is hit. */
  private checkCondition(condition: string | undefined): void {
    const { machine, sources } = this.run;
    if (!condition || sources.main === undefined || sources.names.length > 1) return;
    try {
      machine.languages[0].parse(new Source('<condition>', condition, sources.main.language), { interactive: true });
    } catch (error) {
      throw error instanceof SourceError ? new Error(`in the condition: ${error.message}`) : error;
    }
  }

  private sourceAdded(): void {
    this.table.relocate(this.run.sources);
    this.breakpointsChanged();
  }

  /** They may change while the program runs. */
  private breakpointsChanged(): void {
    this.version++;
    this.table.revision++;
    this.run.execution.goalsChanged();
  }

  private emitOutput(piece: OutputPiece): void {
    this.run?.execution.timeline.mark('output', this.run.machine.tick);
    this.listener({ kind: 'output', ...piece });
  }

  private report(): Status {
    this.version++;
    this.reportedAt = clock();
    const status = this.currentStatus();
    this.listener({ kind: 'status', status });
    return status;
  }

  private currentStatus(): Status {
    const { run, halt } = this;
    const { machine, execution, selection } = run;
    const { span, value } = currentExpression(run);
    const { outcome, main } = machine.state;
    const thread = outcome === undefined && machine.isolation === undefined ? machine.thread : main;
    if (span !== undefined) run.sources.addUnlisted(span.source);
    const hasEnded = halt.reason === 'ended' || halt.reason === 'syntax-error';
    return {
      state: this.activity === 'moving' ? 'running' : hasEnded ? 'ended' : 'stopped',
      reason: halt.reason,
      message: halt.message,
      place: span && placeOf(span),
      value,
      breakpoint: halt.breakpoint,
      thread: {
        id: thread.id,
        name: thread === main ? 'main' : (threadNames(machine).get(thread.id) ?? `thread ${thread.id}`),
      },
      selection,
      tick: machine.tick,
      lastTick: execution.lastTick,
      exitStatus: run.syntaxError === undefined ? outcome?.status : 1,
      waitsForInput: this.input.isAwaited,
      program: run.sources.main?.name,
      language: machine.languages[0].name,
      isTrace: run.trace !== undefined,
      version: this.version,
    };
  }
}
