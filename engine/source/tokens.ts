// A rough reading of text that may not parse, by the language's lexicon. Colours and the analysis share it.

import type { Lexicon } from './notation.ts';

export interface Token {
  readonly kind: 'comment' | 'string' | 'number' | 'name' | 'sign';
  readonly text: string;
  readonly start: number;
  /** A name that is syntax here. */
  readonly isKeyword?: boolean;
  /** A string that the text ends in. */
  readonly isUnclosed?: boolean;
}

const KINDS = ['comment', 'string', 'number', 'name'] as const;

interface Scanner {
  /** Its groups are a template's opener, and the kinds. */
  readonly token: RegExp;
  readonly keywords: ReadonlySet<string>;
  readonly contextualKeyword: RegExp;
  readonly templateText: RegExp;
}

const scanners = new WeakMap<Lexicon, Scanner>();
const NEVER = /(?!)/;

function scannerOf(lexicon: Lexicon): Scanner {
  const groups = [lexicon.template?.opener ?? NEVER, ...KINDS.map((kind) => lexicon[kind])];
  const scanner = scanners.get(lexicon) ?? {
    token: new RegExp(`${groups.map(({ source }) => `(${source})`).join('|')}|\\S`, 'g'),
    keywords: new Set(lexicon.keywords.split(/\s+/)),
    contextualKeyword: new RegExp(lexicon.contextualKeyword ?? NEVER, 'y'),
    templateText: new RegExp(lexicon.template?.text ?? NEVER, 'y'),
  };
  scanners.set(lexicon, scanner);
  return scanner;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** A template comes as strings for its stretches of text, with its holes' braces and code between them. */
export function* tokensOf(whole: string, lexicon: Lexicon, from = 0, to = whole.length): Generator<Token, undefined> {
  const { token, keywords, contextualKeyword, templateText } = scannerOf(lexicon);
  const text = whole.slice(from, to);
  // For each open brace, whether it began a hole.
  const braces: boolean[] = [];
  let at = 0;
  for (let match = matchAt(token, text, at); match !== null; match = matchAt(token, text, at)) {
    const { 0: found, 1: opener, index } = match;
    at = index + found.length;
    if (opener === undefined) {
      const kind = KINDS[match.indexOf(found, 2) - 2] ?? 'sign';
      const isKeyword = kind === 'name' && (keywords.has(found) || matchAt(contextualKeyword, text, index) !== null);
      const isUnclosed = kind === 'string' && found[0] === '"' && (found.length < 2 || !found.endsWith('"'));
      yield { kind, text: found, start: from + index, isKeyword, isUnclosed };
      if (found === '{') braces.push(false);
      if (found !== '}' || !braces.pop()) continue;
    }
    const start = opener === undefined ? at : index;
    at += matchAt(templateText, text, at)?.[0].length ?? 0;
    const isUnclosed = at === text.length;
    const opensHole = text[at] === '{';
    if (!isUnclosed && !opensHole) at++;
    if (at > start) yield { kind: 'string', text: text.slice(start, at), start: from + start, isUnclosed };
    if (opensHole) {
      braces.push(true);
      yield { kind: 'sign', text: '{', start: from + at++ };
    }
  }
}
