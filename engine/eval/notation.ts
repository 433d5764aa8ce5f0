import { INFIX, infixCallee, isInfixName, type Notation } from '../source/notation.ts';

function underscored(name: string): string[] {
  const spelled = name.replace('->', '_to_').replaceAll('-', '_');
  return [...(spelled === name ? [] : [spelled.replace(/[!?]$/, '')]), spelled].filter(isInfixName);
}

const CONTEXTUAL_KEYWORDS = [
  /(?:fact|rule|whenever)\s+(?:[A-Za-z_][\w?!]*|`[^`\n]+`)\s*\(/,
  /(?:mdo|conde)\s*\{/,
  /parallel\s+async\b/,
  /run\s*\([^;{}]{0,200}?,\s*\?\w+\s*\)\s*[\w{(?`]/,
  /fresh\s*\(\s*\?[\w\s?!,]*\)\s*\{/,
];

export const notation: Notation = {
  lexicon: {
    ...INFIX,
    string: new RegExp(`"""[^]*?(?:"""|$)|${INFIX.string.source}|'(?:\\\\.|[^\\\\\\n])'`),
    name: new RegExp(`${INFIX.name.source}(?:[?!](?!=)\\w*)*|\`[^\`\\n]+\``),
    keywords: `abstract async await break case catch cond constructor define dict do else export finally for from function
      generator if import in include interface let letrec library macro receive record return static super
      syntax_rules test_group try unless until values when while with yield`,
    contextualKeyword: new RegExp(CONTEXTUAL_KEYWORDS.map(({ source }) => source).join('|')),
    template: { opener: /f"/, text: /(?:[^"\\{]+|\\[\s\S]?|\{\{)*/ },
  },
  memberOperator: '->',
  word: /(?:([A-Za-z_][\w?!]*)\s*->\s*)?(`[^`\s]*|[A-Za-z_][\w?!]*|)$/,
  callee: infixCallee,
  variable: (name) => [...(isInfixName(name) ? [name] : []), `\`${name}\``],
  spellings: underscored,
};
