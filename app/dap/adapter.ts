// The protocol's end of the adapter: it takes an editor's requests in turn, and answers each from the request table.

import { DebugSession, InitializedEvent, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Debuggee } from './debuggee.ts';
import { checkLaunch } from './launch.ts';
import { CAPABILITIES, REQUESTS } from './requests.ts';
import type { Numbering } from './sources.ts';

/** These must get past an evaluation that does not end. */
const URGENT = new Set(['terminate', 'disconnect']);
const FAILURE_ID = 1;

export class Adapter extends DebugSession {
  private debuggee: Debuggee | undefined;
  private numbering: Numbering = { firstLine: 1, firstColumn: 1 };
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
    if (request.command === 'pause') this.debuggee?.cancelEvaluations();
    if (URGENT.has(request.command)) this.answer(request);
    else this.turn = this.turn.then(() => this.answer(request));
  }

  private async answer(request: DebugProtocol.Request): Promise<void> {
    const response: DebugProtocol.Response = new Response(request);
    try {
      response.body = await this.perform(request.command, request.arguments ?? {});
    } catch (error) {
      const _cause = error instanceof Error ? error.message : String(error);
      const showUser = request.command === 'launch';
      this.sendErrorResponse(response, { id: FAILURE_ID, format: '{_cause}', variables: { _cause }, showUser });
      return;
    }
    this.sendResponse(response);
    // Breakpoints can be checked only against a program, so the editor is asked for them after the launch.
    if (request.command === 'launch') this.sendEvent(new InitializedEvent());
    if (request.command === 'disconnect') await this.shutdown();
  }

  private async perform(command: string, args: Record<string, unknown>): Promise<unknown> {
    switch (command) {
      case 'initialize':
        if (args.pathFormat === 'uri') throw new Error('sources are named by path, not by URI');
        this.numbering = {
          firstLine: args.linesStartAt1 === false ? 0 : 1,
          firstColumn: args.columnsStartAt1 === false ? 0 : 1,
        };
        return CAPABILITIES;
      case 'launch':
        if (this.debuggee !== undefined) throw new Error('a program has been launched already');
        this.debuggee = await Debuggee.open(checkLaunch(args), this.numbering, (event) => this.sendEvent(event));
        return undefined;
      case 'disconnect':
        return undefined;
    }
    if (!Object.hasOwn(REQUESTS, command)) throw new Error(`the request ${command} is not supported`);
    if (this.debuggee === undefined) throw new Error(`${command} needs a program: send launch first`);
    return REQUESTS[command](this.debuggee, args as never);
  }
}
