// Syntax colours for the three languages. A text is scanned only as far as it has been looked at.

import type { LanguageName } from '../../engine/debug/protocol/index.ts';
import { type Line, type Span, span, type Tone } from './line.ts';

interface Lexicon {
  /** Its groups are a comment, a string, a number and a name. */
  readonly token: RegExp;
  readonly name: RegExp;
  readonly keywords: ReadonlySet<string>;
  readonly constants: ReadonlySet<string>;
}

function lexicon(parts: { comment: RegExp; string: RegExp; number: RegExp; name: RegExp }, keywords: string): Lexicon {
  const groups = [parts.comment, parts.string, parts.number, parts.name].map(({ source }) => `(${source})`);
  return {
    token: new RegExp(groups.join('|'), 'g'),
    name: new RegExp(parts.name, 'g'),
    keywords: new Set(keywords.split(/\s+/)),
    constants: new Set(['true', 'false', 'nil', 'null']),
  };
}

const INFIX = {
  comment: /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/,
  string: /"[^"\\]*(?:\\[\s\S][^"\\]*)*"?/,
  number: /0[xXbB][\da-fA-F_]+|\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  name: /[A-Za-z_\u00aa-\uffff][\w\u00aa-\uffff]*/,
};

const LEXICONS: Readonly<Record<LanguageName, Lexicon>> = {
  eval: lexicon(
    { ...INFIX, name: new RegExp(`${INFIX.name.source}\\??|\`[^\`\\n]+\``) },
    `abstract async await break case catch cond constructor define dict do else export finally for from function
     generator if import in include interface let letrec library macro receive record return static super
     syntax_rules test_group try unless until values when while with yield`,
  ),
  hemlock: lexicon(
    { ...INFIX, string: new RegExp(`${INFIX.string.source}|\`[^\`]*\`?|'(?:\\\\[^'\\n]*'?|[^'\\n]{1,2})'`) },
    `as async await break case catch const continue default defer define else enum export extern finally fn for from
     if import in let return self switch throw try while`,
  ),
  scheme: lexicon(
    {
      comment: /;.*|#\|[\s\S]*?(?:\|#|$)/,
      string: new RegExp(`${INFIX.string.source}|#\\\\.\\w*`),
      number: /(?:#[tf]\w*|#[xbo][\da-f]+|[+-]?\.?\d[\d./e]*)(?![^\s()])/,
      name: /[^\s()[\]'`,";]+/,
    },
    `and begin case case-lambda cond define define-library define-record-type define-syntax define-values delay do else
     export guard if import include lambda let let* let*-values let-syntax let-values letrec letrec* or parameterize
     quasiquote quote set! syntax-rules unless when`,
  ),
};

export class ColouredText {
  readonly lines: readonly string[];
  private readonly text: string;
  private readonly lexicon: Lexicon;
  private readonly coloured: Span[][] = [[]];
  private scanned = 0;

  constructor(
    text: string,
    readonly language: LanguageName,
  ) {
    this.text = text.replaceAll('\r\n', '\n');
    this.lines = this.text.replace(/\n$/, '').split('\n');
    this.lexicon = LEXICONS[language];
  }

  /** Rows count from 0. */
  row(index: number): Line {
    while (this.coloured.length <= index + 1 && this.scanned < this.text.length) this.scanToken();
    return this.coloured[index] ?? [];
  }

  /** The names in a row's code, with their UTF-16 offsets. */
  names(index: number): { name: string; offset: number }[] {
    const found = [];
    let offset = 0;
    for (const { text, tone } of this.row(index)) {
      if (tone === 'plain' || tone === 'call') {
        for (const match of text.matchAll(this.lexicon.name)) {
          found.push({ name: match[0], offset: offset + match.index });
        }
      }
      offset += text.length;
    }
    return found;
  }

  private scanToken(): void {
    const { token } = this.lexicon;
    token.lastIndex = this.scanned;
    const match = token.exec(this.text);
    this.append(this.text.slice(this.scanned, match?.index), 'plain');
    if (match) this.append(match[0], this.toneOf(match));
    this.scanned = match ? match.index + match[0].length : this.text.length;
  }

  private toneOf({ 1: comment, 2: string, 3: number, 4: name, index }: RegExpExecArray): Tone {
    if (comment) return 'comment';
    if (string) return 'string';
    if (number || this.lexicon.constants.has(name)) return 'number';
    if (this.lexicon.keywords.has(name)) return 'keyword';
    return this.text[this.language === 'scheme' ? index - 1 : index + name.length] === '(' ? 'call' : 'plain';
  }

  private append(text: string, tone: Tone): void {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) this.coloured.push([]);
      if (part !== '') this.coloured[this.coloured.length - 1].push(span(part, tone));
    }
  }
}

/** One line of code, or a printed value. */
export function colour(text: string, language: LanguageName): Line {
  return new ColouredText(text.replaceAll('\n', '\\n'), language).row(0);
}
