// A directory of programs and a state home for one terminal test, removed with its terminals when the test ends.

import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { ExecutionContext } from 'ava';
import { EXAMPLES, SCREENS } from '../support/command.ts';
import { type TerminalOptions, TestTerminal } from '../support/terminal.ts';

export const SIZES = [
  { columns: 80, rows: 24 },
  { columns: 200, rows: 60 },
] as const;

export const WIDE = SIZES[1];
export const without = (text: string) => (screen: string) => !screen.includes(text);
/** The arrow in the Source pane's gutter. */
export const atLine = (line: number) => new RegExp(`^[│|].[▶▷>] *${line} `, 'm');

export class Sandbox {
  readonly directory = mkdtempSync(join(tmpdir(), 'evaltui screen '));
  readonly stateHome = join(this.directory, 'state');
  private readonly terminals: TestTerminal[] = [];

  constructor(t: ExecutionContext) {
    for (const folder of [EXAMPLES, SCREENS]) cpSync(folder, this.directory, { recursive: true });
    t.teardown(async () => {
      for (const terminal of this.terminals) terminal.kill('SIGKILL');
      await Promise.all(this.terminals.map(({ exited }) => exited));
      rmSync(this.directory, { recursive: true });
    });
    // A wait that is not met throws, so a test may consist of waits alone.
    t.pass();
  }

  write(name: string, text: string): string {
    writeFileSync(join(this.directory, name), text);
    return name;
  }

  start(args: readonly string[], options: Partial<TerminalOptions> = {}): TestTerminal {
    const terminal = new TestTerminal(args, { cwd: this.directory, stateHome: this.stateHome, ...options });
    this.terminals.push(terminal);
    return terminal;
  }

  /** Resolves at the first frame. */
  async open(file: string, options: Partial<TerminalOptions> = {}): Promise<TestTerminal> {
    const terminal = this.start([file], options);
    await terminal.shows('1 Source', basename(file).slice(0, 12));
    return terminal;
  }
}
