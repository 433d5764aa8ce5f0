// Drives the built command through a pseudo-terminal, and reads its screen from a headless terminal emulator.
// Every test waits for what is on the screen, never for a fixed time.

import { setTimeout as sleep } from 'node:timers/promises';
import xterm, { type IBufferCell } from '@xterm/headless';
import { type IPty, spawn } from 'node-pty';
import { EVALTUI } from './command.ts';

const PATIENCE_MS = 60_000;

export interface TerminalOptions {
  readonly columns?: number;
  readonly rows?: number;
  readonly cwd?: string;
  /** Where the debugger keeps what it remembers. It is required so that no run touches the user's own. */
  readonly stateHome: string;
  readonly env?: Readonly<Record<string, string>>;
  /** What to run in place of the built command. */
  readonly program?: string;
}

export type Expectation = string | RegExp | ((screen: string) => boolean);

// biome-ignore format: a table
const KEYS: Readonly<Record<string, string>> = {
  Enter: '\r', Tab: '\t', Backspace: '\x7f', Space: ' ', Up: '\x1b[A', Down: '\x1b[B', Right: '\x1b[C', Left: '\x1b[D',
  Home: '\x1b[H', End: '\x1b[F', PgUp: '\x1b[5~', PgDn: '\x1b[6~', Delete: '\x1b[3~', Esc: '\x1b', F5: '\x1b[15~',
  F9: '\x1b[20~', F10: '\x1b[21~', F11: '\x1b[23~', 'Shift-F11': '\x1b[23;2~', 'Alt-Enter': '\x1b\r',
};

function bytesOf(key: string): string {
  const control = /^Ctrl-([A-Z])$/.exec(key);
  return control ? String.fromCharCode(control[1].charCodeAt(0) - 64) : (KEYS[key] ?? key);
}

export class TestTerminal {
  readonly emulator: xterm.Terminal;
  /** Everything that the program has written. */
  written = '';
  /** Resolves to the exit status, once the screen shows the last of the output. */
  readonly exited: Promise<number>;
  private readonly pty: IPty;
  private readonly watchers = new Set<() => void>();
  private hasExited = false;

  constructor(args: readonly string[], { columns = 80, rows = 24, cwd, stateHome, env, program }: TerminalOptions) {
    this.emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    this.pty = spawn(program ?? process.execPath, program ? [...args] : [EVALTUI, ...args], {
      name: 'xterm-256color',
      cols: columns,
      rows,
      cwd,
      env: { PATH: process.env.PATH, LANG: 'C.UTF-8', XDG_STATE_HOME: stateHome, ...env },
    });
    this.pty.onData((data) => {
      this.written += data;
      this.emulator.write(data, () => this.notify());
    });
    this.exited = new Promise((resolve) => {
      this.pty.onExit(({ exitCode, signal }) =>
        this.emulator.write('', () => {
          this.hasExited = true;
          this.notify();
          resolve(signal ? 128 + signal : exitCode);
        }),
      );
    });
  }

  get lines(): string[] {
    const { active } = this.emulator.buffer;
    return Array.from(
      { length: this.emulator.rows },
      (_, y) => active.getLine(active.baseY + y)?.translateToString(true) ?? '',
    );
  }

  get text(): string {
    return this.lines.join('\n');
  }

  /** Whether the terminal is as a shell expects it. */
  get isRestored(): boolean {
    const { buffer, modes } = this.emulator;
    const showsCursor = this.written.lastIndexOf('\x1b[?25h') >= this.written.lastIndexOf('\x1b[?25l');
    const hasUsualModes = modes.mouseTrackingMode === 'none' && !modes.bracketedPasteMode && modes.wraparoundMode;
    return buffer.active.type === 'normal' && hasUsualModes && showsCursor;
  }

  cells(y: number): IBufferCell[] {
    const { active } = this.emulator.buffer;
    const line = active.getLine(active.baseY + y);
    return Array.from({ length: this.emulator.cols }, (_, x) => line?.getCell(x)).filter((cell) => cell !== undefined);
  }

  /** Where a text first appears, counted from 0. */
  find(text: string): { x: number; y: number } {
    const y = this.lines.findIndex((line) => line.includes(text));
    if (y < 0) throw new Error(`"${text}" is not on the screen:\n${this.text}`);
    return { x: this.lines[y].indexOf(text), y };
  }

  /** Keys by name, such as `Enter` or `Ctrl-C`; anything else is typed as it is. */
  press(...keys: string[]): this {
    this.pty.write(keys.map(bytesOf).join(''));
    return this;
  }

  command(line: string): this {
    return this.press(':', line, 'Enter');
  }

  paste(text: string): this {
    return this.press(`\x1b[200~${text}\x1b[201~`);
  }

  click({ x, y }: { x: number; y: number }): this {
    return this.press(`\x1b[<0;${x + 1};${y + 1}M\x1b[<0;${x + 1};${y + 1}m`);
  }

  drag(from: { x: number; y: number }, to: { x: number; y: number }): this {
    const at = `${to.x + 1};${to.y + 1}`;
    return this.press(`\x1b[<0;${from.x + 1};${from.y + 1}M\x1b[<32;${at}M\x1b[<0;${at}m`);
  }

  wheelDown({ x, y }: { x: number; y: number }): this {
    return this.press(`\x1b[<65;${x + 1};${y + 1}M`);
  }

  resize(columns: number, rows: number): this {
    this.emulator.resize(columns, rows);
    this.pty.resize(columns, rows);
    return this;
  }

  kill(signal: NodeJS.Signals): void {
    if (!this.hasExited) this.pty.kill(signal);
  }

  /** Resolves once a whole frame meets all expectations. */
  shows(...expectations: Expectation[]): Promise<void> {
    const isMet = (expected: Expectation, screen: string) =>
      typeof expected === 'string'
        ? screen.includes(expected)
        : expected instanceof RegExp
          ? expected.test(screen)
          : expected(screen);
    return new Promise((resolve, reject) => {
      const finish = (isGood: boolean) => {
        clearTimeout(timer);
        this.watchers.delete(check);
        const missing = expectations.filter((expected) => !isMet(expected, this.text));
        if (isGood) resolve();
        else reject(new Error(`the screen never showed ${missing.join(' and ')}:\n${this.text}`));
      };
      const check = () => {
        const { text } = this;
        const isGood = !this.emulator.modes.synchronizedOutputMode && expectations.every((each) => isMet(each, text));
        if (isGood || this.hasExited) finish(isGood);
      };
      const timer = setTimeout(() => finish(false), Number(process.env.TERMINAL_PATIENCE_MS ?? PATIENCE_MS));
      this.watchers.add(check);
      check();
    });
  }

  /** For making pictures; a test waits with `shows`. Resolves once nothing has been written for so long. */
  async settles(milliseconds: number): Promise<void> {
    for (let seen = -1; seen !== this.written.length; await sleep(milliseconds)) seen = this.written.length;
  }

  private notify(): void {
    for (const watcher of this.watchers) watcher();
  }
}
