// A launched program. It moves the session, and tells the editor of output, stops and the end as events.

import {
  BreakpointEvent,
  ContinuedEvent,
  ExitedEvent,
  OutputEvent,
  StoppedEvent,
  TerminatedEvent,
} from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { CommandResult } from '../../engine/debug/commands/index.ts';
import type {
  DebugEvent,
  Debugger,
  Evaluation,
  Motion,
  Status,
  StopReason,
  Target,
} from '../../engine/debug/protocol/index.ts';
import { openWorkerSession } from '../../engine/debug/worker/worker-client.ts';
import { Breakpoints } from './breakpoints.ts';
import { DebugConsole } from './console.ts';
import { type Frame, Frames } from './frames.ts';
import type { Configuration } from './launch.ts';
import { type Numbering, Sources } from './sources.ts';
import { Variables } from './variables.ts';
import { Watches } from './watches.ts';

type Send = (event: DebugProtocol.Event) => void;

interface Arrival {
  readonly reason?: string;
  /** Whether the program's end is a stop like any other; by default the launch decides. */
  readonly staysAtEnd?: boolean;
}

/** What the user types in the debug console to end the program's input. */
const END_OF_INPUT = '^D';
const MAIN_THREAD = 1;

const REASONS: Readonly<Record<StopReason, string>> = {
  entry: 'entry',
  step: 'step',
  breakpoint: 'breakpoint',
  watch: 'data breakpoint',
  error: 'exception',
  deadlock: 'exception',
  'syntax-error': 'exception',
  pause: 'pause',
  'history-start': 'entry',
  'history-end': 'step',
  goto: 'goto',
  ended: 'end',
};

export class Debuggee {
  readonly sources: Sources;
  readonly breakpoints: Breakpoints;
  readonly frames: Frames;
  readonly variables: Variables;
  readonly watches: Watches;
  readonly console: DebugConsole;
  /** A request that has moved the program is answered before its stop is announced. The next one waits for that. */
  announced: Promise<void> = Promise.resolve();
  private state: 'configuring' | 'running' | 'stopped' | 'over' = 'configuring';
  private waitsForInput = false;
  /** While a command runs, it hears what the program does. */
  private onStatus: ((status: Status) => void) | undefined;
  /** An entry that would change the past. Sending it again is the user's consent. */
  private refused: string | undefined;

  private constructor(
    readonly session: Debugger,
    private readonly configuration: Configuration,
    numbering: Numbering,
    private readonly send: Send,
  ) {
    this.sources = new Sources(session, configuration.launch.directory, numbering);
    this.breakpoints = new Breakpoints(session, this.sources);
    this.frames = new Frames(session, this.sources);
    this.variables = new Variables(session);
    this.watches = new Watches(session, this.breakpoints);
    this.console = new DebugConsole(session, this.sources, send);
  }

  static async open(configuration: Configuration, numbering: Numbering, send: Send): Promise<Debuggee> {
    let debuggee: Debuggee | undefined;
    const session = await openWorkerSession(configuration.launch, (event: DebugEvent) => {
      if (event.kind === 'status') debuggee?.noteStatus(event.status);
      else send(new OutputEvent(event.text, event.stream === 'log' ? 'console' : event.stream));
    });
    const { reason, message, place } = await session.status();
    if (reason === 'syntax-error') {
      await session.close();
      throw new Error(place === undefined ? message : `${place.file}:${place.line}:${place.column}: ${message}`);
    }
    debuggee = new Debuggee(session, configuration, numbering, send);
    return debuggee;
  }

  /** The editor has sent its breakpoints. */
  async begin(): Promise<void> {
    if (this.state !== 'configuring') return;
    const { session, configuration } = this;
    if (configuration.noDebug) {
      await session.setCatch('none');
      for (const { id } of await session.breakpoints()) await session.changeBreakpoint(id, { enabled: false });
    }
    this.follow(configuration.stopOnEntry && !configuration.noDebug ? session.status() : session.begin());
  }

  /** Resolves once the program is on its way. */
  async move(motion: Motion, direction: 'forward' | 'backward', threadId?: number): Promise<void> {
    this.requireStop();
    const status = await this.session.status();
    if (motion !== 'continue')
      await this.session.select({ kind: 'thread', id: threadId ?? status.thread.id, frame: 0 });
    const isAtEnd = (status.reason === 'deadlock' || status.reason === 'ended') && direction === 'forward';
    if (isAtEnd) this.follow(Promise.resolve({ ...status, reason: 'ended' }), { staysAtEnd: false });
    else this.follow(this.session.move(motion, direction));
  }

  async restartFrame(frame: Frame, signal: AbortSignal): Promise<void> {
    this.requireStop();
    await this.session.select(frame.selection);
    const status = await this.untilCancelled(signal, () => this.session.restartFrame());
    this.announced = this.follow(Promise.resolve(status), { reason: 'restart' });
  }

