import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { evalLanguage } from '../../engine/eval/language.ts';
import { Source } from '../../engine/source/source.ts';
import { SourceError } from '../../engine/source/source-error.ts';

function faultOf(text: string): SourceError | undefined {
  try {
    evalLanguage.parse(new Source('t', text, 'eval'));
    return undefined;
  } catch (problem) {
    if (problem instanceof SourceError) return problem;
    throw problem;
  }
}

const FAULTS: [text: string, place: string, part: string][] = [
  ['define x = 1\n\nprint(x);', '1:13', 'expected `;`'],
  ['if(a) { b }\nprint(1);', '1:12', 'needs it too'],
  ['{ a // note\n  b }', '1:4', 'expected `;`'],
  ['print(1 2);', '1:9', 'expected `,` or `)`, found `2`'],
  ['1 + ;', '1:5', 'expected an expression'],
  ['mdo { x <- m; x }', '1:7', 'binds with `<~`'],
  ['try f();', '1:8', '`catch` or `finally`'],
  ['print(“hi”);', '1:7', 'curly quotes'],
  ['x =\u00a01;', '1:4', 'no-break space'],
  ['x = \u200b1;', '1:5', 'invisible character U+200B'],
  ['print("one);\nprint("two");', '1:7', 'not closed on its line'],
  ['f(1, [2;', '1:8', 'the `[` at line 1, column 6 is not closed'],
  ['f(1\ng(2);', '1:4', 'the `(` at line 1, column 2 is not closed'],
  ['f(1));', '1:5', 'closes nothing'],
  ['`open;', '1:1', 'backtick'],
  ['for(;;) x;', '1:5', 'separated by commas'],
  ['for(let i = 0; i < 3; i++) x;', '1:14', 'separated by commas'],
  ['for(x in xs) x;', '1:7', 'for(let x in items)'],
  ['x := 1;', '1:3', 'define name = value'],
  ['let x = 1;', '1:5', 'define name = value'],
  ['const x = 1;', '1:7', 'define name = value'],
  ['a[i] = x;', '1:6', 'a->set(i, x)'],
  ['a->b = x;', '1:6', 'cannot be assigned'],
  ['obj.field;', '1:4', 'object->member'],
  ['x *= 2;', '1:3', 'x = x * 2'],
  ['function f(x) x;', '1:10', 'define name = function'],
  ['function(a, ..b) a;', '1:13', 'no comma'],
  ["print('hi there');", '1:11', 'double quotes'],
  ['if x > 1 y;', '1:4', 'parentheses'],
  ['if(a) b; else c;', '1:10', 'remove the `;`'],
  ['f(1,);', '1:5', 'trailing comma'],
  ['x;;', '1:3', 'no empty statement'],
  ['{a: 1};', '1:3', 'dict(key: value)'],
  ['a ? b : c;', '1:3', 'if(test) a else b'],
  ['define in = 1;', '1:8', 'backticks'],
  ['function(a, a) a;', '1:13', 'named twice'],
  ['if(a) define b = 1;', '1:7', 'cannot be a whole branch'],
  ['cond(else: 1, a: 2);', '1:6', 'must come last'],
  ['super Parent();', '1:1', 'inside a `constructor`'],
  ['export(a);', '1:1', 'inside a `library`'],
];

for (const [text, place, part] of FAULTS) {
  test(`${JSON.stringify(text)} is refused at ${place}`, (t) => {
    const fault = faultOf(text);
    t.is(fault?.span.toString(), `t:${place}`);
    t.true(fault?.message.includes(part), fault?.message);
    t.false(fault?.incomplete);
  });
}

test('text that stops early is incomplete, and an open bracket or string is pointed at', (t) => {
  const unfinished = { '1 +': 3, 'f(a,\n': 1, 'define f = function() {\n 1;': 22, 'x = "abc': 4, 'x = """a"': 4 };
  for (const [text, offset] of Object.entries(unfinished)) {
    t.like(faultOf(text), { incomplete: true, span: { start: offset } }, text);
  }
});

test('a million open brackets are refused as too deep', (t) => {
  for (const opener of ['(', '[', '{', '-', 'function() ']) {
    t.regex(faultOf(opener.concat(' ').repeat(1_000_000))?.message ?? '', /nested too deeply/);
  }
});

test('a damaged program parses or gets a diagnostic inside its text', (t) => {
  const folder = 'fixtures/programs/eval';
  const programs = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.eval'))
    .map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
  const junk = fc.constantFrom('', ...'()[]{}",;:`\'#\\.!-', '..', '->', ' else ', ' for ', 'define ', '"""', '/*');
  const property = fc.property(fc.constantFrom(...programs), fc.nat(), fc.nat(8), junk, (program, at, cut, added) => {
    const start = at % program.length;
    const text = program.slice(0, start) + added + program.slice(start + cut);
    return (faultOf(text)?.span.end ?? 0) <= text.length;
  });
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});
