// The extension's TextMate grammars, under the library that VS Code colours with.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import test from 'ava';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { loadLanguages } from '../../../engine/languages/program.ts';
import { languageOfPath } from '../../../engine/source/languages.ts';
import { programsIn } from '../../support/programs.ts';

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(
      readFileSync(new URL(`../../../app/vscode/syntaxes/${scope.slice(7)}.tmLanguage.json`, import.meta.url)),
    ),
});

/** Each token with its innermost scope, and whether anything is left open at the end. */
async function colour(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const tokens = [];
  let state = textmate.INITIAL;
  for (const line of text.split('\n')) {
    const result = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of result.tokens)
      tokens.push({ text: line.slice(startIndex, endIndex).trim(), scope: scopes.at(-1) });
    state = result.ruleStack;
  }
  return { tokens, isClosed: state.depth === 1 };
}

// biome-ignore format: a table
const SAMPLES = [
  ['eval', 'define area = function(r) 3.14 * r ** 2; // half', { define: 'storage.type', area: 'entity.name.function', '3.14': 'constant.numeric', '**': 'keyword.operator', '// half': 'comment' }],
  ['eval', 'iffy = xs->values; a2 = p->map(`set-car!`); null?(x)', { iffy: 'variable', values: 'variable.other.property', a2: 'variable', map: 'entity.name.function', '`set-car!`': 'variable', 'null?': 'entity.name.function' }],
  ['eval', '"a\\"b // c"; """raw \\n\n"x" """; \'sym; \'"\'; /* if\nthen */ 0x1F', { '\\"': 'constant.character.escape', 'b // c': 'string', 'raw \\n': 'string', "'sym": 'constant.other.symbol', "'\"'": 'constant.character', 'then */': 'comment', '0x1F': 'constant.numeric' }],
  ['eval', 'f"a {g(f"{n}") + { 1; }} {{b}}"; buff"{c}"', { a: 'string', g: 'entity.name.function', n: 'variable', 1: 'constant.numeric', '{{': 'constant.character.escape', b: 'string', '{c}': 'string' }],
  ['eval', 'v |> f; mdo { x <~ m; y >>= z <> w }; amb(1, 2); parallel async p()', { '|>': 'keyword.operator', mdo: 'keyword', '<~': 'keyword.operator', '>>=': 'keyword.operator', '<>': 'keyword.operator', amb: 'support.function', parallel: 'keyword' }],
  ['eval', 'fact p(1);\nrule q(?a) :- p(?a);\nrun(*, ?q) { fresh(?b) { ?q === ?b } };\nwhenever p(?c) { conde { {1} } }', { fact: 'keyword', rule: 'keyword', ':-': 'keyword.operator', '?a': 'variable.parameter', run: 'keyword', fresh: 'keyword', '===': 'keyword.operator', whenever: 'keyword', conde: 'keyword' }],
  ['eval', 'fact(5); rule = 1; run(1, 2); fresh(); mdo + parallel', { fact: 'entity.name.function', rule: 'variable', run: 'entity.name.function', fresh: 'entity.name.function', mdo: 'variable', parallel: 'variable' }],
  ['hemlock', 'async fn add(a: i32): u8 { return a?.next ?? buffer(SIGINT); } // x', { async: 'storage', add: 'entity.name.function', i32: 'support.type', next: 'variable.other.property', '??': 'keyword.operator', buffer: 'entity.name.function', SIGINT: 'variable.other.constant', '// x': 'comment' }],
  ['hemlock', `\`n $\{{ k: 1 }.k} \\$\`; '\\u{1F600}'; '"'; "\\q"; enum Hue {}`, { n: 'string', 1: 'constant.numeric', '\\$': 'constant.character.escape', "'\\u{1F600}'": 'constant.character', '\\q': 'invalid', Hue: 'entity.name.type' }],
  ['scheme', '(define (f x) #| a #| b |# c |# (if #\\; 1/2 "s" 1+)) ; end', { define: 'storage.type', f: 'entity.name.function', 'c |#': 'comment', if: 'keyword', '#\\;': 'constant.character', '1/2': 'constant.numeric', '1+': 'variable', '; end': 'comment' }],
];

test('each construct gets its scope, and a contextual word only in its context', async (t) => {
  for (const [language, text, wanted] of SAMPLES) {
    const { tokens, isClosed } = await colour(language, text);
    const found = Object.entries(wanted).map(([word, scope]) => {
      const token =
        tokens.find((each) => each.text === word) ?? tokens.find((each) => word.startsWith(each.text) && each.text);
      return [word, token?.scope.startsWith(scope) ? scope : token?.scope];
    });
    t.deepEqual(Object.fromEntries(found), wanted, text);
    t.true(isClosed, text);
  }
});

test("every keyword of a language's lexicon is coloured as one", async (t) => {
  for (const name of ['eval', 'hemlock']) {
    const [{ notation }] = await loadLanguages(name);
    const contextual = /^(fact|rule|whenever|run|fresh|conde|mdo|parallel)$/;
    for (const word of notation.lexicon.keywords.split(/\s+/).filter((word) => !contextual.test(word)))
      t.regex((await colour(name, word)).tokens[0].scope, /^(keyword|storage|variable\.language)/, word);
  }
});

test('no conformance program leaves a string, a comment or a brace open', async (t) => {
  const programs = programsIn('conformance');
  t.true(programs.length > 50);
  for (const { title, path, text } of programs) {
    const { tokens, isClosed } = await colour(languageOfPath(path), text);
    t.true(isClosed && !tokens.some(({ scope }) => scope.startsWith('invalid')), title);
  }
});
