// How a language's text looks, as far as colouring and completing it need to know. Neither parses.

/** Plain data, so that a screen in another thread can colour with it. */
export interface Lexicon {
  readonly comment: RegExp;
  readonly string: RegExp;
  readonly number: RegExp;
  readonly name: RegExp;
  /** With white space between them. */
  readonly keywords: string;
  /** Matches at a word that is not reserved, where it is syntax. */
  readonly contextualKeyword?: RegExp;
  /** A string with holes of code. Each stretch of its `text` ends before a hole's `{` or the closing quote. */
  readonly template?: { readonly opener: RegExp; readonly text: RegExp };
  /** Whether a call is written `(f x)`, and not `f(x)`. */
  readonly isPrefix: boolean;
}

export interface Notation {
  readonly lexicon: Lexicon;
  /** What stands between an object and its member. */
  readonly memberOperator?: string;
  /** The end of a text: its groups are an optional receiver, and the name being typed. */
  readonly word: RegExp;
  /** The name of the procedure, in the text before an open parenthesis and after it. */
  callee(before: string, after: string): string | undefined;
  /** The ways in which a built-in's name may be written; the library says which of them it knows. */
  spellings(name: string): string[];
  /** The ways in which a variable's name may be written, the plainest first; by default as it is. */
  variable?(name: string): string[];
}

export const INFIX: Omit<Lexicon, 'keywords'> = {
  comment: /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/,
  string: /"[^"\\]*(?:\\[\s\S][^"\\]*)*"?/,
  number: /0[xXbB][\da-fA-F_]+|\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  name: /[A-Za-z_\u00aa-\uffff][\w\u00aa-\uffff]*/,
  isPrefix: false,
};

export const infixCallee = (before: string): string | undefined =>
  /(?<![\w>.])(?:`([^`]+)`|([A-Za-z_][\w?!]*))\s*$/.exec(before)?.slice(1).join('');
export const isInfixName = (name: string): boolean => /^[A-Za-z_][\w?!]*$/.test(name);
