// The protocol's end of the adapter: it takes an editor's requests in turn, and answers each from the request table.

import { DebugSession, InitializedEvent, ProgressEndEvent, ProgressStartEvent, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { checkArguments } from './arguments.ts';
import { Debuggee } from './debuggee.ts';
import { checkLaunch } from './launch.ts';
import { CAPABILITIES, REQUESTS } from './requests.ts';
import type { Numbering } from './sources.ts';

/** These must get past an evaluation that does not end. */
const URGENT = new Set(['cancel', 'terminate', 'disconnect']);
const FAILURE_ID = 1;
/** The protocol's word for it. */
const CANCELLED = 'cancelled';
/** Milliseconds after which the editor is told of work that it could cancel. */
const PATIENCE = 500;

interface Pending {
  readonly cancellation: AbortController;
  /** It runs the program's code, or replays the run, so it may not end by itself. */
  readonly isOpenEnded: boolean;
}

export class Adapter extends DebugSession {
  private debuggee: Debuggee | undefined;
  private numbering: Numbering = { firstLine: 1, firstColumn: 1 };
  private reportsProgress = false;
  /** By sequence number, the requests that have no answer yet. */
  private readonly pending = new Map<number, Pending>();
  /** The session has one selected frame, so requests that select must not overlap. */
  private turn: Promise<void> = Promise.resolve();

  constructor(private readonly onEnd: () => void) {
    super();
    this.on('error', ({ body }: DebugProtocol.Event) => process.stderr.write(`evaltui dap: ${body}\n`));
  }

  override async shutdown(): Promise<void> {
    await this.debuggee?.close();
    this.onEnd();
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const { command, seq } = request;
    if (typeof command !== 'string' || typeof seq !== 'number') {
      process.stderr.write('evaltui dap: a request needs a command and a sequence number\n');
      return;
    }
    if (command === 'pause') {
      for (const { cancellation, isOpenEnded } of this.pending.values())
        if (isOpenEnded) cancellation.abort(new Error(CANCELLED));
    }
    const isTyped = command === 'evaluate' && (request.arguments?.context ?? 'repl') === 'repl';
    const isOpenEnded = isTyped || command === 'setVariable' || command === 'restartFrame';
    const pending = { cancellation: new AbortController(), isOpenEnded };
    this.pending.set(seq, pending);
    const answer = () => this.answer(request, pending).finally(() => this.pending.delete(seq));
    if (URGENT.has(command)) answer();
    else this.turn = this.turn.then(answer);
  }

  /** Gives the function to call when the work is over. An editor has no Pause button while the program is stopped. */
  private offerCancelling({ seq, command, arguments: args }: DebugProtocol.Request): () => void {
    let isOffered = false;
    const timer = setTimeout(() => {
      const title = typeof args?.expression === 'string' ? args.expression : command;
      const event: DebugProtocol.ProgressStartEvent = new ProgressStartEvent(String(seq), title);
      Object.assign(event.body, { requestId: seq, cancellable: true });
      this.sendEvent(event);
      isOffered = true;
    }, PATIENCE);
    return () => {
      clearTimeout(timer);
      if (isOffered) this.sendEvent(new ProgressEndEvent(String(seq)));
    };
  }

  private async answer(request: DebugProtocol.Request, { cancellation, isOpenEnded }: Pending): Promise<void> {
    const { signal } = cancellation;
    const response: DebugProtocol.Response = new Response(request);
    const onDone = isOpenEnded && this.reportsProgress ? this.offerCancelling(request) : undefined;
    try {
      signal.throwIfAborted();
      const args = checkArguments(request.command, request.arguments);
      response.body = await this.perform(request.command, args, signal);
    } catch (error) {
      const _cause = signal.aborted ? CANCELLED : error instanceof Error ? error.message : String(error);
      const showUser = request.command === 'launch';
      this.sendErrorResponse(response, { id: FAILURE_ID, format: '{_cause}', variables: { _cause }, showUser });
      return;
    } finally {
      onDone?.();
    }
    this.sendResponse(response);
    // Breakpoints can be checked only against a program, so the editor is asked for them after the launch.
    if (request.command === 'launch') this.sendEvent(new InitializedEvent());
    if (request.command === 'disconnect') await this.shutdown();
  }

  private async perform(command: string, args: Record<string, unknown>, signal: AbortSignal): Promise<unknown> {
    switch (command) {
      case 'initialize':
        if (args.pathFormat === 'uri') throw new Error('sources are named by path, not by URI');
        this.numbering = {
          firstLine: args.linesStartAt1 === false ? 0 : 1,
          firstColumn: args.columnsStartAt1 === false ? 0 : 1,
        };
        this.reportsProgress = args.supportsProgressReporting === true;
        return CAPABILITIES;
      case 'launch':
        if (this.debuggee !== undefined) throw new Error('a program has been launched already');
        this.debuggee = await Debuggee.open(checkLaunch(args), this.numbering, (event) => this.sendEvent(event));
        return undefined;
      case 'cancel':
        this.pending.get(Number(args.requestId ?? args.progressId))?.cancellation.abort(new Error(CANCELLED));
        return undefined;
      case 'disconnect':
        return undefined;
    }
    if (!Object.hasOwn(REQUESTS, command)) throw new Error(`the request ${command} is not supported`);
    if (this.debuggee === undefined) throw new Error(`${command} needs a program: send launch first`);
    await this.debuggee.announced;
    return REQUESTS[command](this.debuggee, args as never, signal);
  }
}