  /** Gives the command's text. One that has set the program running gives none, and its stop is announced as any is. */
  async obey(command: string, signal: AbortSignal): Promise<string> {
    this.requireStop();
    let wasBusy = false;
    const running = new Promise<undefined>((resolve) => {
      this.onStatus = ({ state }) => {
        wasBusy = true;
        if (state === 'running') resolve(undefined);
      };
    });
    const done = this.untilCancelled(signal, () => this.console.run(command, signal));
    try {
      const result = await Promise.race([done, running]);
      if (result === undefined) {
        const report = ({ text, status }: CommandResult) => {
          this.send(new OutputEvent(`${text}\n`));
          return status ?? this.session.status();
        };
        this.followUnasked(done.then(report));
      } else if (result.status !== undefined) this.announced = this.followUnasked(Promise.resolve(result.status));
      else for (const each of await this.breakpoints.deleted()) this.send(new BreakpointEvent('removed', each));
      return result?.text ?? '';
    } catch (error) {
      // A motion that fails has made the editor's references stale all the same.
      if (wasBusy) this.announced = this.followUnasked(this.session.status());
      throw error;
    } finally {
      this.onStatus = undefined;
    }
  }

  /** With `look`, whatever the text changes is undone. With a target, its value is stored there. */
  async evaluate(
    frame: Frame,
    text: string,
    signal: AbortSignal,
    { look = false, width, target }: { look?: boolean; width?: number; target?: Target } = {},
  ): Promise<Evaluation> {
    const { session } = this;
    await session.select(frame.selection);
    const request = JSON.stringify([text, target]);
    const options = { look, width, fork: request === this.refused };
    const perform = () => (target ? session.assign(target, text, options) : session.evaluate(text, options));
    const result = await (look ? perform() : this.untilCancelled(signal, perform));
    if (!look) this.refused = result.outcome === 'would-fork' ? request : undefined;
    if (!look && result.output) this.send(new OutputEvent(result.output, 'stdout'));
    if (result.outcome === 'would-fork') throw new Error(`${result.text}; repeat it to go ahead`);
    if (result.outcome === 'error' || result.outcome === 'incomplete') throw new Error(result.text);
    return result;
  }

  /** Whether the program was waiting for the line, and took it. */
  async offerInput(line: string): Promise<boolean> {
    if (!this.waitsForInput || this.state !== 'running') return false;
    this.waitsForInput = false;
    await this.session.provideInput(line === END_OF_INPUT ? '' : `${line}\n`);
    return true;
  }

  async terminate(): Promise<void> {
    if (this.state !== 'over') setImmediate(() => this.send(new TerminatedEvent()));
    await this.close();
  }

  close(): Promise<void> {
    this.state = 'over';
    return this.session.close();
  }

  private noteStatus(status: Status): void {
    const { waitsForInput } = status;
    this.onStatus?.(status);
    if (waitsForInput && !this.waitsForInput)
      this.send(new OutputEvent(`The program waits for input: type a line, or ${END_OF_INPUT} to end it.\n`));
    this.waitsForInput = waitsForInput;
  }

  private requireStop(): void {
    if (this.state === 'running') throw new Error('the program is running; pause it first');
    if (this.state === 'over') throw new Error('the program has ended');
  }

  private async untilCancelled<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    // If the session has gone, the work reports it.
    const pause = () => this.session.pause().catch(() => undefined);
    signal.addEventListener('abort', pause);
    return work().finally(() => signal.removeEventListener('abort', pause));
  }

  /** A motion that the editor has not asked for, and so has to be told of. */
  private followUnasked(movement: Promise<Status>): Promise<void> {
    this.send(new ContinuedEvent(MAIN_THREAD, true));
    return this.follow(movement, { staysAtEnd: true });
  }

  private follow(movement: Promise<Status>, arrival: Arrival = {}): Promise<void> {
    this.state = 'running';
    this.frames.forget();
    this.variables.forget();
    this.watches.forget();
    const complain = ({ message }: Error): void => {
      if (this.state !== 'over') this.send(new OutputEvent(`${message}\n`, 'important'));
    };
    return movement
      .catch((error) => {
        complain(error);
        return this.session.status();
      })
      .then((status) => this.announce(status, arrival))
      .catch((error) => {
        complain(error);
        return this.terminate();
      });
  }

  private async announce(status: Status, arrival: Arrival): Promise<void> {
    const { reason, message, thread, selection, breakpoint, exitStatus } = status;
    const { noDebug, stopOnEnd } = this.configuration;
    // The answer to the request that moved the program has to go out first.
    await new Promise(setImmediate);
    for (const each of await this.breakpoints.settled()) this.send(new BreakpointEvent('changed', each));
    const hit = breakpoint && (await this.session.breakpoints()).find(({ id }) => id === breakpoint);
    if (this.state === 'over') return;
    if (
      noDebug ? reason === 'ended' || reason === 'deadlock' : reason === 'ended' && !(arrival.staysAtEnd ?? stopOnEnd)
    ) {
      this.state = 'over';
      this.send(new ExitedEvent(exitStatus ?? 0));
      this.send(new TerminatedEvent());
      return;
    }
    this.state = 'stopped';
    const event: DebugProtocol.StoppedEvent = new StoppedEvent(
      arrival.reason ?? (hit && hit.function !== undefined ? 'function breakpoint' : REASONS[reason]),
      selection.kind === 'thread' ? selection.id : thread.id,
      REASONS[reason] === 'exception' ? message : undefined,
    );
    const description = message.split('\n')[0];
    Object.assign(event.body, { description, allThreadsStopped: true, hitBreakpointIds: hit ? [hit.id] : undefined });
    this.send(event);
  }
}
