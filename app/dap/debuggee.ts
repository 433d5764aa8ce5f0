// A launched program. It moves the session, and tells the editor of output, stops and the end as events.

import { BreakpointEvent, ExitedEvent, OutputEvent, StoppedEvent, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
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
import { type Frame, Frames } from './frames.ts';
import type { Configuration } from './launch.ts';
import { type Numbering, Sources } from './sources.ts';
import { Variables } from './variables.ts';

type Send = (event: DebugProtocol.Event) => void;

/** What the user types in the debug console to end the program's input. */
const END_OF_INPUT = '^D';

const REASONS: Readonly<Record<Exclude<StopReason, 'ended'>, string>> = {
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
};

export class Debuggee {
  readonly sources: Sources;
  readonly breakpoints: Breakpoints;
  readonly frames: Frames;
  readonly variables: Variables;
  private isEvaluating = false;
  /** A pause is waiting for its turn. */
  private isPausing = false;
  private state: 'configuring' | 'running' | 'stopped' | 'over' = 'configuring';
  private waitsForInput = false;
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
  }

  static async open(configuration: Configuration, numbering: Numbering, send: Send): Promise<Debuggee> {
    let debuggee: Debuggee | undefined;
    const session = await openWorkerSession(configuration.launch, (event: DebugEvent) => {
      if (event.kind === 'status') debuggee?.noteInput(event.status);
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
    if (this.state === 'running') throw new Error('the program is running; pause it first');
    if (this.state === 'over') throw new Error('the program has ended');
    const status = await this.session.status();
    if (motion !== 'continue')
      await this.session.select({ kind: 'thread', id: threadId ?? status.thread.id, frame: 0 });
    const isStuck = status.reason === 'deadlock' && direction === 'forward';
    this.follow(isStuck ? Promise.resolve({ ...status, reason: 'ended' }) : this.session.move(motion, direction));
  }

  /** Clears the way for a pause, which an evaluation ahead of it might hold up for ever. */
  cancelEvaluations(): void {
    this.isPausing = true;
    // If the session has gone, the evaluation reports it.
    if (this.isEvaluating) this.session.pause().catch(() => undefined);
  }

  pause(): Promise<void> {
    this.isPausing = false;
    return this.session.pause();
  }

  /** With `look`, whatever the text changes is undone. With a target, its value is stored there. */
  async evaluate(frame: Frame, text: string, look: boolean, target?: Target): Promise<Evaluation> {
    await this.session.select(frame.selection);
    if (this.isPausing && !look) throw new Error('cancelled');
    this.isEvaluating = true;
    const request = JSON.stringify([text, target]);
    const options = { look, fork: request === this.refused };
    const answer = target ? this.session.assign(target, text, options) : this.session.evaluate(text, options);
    const result = await answer.finally(() => {
      this.isEvaluating = false;
    });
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

  private noteInput({ waitsForInput }: Status): void {
    if (waitsForInput && !this.waitsForInput)
      this.send(new OutputEvent(`The program waits for input: type a line, or ${END_OF_INPUT} to end it.\n`));
    this.waitsForInput = waitsForInput;
  }

  private follow(movement: Promise<Status>): void {
    this.state = 'running';
    this.frames.forget();
    this.variables.forget();
    const complain = ({ message }: Error): void => {
      if (this.state !== 'over') this.send(new OutputEvent(`${message}\n`, 'important'));
    };
    movement
      .catch((error) => {
        complain(error);
        return this.session.status();
      })
      .then((status) => this.announce(status))
      .catch((error) => {
        complain(error);
        return this.terminate();
      });
  }

  private async announce({ reason, message, thread, breakpoint, exitStatus }: Status): Promise<void> {
    // The answer to the request that moved the program has to go out first.
    await new Promise(setImmediate);
    for (const each of await this.breakpoints.settled()) this.send(new BreakpointEvent('changed', each));
    const hit = breakpoint && (await this.session.breakpoints()).find(({ id }) => id === breakpoint);
    if (this.state === 'over') return;
    if (reason === 'ended' || (reason === 'deadlock' && this.configuration.noDebug)) {
      this.state = 'over';
      this.send(new ExitedEvent(exitStatus ?? 0));
      this.send(new TerminatedEvent());
      return;
    }
    this.state = 'stopped';
    const event: DebugProtocol.StoppedEvent = new StoppedEvent(
      hit && hit.function !== undefined ? 'function breakpoint' : REASONS[reason],
      thread.id,
      REASONS[reason] === 'exception' ? message : undefined,
    );
    const description = message.split('\n')[0];
    Object.assign(event.body, { description, allThreadsStopped: true, hitBreakpointIds: hit ? [hit.id] : undefined });
    this.send(event);
  }
}
