import { INFIX, infixCallee, isInfixName, type Notation } from '../source/notation.ts';

export const notation: Notation = {
  lexicon: {
    ...INFIX,
    string: new RegExp(`${INFIX.string.source}|'(?:\\\\[^'\\n]*'?|[^'\\n]{1,2})'`),
    keywords: `as async await break case catch const continue default defer define else enum export extern finally fn for from
      if import in let return self switch throw try while`,
    template: { opener: /`/, text: /(?:[^`\\{]+|\\\$\{|\\[\s\S]?|(?<!\$)\{)*/ },
  },
  memberOperator: '.',
  word: /(?:([A-Za-z_]\w*)\.)?([A-Za-z_]\w*|)$/,
  callee: infixCallee,
  spellings: (name) => [name].filter(isInfixName),
};
