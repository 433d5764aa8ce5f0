// Decodes what a terminal sends into keys, pastes and mouse reports. Ink's own decoder cannot tell function keys
// apart, merges keys that arrive together, and passes pastes and mouse reports on as text.

import type { Point } from '../geometry.ts';
import type { Background } from '../text/theme.ts';

export interface MouseInput extends Point {
  readonly kind: 'mouse';
  readonly action: 'press' | 'right-press' | 'drag' | 'wheel-up' | 'wheel-down';
}

export type Input =
  /** Named as in the command tables: `a`, `Space`, `Ctrl-R`, `Shift-F11`. A key that types something has `text`. */
  | { readonly kind: 'key'; readonly name: string; readonly text?: string }
  | { readonly kind: 'paste'; readonly text: string }
  | { readonly kind: 'background'; readonly background: Background }
  | MouseInput;

const ESC = '\x1b';
const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;
/** How long the rest of an escape sequence may take before Esc counts as a key. */
const ESCAPE_WAIT_MS = 30;
const SEQUENCE_WAIT_MS = 500;

// These follow the escape character. The first two break ECMA-48's grammar, so they are tried before it.
const LINUX_FUNCTION_KEY = /^\[\[([ -~])/;
const RXVT_KEY = /^\[(\d+)([$^@])/;
/** From a terminal that lacks the newer kind of mouse report: three characters, each a number plus 32. */
const OLD_MOUSE_REPORT = /^\[M(.)(.)(.)/s;
const CONTROL_SEQUENCE = /^(\[(?![[M])[0-?]*[ -/]*|O[\d;]*)([@-~])/;
const CONTROL_STRING = new RegExp(`^([\\]P_^X][^\x07${ESC}]*)(?:\x07|${ESC}\\\\)`);
const UNFINISHED = new RegExp(
  `^(?:\\[(?:\\[|M.{0,2}|[0-?]*[ -/]*)|O[\\d;]*|(?:\\]\\d|P[\\d>!$+=]|_G)[^\x07${ESC}]*${ESC}?|[\\]P_])?$`,
);

const NAMED_CHARACTERS: Readonly<Record<string, string>> = {
  '\r': 'Enter',
  '\n': 'Enter',
  '\t': 'Tab',
  '\b': 'Backspace',
  '\x7f': 'Backspace',
  [ESC]: 'Esc',
};

// biome-ignore format: a table
const NAMED_SEQUENCES: Readonly<Record<string, string>> = {
  A: 'Up', B: 'Down', C: 'Right', D: 'Left', H: 'Home', F: 'End', Z: 'Shift-Tab', P: 'F1', Q: 'F2', R: 'F3', S: 'F4',
  1: 'Home', 3: 'Delete', 4: 'End', 5: 'PgUp', 6: 'PgDn', 7: 'Home', 8: 'End', 11: 'F1', 12: 'F2', 13: 'F3', 14: 'F4',
  15: 'F5', 17: 'F6', 18: 'F7', 19: 'F8', 20: 'F9', 21: 'F10', 23: 'F11', 24: 'F12',
};

const RXVT_MODIFIERS: Readonly<Record<string, string>> = { $: 'Shift-', '^': 'Ctrl-', '@': 'Ctrl-Shift-' };

const MOUSE_ACTIONS: Readonly<Record<number, MouseInput['action']>> = {
  0: 'press',
  2: 'right-press',
  32: 'drag',
  64: 'wheel-up',
  65: 'wheel-down',
};

function characterKey(character: string): Input & { kind: 'key' } {
  const name = NAMED_CHARACTERS[character];
  if (name) return { kind: 'key', name };
  if (character < ' ') return { kind: 'key', name: `Ctrl-${String.fromCharCode(character.charCodeAt(0) + 64)}` };
  return { kind: 'key', name: character === ' ' ? 'Space' : character, text: character };
}

function namedKey(prefix: string, name: string | undefined): Input | undefined {
  return name === undefined ? undefined : { kind: 'key', name: prefix + name };
}

function mouseInput([button, column, row]: readonly number[]): Input | undefined {
  const action = MOUSE_ACTIONS[button];
  return action && column > 0 && row > 0 ? { kind: 'mouse', action, x: column - 1, y: row - 1 } : undefined;
}

function sequenceInput(start: string, final: string): Input | undefined {
  if (start.startsWith('[<')) return final === 'M' ? mouseInput(start.slice(2).split(';').map(Number)) : undefined;
  const [, first, second] = /^.(\d*)(?:;(\d+))?$/.exec(start) ?? [];
  if (first === undefined) return undefined;
  if (start === 'O' && final === 'M') return characterKey('\r');
  if (/[a-d]/.test(final) && start.length === 1)
    return namedKey(start === 'O' ? 'Ctrl-' : 'Shift-', NAMED_SEQUENCES[final.toUpperCase()]);
  // Before a letter, a number other than 1 is the modifiers if it stands alone, and else makes this a report.
  if (final !== '~' && second !== undefined && Number(first) > 1) return undefined;
  const modifiers = (Number(second ?? (final === '~' ? 1 : first)) || 1) - 1;
  const prefix = (modifiers & 4 ? 'Ctrl-' : '') + (modifiers & 2 ? 'Alt-' : '') + (modifiers & 1 ? 'Shift-' : '');
  return namedKey(prefix, NAMED_SEQUENCES[final === '~' ? first : final]);
}

function backgroundInput(report: string): Input | undefined {
  const channels = /^\]11;rgba?:(\w\w)\w*\/(\w\w)\w*\/(\w\w)/.exec(report)?.slice(1);
  if (!channels) return undefined;
  const [red, green, blue] = channels.map((hex) => Number.parseInt(hex, 16));
  return { kind: 'background', background: 0.3 * red + 0.6 * green + 0.1 * blue > 128 ? 'light' : 'dark' };
}

/** A sequence that fits one of these is taken whole, whether or not it means anything here. */
const SEQUENCES: readonly [RegExp, (...groups: string[]) => Input | undefined][] = [
  [LINUX_FUNCTION_KEY, (letter) => namedKey('F', /[A-E]/.test(letter) ? `${letter.charCodeAt(0) - 64}` : undefined)],
  [RXVT_KEY, (number, final) => namedKey(RXVT_MODIFIERS[final], NAMED_SEQUENCES[number])],
  [OLD_MOUSE_REPORT, (...fields) => mouseInput(fields.map((field) => field.charCodeAt(0) - 32))],
  [CONTROL_SEQUENCE, sequenceInput],
  [CONTROL_STRING, backgroundInput],
];

export class InputDecoder {
  private pending = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly deliver: (input: Input) => void) {}

  feed(text: string): void {
    clearTimeout(this.timer);
    this.pending += text;
    this.drain(false);
    if (this.pending === '' || this.pending.startsWith(PASTE_START)) return;
    this.timer = setTimeout(() => this.drain(true), this.pending.length > 2 ? SEQUENCE_WAIT_MS : ESCAPE_WAIT_MS);
  }

  private drain(isComplete: boolean): void {
    while (this.pending !== '') {
      const next = this.next(isComplete);
      if (!next) return;
      this.pending = this.pending.slice(next.length);
      if (next.input) this.deliver(next.input);
    }
  }

  /** Undefined if more has to arrive first. */
  private next(isComplete: boolean): { input: Input | undefined; length: number } | undefined {
    const { pending } = this;
    if (pending[0] !== ESC) {
      const [character] = pending;
      return { input: characterKey(character), length: character.length };
    }
    if (pending.startsWith(PASTE_START)) {
      const end = pending.indexOf(PASTE_END);
      if (end < 0) return undefined;
      const text = pending.slice(PASTE_START.length, end).replace(/\r\n?/g, '\n');
      return { input: { kind: 'paste', text }, length: end + PASTE_END.length };
    }
    const rest = pending.slice(1);
    for (const [pattern, decode] of SEQUENCES) {
      const [whole, ...groups] = pattern.exec(rest) ?? [];
      if (whole !== undefined) return { input: decode(...groups), length: 1 + whole.length };
    }
    if (!isComplete && UNFINISHED.test(rest)) return undefined;
    // A sequence that was cut short, by silence or by the next one, is no typing either.
    const [stump] = rest.split(ESC, 1);
    if (stump.length > 1 && UNFINISHED.test(stump)) return { input: undefined, length: 1 + stump.length };
    // Only the Alt keys of line editing are taken as such, so that Esc and a quick next key stay two keys.
    if (/^[bfd\r\x7f]/.test(rest))
      return { input: { kind: 'key', name: `Alt-${characterKey(rest[0]).name}` }, length: 2 };
    return { input: characterKey(ESC), length: 1 };
  }
}
