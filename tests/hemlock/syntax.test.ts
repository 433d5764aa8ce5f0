import test from 'ava';
import fc from 'fast-check';
import { hemlockLanguage } from '../../engine/hemlock/language.ts';
import { Source } from '../../engine/source/source.ts';
import { SourceError } from '../../engine/source/source-error.ts';
import { runHemlock } from './support.ts';

const parse = (text: string, interactive = false) =>
  hemlockLanguage.parse(new Source('t', text, 'hemlock'), { interactive });

const ERRORS: [program: string, report: string][] = [
  ['let a = 1\nlet b = 2;', "t:1:10 expected ';' after the statement, found the keyword 'let'"],
  ['let a;', "t:1:6 expected '=' and a first value, found ';'"],
  ['f(1 2);', "t:1:5 expected ',' or ')' after an argument, found '2'"],
  ['a + ;', "t:1:5 expected an expression after '+', found ';'"],
  ['a %= 2;', "t:1:3 there is no '%=' operator"],
  ['if (a) b();', "t:1:8 expected '{' to open a block, found 'b'"],
  ['1 = 2;', "t:1:1 '=' needs a variable, an element or a field to change"],
  ['let n = 0xff;', "t:1:9 numbers are plain decimals, with no base prefix, exponent or '_'"],
  ['print("a\\q");', "t:1:9 unknown escape '\\q'"],
  ['print("open);', 't:1:7 this string is never closed'],
  ['print(“hi”);', `t:1:7 “ is a curly quote: use the straight " and '`],
  ['/* note */', 't:1:1 there are no block comments: use //'],
  ['for (x in xs) { }', "t:1:6 the loop's variable needs 'let': for (let x in …)"],
  ['fn f(a?: 1, b) { }', 't:1:13 a required parameter cannot follow an optional one'],
  ['try { } print(1);', "t:1:9 expected 'catch' or 'finally', found 'print'"],
  ['while (a) { fn f() { break; } }', "t:1:22 'break' is outside any loop or switch"],
  ['{ import { a } from "b"; }', "t:1:3 'import' belongs at the top level of a file"],
  ['}', "t:1:1 expected a statement, found '}'"],
];

for (const [program, report] of ERRORS) {
  test(`${JSON.stringify(program)} is refused with its place and cause`, (t) => {
    const error = t.throws(() => parse(program), { instanceOf: SourceError });
    t.is(`${error.span} ${error.message}`, report);
  });
}

test('an unfinished entry asks for more, and a finished one needs no semicolon', (t) => {
  for (const entry of ['fn f() {', '[1,', '`a', 'a +']) {
    t.true(t.throws(() => parse(entry, true), { instanceOf: SourceError }).incomplete, entry);
  }
  for (const entry of ['a + 1', 'let b = 2', '{ a: 1 }', 'fn(x) { }', '']) t.notThrows(() => parse(entry, true));
});

test('any run of tokens either runs or is a syntax error', async (t) => {
  const tokens =
    'let a b = ; ; 1 "s" ( ) { } [ ] , . : ? ?. ++ + < fn if else for in try catch defer self return ` \' i32';
  const programs = fc.array(fc.constantFrom(...tokens.split(' ')), { maxLength: 10 });
  await fc.assert(
    fc.asyncProperty(programs, async (words) => !(await runHemlock(words.join(' '))).stderr.includes('internal error')),
    { seed: 1, numRuns: 300 },
  );
  t.pass();
});

const times = (count: number, text: (index: number) => string) => Array.from({ length: count }, (_, n) => text(n));

const LARGE: Record<string, [program: string, output: string]> = {
  '300 else-if branches': [
    `let x = 299; ${times(300, (n) => `if (x == ${n}) { print(${n}); }`).join(' else ')}`,
    '299',
  ],
  '1,000 cases': [`switch (999) { ${times(1000, (n) => `case ${n}: print(${n}); break;`).join(' ')} }`, '999'],
  '10,000 variables in a function': [
    `fn f() { ${times(10_000, (n) => `let v${n} = ${n};`).join('')} return v9999; } print(f());`,
    '9999',
  ],
  'an array of 100,000 elements': [`print([${times(100_000, String)}].last());`, '99999'],
  'a sum of 1,000 terms': [`print(${times(1000, () => '1').join(' + ')});`, '1000'],
  '200 nested brackets': [`print(${'('.repeat(200)}1${')'.repeat(200)});`, '1'],
};

for (const [name, [program, output]] of Object.entries(LARGE)) {
  test(`a program with ${name} runs`, async (t) => {
    t.like(await runHemlock(program), { stdout: `${output}\n`, stderr: '' });
  });
}

test('endless nesting is an ordinary error', async (t) => {
  for (const piece of ['(', '{', '-', '[', 'a+', 'a=']) {
    t.regex((await runHemlock(`${`${piece} `.repeat(50_000)}1;`)).stderr, /nested too deeply/);
  }
});
