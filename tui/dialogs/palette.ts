// A prompt that suggests as one types: the command line, and questions whose answer is code.

import { LineEditor } from '../line-editor.ts';
import { type Line, span } from '../text/line.ts';
import { cancels, type Key, nothing, type Prompt, type Sequel } from './prompt.ts';
import { type Suggestion, Suggestions } from './suggestions.ts';

export interface Offer {
  readonly items: readonly (Suggestion & { readonly needsArgument?: boolean })[];
  /** How many characters before the caret they replace. */
  readonly replaces: number;
  /** Whether Enter takes the first, since what was typed is only an abbreviation of it. */
  readonly takesFirst?: boolean;
  readonly usage?: string;
}

export class Palette implements Prompt {
  readonly editor: LineEditor;
  menu: Suggestions | undefined;
  private offer: Offer = { items: [], replaces: 0 };
  private offeredFor: string | undefined;

  constructor(
    readonly label: string,
    private readonly history: string[],
    private readonly offerFor: (before: string) => Promise<Offer>,
    private readonly run: (line: string) => unknown,
  ) {
    this.editor = new LineEditor(history);
  }

  aside(): Line {
    return [span(`   ${this.offer.usage ?? ''}`, 'faint')];
  }

  async update(): Promise<void> {
    const { before } = this.editor;
    if (before === this.offeredFor) return;
    const offer = await this.offerFor(before).catch(() => ({ items: [], replaces: 0 }) as Offer);
    if (before !== this.editor.before) return;
    [this.offer, this.offeredFor] = [offer, before];
    this.menu = new Suggestions(
      offer.items,
      before.slice(before.length - offer.replaces),
      offer.takesFirst ? 0 : undefined,
    );
  }

  async press(key: Key): Promise<Sequel | undefined> {
    const { editor } = this;
    if (cancels(key)) return nothing;
    if (key.text === undefined) await this.update();
    if (key.name === 'Enter') return this.accept();
    // Up starts with the history, and Down with the suggestions.
    const walksHistory = /^(Up|Ctrl-P)$/.test(key.name) || (editor.isRecalled && /^(Down|Ctrl-N)$/.test(key.name));
    if ((walksHistory && this.menu?.index === undefined) || !this.menu?.press(key, editor)) editor.press(key);
    else this.offeredFor = editor.before;
    return undefined;
  }

  private accept(): Sequel | undefined {
    const { editor, menu, offer } = this;
    const isAtEnd = editor.cursor === editor.text.length;
    if (isAtEnd && offer.takesFirst && menu?.index === undefined) menu?.press({ name: 'Tab' }, editor);
    if (menu?.index !== undefined && offer.items[menu.index].needsArgument) {
      editor.insert(' ');
      return undefined;
    }
    const { text } = editor;
    if (text.trim() !== '') this.history.push(text);
    return () => this.run(text);
  }
}
