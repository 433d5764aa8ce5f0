// Owns the real terminal: the alternate screen, raw input and the mouse. It puts everything back on every way out,
// and writes only the rows that differ from what is there.

import { writeSync } from 'node:fs';
import { constants } from 'node:os';
import { PLATFORM } from '../../engine/host/platform.ts';
import type { Point, Size } from '../geometry.ts';
import { type Input, InputDecoder } from './input.ts';

export interface TerminalListener {
  input(input: Input): void;
  resized(): void;
  /** A signal or a hang-up asks the program to end with this status. */
  ended(status: number): void;
  programCatches(signal: NodeJS.Signals): boolean;
}

// The alternate screen, mouse buttons and drags in the SGR encoding, bracketed paste; and no wrapping at the margin.
const ENTER = '\x1b[?1049h\x1b[?1002h\x1b[?1006h\x1b[?2004h\x1b[?7l\x1b[?25l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?2004l\x1b[?1006l\x1b[?1002l\x1b[?25h\x1b[?1049l';
const ASK_BACKGROUND = '\x1b]11;?\x07';
const BEGIN_FRAME = '\x1b[?2026h\x1b[?25l';
const END_FRAME = '\x1b[?2026l';
const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT'] as const;

export class Terminal {
  private isEntered = false;
  private isLent = false;
  private shown: readonly string[] = [];
  private frame: { rows: readonly string[]; caret: Point | undefined } = { rows: [], caret: undefined };
  private readonly undo: (() => void)[] = [];

  get size(): Size {
    return { width: process.stdout.columns || 80, height: process.stdout.rows || 24 };
  }

  open(listener: TerminalListener): void {
    const decoder = new InputDecoder((input) => listener.input(input));
    const hangUp = () => listener.ended(128 + constants.signals.SIGHUP);
    this.enter();
    process.stdin.setEncoding('utf8');
    this.listen(process.stdin, 'data', (text: string) => decoder.feed(text));
    this.listen(process.stdin, 'end', hangUp);
    this.listen(process.stdin, 'error', hangUp);
    this.listen(process.stdout, 'error', hangUp);
    this.listen(process.stdout, 'resize', () => {
      this.shown = [];
      listener.resized();
    });
    this.listen(process, 'exit', () => this.leave());
    this.listen(process, 'uncaughtExceptionMonitor', () => this.leave());
    this.listen(process, 'SIGTSTP', this.stopped);
    for (const signal of ENDING_SIGNALS) {
      this.listen(process, signal, () => {
        const isForBorrower = this.isLent && (signal === 'SIGINT' || signal === 'SIGQUIT');
        if (!isForBorrower && !listener.programCatches(signal)) listener.ended(128 + constants.signals[signal]);
      });
    }
  }

  close(): void {
    this.leave();
    for (const undo of this.undo.splice(0)) undo();
  }

  /** The answer, if the terminal gives one, arrives as input. */
  askForBackground(): void {
    process.stdout.write(ASK_BACKGROUND);
  }

  /** Puts text on the clipboard, if the terminal allows that (OSC 52). */
  copy(text: string): void {
    process.stdout.write(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`);
  }

  paint(rows: readonly string[], caret: Point | undefined): void {
    const caretMoved = caret?.x !== this.frame.caret?.x || caret?.y !== this.frame.caret?.y;
    this.frame = { rows, caret };
    if (!this.isEntered) return;
    let output = this.shown.length === 0 ? '\x1b[2J' : '';
    for (const [y, row] of rows.entries()) if (row !== this.shown[y]) output += `\x1b[${y + 1}H${row}`;
    this.shown = rows;
    if (output === '' && !caretMoved) return;
    if (caret) output += `\x1b[${caret.y + 1};${caret.x + 1}H\x1b[?25h`;
    process.stdout.write(BEGIN_FRAME + output + END_FRAME);
  }

  repaint(): void {
    this.shown = [];
    this.paint(this.frame.rows, this.frame.caret);
  }

  /** Hands the terminal, as it was found, to another program. */
  async lend<T>(borrower: () => Promise<T>): Promise<T> {
    this.leave();
    this.isLent = true;
    try {
      return await borrower();
    } finally {
      this.isLent = false;
      if (this.undo.length > 0) this.enter();
    }
  }

  /** Stops the whole job, as Ctrl-Z does outside raw mode, and returns when the shell resumes it. */
  suspend(pid = 0): void {
    if (!PLATFORM.delivers('SIGTSTP')) throw new Error('this system cannot suspend a program');
    this.leave();
    process.off('SIGTSTP', this.stopped);
    process.kill(pid, 'SIGTSTP');
    process.on('SIGTSTP', this.stopped);
    if (this.isLent) return;
    this.enter();
    // The window may have changed its size meanwhile, and a stopped job is not told.
    process.kill(process.pid, 'SIGWINCH');
  }

  private readonly stopped = () => this.suspend(process.pid);

  private enter(): void {
    this.isEntered = true;
    process.stdin.setRawMode(true);
    process.stdin.resume();
    process.stdout.write(ENTER);
    this.repaint();
  }

  private leave(): void {
    if (!this.isEntered) return;
    this.isEntered = false;
    try {
      writeSync(process.stdout.fd, LEAVE);
      process.stdin.setRawMode(false);
    } catch {
      // After a hang-up there is no terminal left to restore.
    }
    process.stdin.pause();
  }

  private listen(emitter: NodeJS.EventEmitter, event: string, handler: (text: string) => void): void {
    emitter.on(event, handler);
    this.undo.push(() => emitter.off(event, handler));
  }
}
