// Threads and their stacks. A frame's id stands for a selection in the session, until the program moves.

import { basename } from 'node:path';
import { Handles } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger, LanguageName, Selection, StackRow, Status } from '../../engine/debug/protocol/index.ts';
import type { Sources } from './sources.ts';

const MOST_FRAMES = 1000;
const ENDED_STATES = new Set(['done', 'failed', 'terminated']);

export interface Frame {
  readonly selection: Selection;
  readonly language: LanguageName;
}

export class Frames {
  private readonly handles = new Handles<Frame>();

  constructor(
    private readonly session: Debugger,
    private readonly sources: Sources,
  ) {}

  forget(): void {
    this.handles.reset();
  }

  /** Without an id, the newest frame of the thread that stopped. */
  async find(frameId: number | undefined): Promise<Frame> {
    if (frameId === undefined || frameId === 0) {
      const { thread, language } = await this.session.status();
      return { selection: { kind: 'thread', id: thread.id, frame: 0 }, language };
    }
    const frame = this.handles.get(frameId);
    if (frame === undefined) throw new Error(`there is no frame ${frameId} at this stop`);
    return frame;
  }

  async threads(): Promise<DebugProtocol.Thread[]> {
    const [threads, status] = await Promise.all([this.session.threads(), this.session.status()]);
    return threads
      .filter(({ id, state }) => id === status.thread.id || (id > 0 && !ENDED_STATES.has(state)))
      .map(({ id, name, detail }) => ({ id, name: detail ? `${name} (${detail})` : name }));
  }

  async stackTrace({
    threadId,
    startFrame = 0,
    levels,
  }: DebugProtocol.StackTraceArguments): Promise<DebugProtocol.StackTraceResponse['body']> {
    const status = await this.session.select({ kind: 'thread', id: threadId, frame: 0 });
    const rows = await this.session.stack({ most: MOST_FRAMES });
    if (rows.length === 0 && status.state === 'ended')
      return { stackFrames: startFrame > 0 ? [] : [await this.describeEnd(status)], totalFrames: 1 };
    const stackFrames: DebugProtocol.StackFrame[] = [];
    for (const row of rows.slice(startFrame, levels ? startFrame + levels : undefined))
      stackFrames.push(await this.describe(threadId, row));
    return { stackFrames, totalFrames: rows.length };
  }

  /** Given no frame at all, VS Code goes on asking about the last one that it had. */
  private async describeEnd({ message, program, selection, language }: Status): Promise<DebugProtocol.StackFrame> {
    const { source, lines } = await this.sources.describe(program ?? '');
    const line = this.sources.editorLine(lines.length);
    const column = lines[lines.length - 1].length + this.sources.numbering.firstColumn;
    return { id: this.handles.create({ selection, language }), name: message, source, line, column };
  }

  private async describe(threadId: number, row: StackRow): Promise<DebugProtocol.StackFrame> {
    const selection: Selection = { kind: 'thread', id: threadId, frame: row.index };
    if ('folded' in row) {
      const id = this.handles.create({ selection, language: (await this.session.status()).language });
      return { id, name: `${row.folded} more frames`, line: 0, column: 0, presentationHint: 'label' };
    }
    const { language } = await this.sources.describe(row.place.file);
    const { usedAt } = row.place;
    const remarks = [
      usedAt && `in the macro used at ${basename(usedAt.file)}:${usedAt.line}`,
      row.tailCalledFrom && `by tail calls from ${row.tailCalledFrom}`,
    ].filter(Boolean);
    return {
      id: this.handles.create({ selection, language }),
      name: remarks.length === 0 ? row.name : `${row.name} (${remarks.join(', ')})`,
      ...(await this.sources.locate(row.place)),
    };
  }
}
