import { INFIX, type Notation } from '../source/notation.ts';
import { spellSymbol } from '../values/lexemes.ts';

export const notation: Notation = {
  lexicon: {
    comment: /;.*|#\|[\s\S]*?(?:\|#|$)/,
    string: new RegExp(`${INFIX.string.source}|#\\\\.\\w*`),
    number: /(?:#[tf]\w*|#[xbo][\da-f]+|[+-]?\.?\d[\d./e]*)(?![^\s()])/,
    name: /[^\s()[\]'`,";]+/,
    keywords: `and begin case case-lambda cond define define-library define-record-type define-syntax define-values delay do else
      export guard if import include lambda let let* let*-values let-syntax let-values letrec letrec* or parameterize
      quasiquote quote set! syntax-rules unless when`,
    isPrefix: true,
  },
  word: /()([^\s()'`,"]*)$/,
  callee: (_, after) => /^([^\s()]+)\s/.exec(after)?.[1],
  variable: (name) => [spellSymbol(name)],
  spellings: (name) => [name],
};
