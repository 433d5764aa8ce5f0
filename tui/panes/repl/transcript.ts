// The program's output up to the present moment, with the user's REPL entries at the points where they were made.

import type { OutputPiece } from '../../../engine/debug/protocol/index.ts';
import { type Line, type Span, span, type Tone } from '../../text/line.ts';

const MOST_ENTRIES = 500;
const LONGEST_LINE = 4000;
const TONES: Readonly<Record<OutputPiece['stream'], Tone>> = { stdout: 'plain', stderr: 'bad', log: 'value' };

export class Transcript {
  private pieces: readonly OutputPiece[] = [];
  /** How much output came before the first of the pieces. */
  private start = 0;
  private entries: { readonly offset: number; readonly lines: readonly Line[] }[] = [];
  private merged: Line[] | undefined;
  /** Where each line that the program wrote starts. */
  private offsets = new Map<number, number>();

  get lines(): readonly Line[] {
    this.merged ??= this.merge();
    return this.merged;
  }

  offsetOf(index: number): number | undefined {
    return index < this.lines.length ? this.offsets.get(index) : undefined;
  }

  /** The report with which the output ends, from the line that names its place. */
  get lastReport(): string | undefined {
    const { stream, text = '' } = this.pieces.at(-1) ?? {};
    const start = stream === 'stderr' ? [...text.matchAll(/^\S.*:\d+:\d+: /gm)].at(-1)?.index : undefined;
    return start === undefined ? undefined : text.slice(start).trimEnd();
  }

  setOutput(pieces: readonly OutputPiece[]): void {
    this.pieces = pieces;
    this.start = pieces[0]?.offset ?? 0;
    this.merged = undefined;
  }

  add(lines: readonly Line[]): void {
    const offset = this.pieces.reduce((end, { text }) => end + text.length, this.start);
    // After a move back or a restart, older entries must not sink below the new one.
    const older = this.entries.slice(-MOST_ENTRIES).map((each) => ({ ...each, offset: Math.min(each.offset, offset) }));
    this.entries = [...older, { offset, lines }];
    this.merged = undefined;
  }

  private merge(): Line[] {
    const lines: Line[] = [];
    let open: Span[] = [];
    let room = LONGEST_LINE;
    const endLine = () => {
      lines.push(open);
      open = [];
      room = LONGEST_LINE;
    };
    this.offsets = new Map();
    const write = (text: string, stream: OutputPiece['stream'], start: number) => {
      const tone = TONES[stream];
      let at = start;
      for (const [index, whole] of text.split('\n').entries()) {
        const part = whole.replace(/\r$/, '');
        if (index > 0) endLine();
        if (open.length === 0 && stream !== 'log' && at < start + text.length) this.offsets.set(lines.length, at);
        at += whole.length + 1;
        if (part !== '' && room > 0) open.push(span(part.length > room ? `${part.slice(0, room)}…` : part, tone));
        room -= part.length;
      }
    };
    let next = 0;
    const writeEntry = () => {
      if (open.length > 0) endLine();
      for (const line of this.entries[next++].lines) lines.push(line);
    };
    let offset = this.start;
    for (const { text, stream } of this.pieces) {
      let written = 0;
      while (next < this.entries.length && this.entries[next].offset < offset + text.length) {
        const upTo = Math.max(written, this.entries[next].offset - offset);
        write(text.slice(written, upTo), stream, offset + written);
        written = upTo;
        writeEntry();
      }
      write(text.slice(written), stream, offset + written);
      offset += text.length;
    }
    while (next < this.entries.length) writeEntry();
    return open.length > 0 ? [...lines, open] : lines;
  }
}
