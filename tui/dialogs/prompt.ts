// Questions asked in the bottom row of the screen. While one is up, it gets every key.

import { LineEditor } from '../line-editor.ts';
import { type Line, span } from '../text/line.ts';
import type { Suggestions } from './suggestions.ts';

export type Key = { readonly name: string; readonly text?: string };
/** What to do once the prompt or dialog has closed. */
export type Sequel = () => unknown;

export const nothing: Sequel = () => {};
export const cancels = ({ name }: Key): boolean => name === 'Esc' || name === 'Ctrl-G' || name === 'Ctrl-C';

export interface Prompt {
  readonly label: string;
  readonly editor: LineEditor;
  readonly menu?: Suggestions;
  /** Fetches what it needs for what has been typed. */
  update?(): Promise<void>;
  /** Shown after what was typed. */
  aside(): Line;
  /** Gives a sequel if the key closes the prompt. */
  press(key: Key): Sequel | undefined | Promise<Sequel | undefined>;
}

export interface QuestionOptions {
  readonly initial?: string;
  readonly aside?: (text: string) => string;
}

export class Question implements Prompt {
  readonly editor = new LineEditor();

  constructor(
    readonly label: string,
    private readonly accept: (text: string) => unknown,
    private readonly options: QuestionOptions = {},
  ) {
    this.editor.set(options.initial ?? '');
  }

  aside(): Line {
    return [span(`   ${this.options.aside?.(this.editor.text) ?? ''}`, 'faint')];
  }

  press(key: Key): Sequel | undefined {
    const { text } = this.editor;
    if (cancels(key)) return nothing;
    if (key.name === 'Enter') return () => this.accept(text);
    this.editor.press(key);
    return undefined;
  }
}

export class Confirmation implements Prompt {
  readonly editor = new LineEditor();
  readonly label: string;

  constructor(
    question: string,
    private readonly proceed: Sequel,
  ) {
    this.label = `${question} y/n `;
  }

  aside(): Line {
    return [];
  }

  press(key: Key): Sequel | undefined {
    const answer = key.name.toLowerCase();
    if (answer === 'y') return this.proceed;
    return answer === 'n' || cancels(key) ? nothing : undefined;
  }
}

export class HistorySearch implements Prompt {
  readonly label = 'history search: ';
  readonly editor = new LineEditor();
  private skipped = 0;

  constructor(
    private readonly history: readonly string[],
    private readonly accept: (entry: string) => void,
  ) {}

  aside(): Line {
    const { match } = this;
    return [span('  → ', 'faint'), match === undefined ? span('no match', 'bad') : span(match.replaceAll('\n', ' '))];
  }

  press(key: Key): Sequel | undefined {
    const { match } = this;
    if (cancels(key)) return nothing;
    if (key.name === 'Enter' || key.name === 'Tab') return match === undefined ? nothing : () => this.accept(match);
    if (key.name === 'Ctrl-R') this.skipped++;
    else if (this.editor.press(key)) this.skipped = 0;
    return undefined;
  }

  private get match(): string | undefined {
    const matches = [...new Set(this.history.toReversed())].filter((entry) => entry.includes(this.editor.text));
    return matches[this.skipped % matches.length];
  }
}
