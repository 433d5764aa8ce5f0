import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { analyse } from '../../engine/analysis/analysis.ts';
import { Workspace } from '../../engine/analysis/workspace.ts';
import { loadLanguages, parseProgram } from '../../engine/languages/program.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { Source } from '../../engine/source/source.ts';
import { scratchFolder } from '../support/folders.ts';
import { mutationsOf } from '../support/mutations.ts';
import { programsIn } from '../support/programs.ts';

const sourceOf = (path, text) => new Source(path, text, languageOfPath(path));

/** The findings in the first file. */
async function findingsIn(t, files) {
  const directory = scratchFolder(t);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), text);
  }
  const { findings } = await new Workspace({ directory }).examine(sourceOf(...Object.entries(files)[0]));
  return findings.map(({ span, message }) => `${span}: ${message}`.replace(`${directory}/`, ''));
}

// biome-ignore format: a table
const CASES = [
  ['a misspelt global, local and built-in', { 'a.eval': 'define total = 1;\ndefine f = function(width) widht + totl;\nprnt(f(1));' },
    ['a.eval:2:28: undefined variable: widht (did you mean width?)', 'a.eval:2:36: undefined variable: totl (did you mean total?)', 'a.eval:3:1: undefined variable: prnt (did you mean print?)']],
  ['an assignment to nothing', { 'a.scm': '(define count 0)\n(set! cuont 1)' }, ['a.scm:2:7: undefined variable: cuont (did you mean count?)']],
  ['a use before the definition', { 'a.eval': 'define f = function() g();\nprint(x);\ndefine x = 1;\ndefine g = function() x;' }, ['a.eval:2:7: x is used before its definition']],
  ['a name out of its scope', { 'a.hml': 'if (true) { let inner = 1; }\nprint(inner);\nfresh = 1;\nprint(fresh);' }, ['a.hml:2:7: undefined variable: inner']],
  ['later definitions and sibling entries', { 'a.eval': '{ define a = function() b(); print(1); define b = function() 1; a(); };\ninterface(w: 2, area: w * w);' }, []],
  ['calls in Eval', { 'a.eval': 'define f = function(a, b) a;\ndefine g = function(a .. more) a;\nrecord P(x, y);\nf(1); g(); g(1, 2, 3);\nP(1); car(1, 2);' },
    ['a.eval:4:1: f takes 2 arguments, but is given 1', 'a.eval:4:7: g takes at least 1 argument, but is given 0', 'a.eval:5:1: P takes 2 arguments, but is given 1', 'a.eval:5:7: car takes 1 argument, but is given 2']],
  ['calls in Scheme', { 'a.scm': '(define f (case-lambda ((a) 1) ((a b c) 3)))\n(f 1 2)\n(let loop ((i 0)) (loop))\n(define-record-type p (make-p x) p? (x p-x))\n(p-x)' },
    ['a.scm:2:1: f takes 1 or 3 arguments, but is given 2', 'a.scm:3:19: loop takes 1 argument, but is given 0', 'a.scm:5:1: p-x takes 1 argument, but is given 0']],
  ['calls in Hemlock', { 'a.hml': 'import { sqrt } from "@stdlib/math";\nfn f(a, b?: 1) { }\nasync fn g(a: i32) { }\nf(); f(1); g();\nsqrt(1, 2);' },
    ['a.hml:4:1: f takes 1 or 2 arguments, but is given 0', 'a.hml:4:12: g takes 1 argument, but is given 0', 'a.hml:5:1: sqrt takes 1 argument, but is given 2']],
  ['a function that may be another', { 'a.eval': 'define f = function(a) a;\nf = function(a, b) a;\nf(1, 2);\ndefine g = function(h) { h = car; h(1, 2); };\nmax(1, 2, 3);\ndefine max = function(a, b) a;' }, []],
  ['macros, hygienically', { 'a.scm': '(define-syntax def (syntax-rules () ((_ n) (begin (define secret 1) (define (n) secret)))))\n(def get)\n(get 1)\n(define (f) secret)' },
    ['a.scm:3:1: get takes 0 arguments, but is given 1', 'a.scm:4:13: undefined variable: secret']],
  ['a macro that is a procedure is not run', { 'a.scm': "(define-syntax m (er-macro-transformer (lambda (f r c) (let loop () (loop)))))\n(define (f) (m x) it)\n(define (g) lost)" }, ['a.scm:3:13: undefined variable: lost (did you mean list?)']],
  ['what eval may define', { 'a.scm': "(eval '(define x 1) (interaction-environment))\nx" }, []],
  ['a failure that is tested for', { 'a.eval': 'define fails = function(f) try f() catch(e) true;\nfails(function() nonesuch);\ntest_error(function() car());\ntry fials(1) catch(e) 0;\ntry { print(1); nonesuch; } catch(e) 0;' },
    ['a.eval:4:5: undefined variable: fials (did you mean fails?)', 'a.eval:5:17: undefined variable: nonesuch']],
  ["Eval's includes and libraries", { 'a.eval': 'include("b.eval");\nimport(geo);\nhelp(1); area(); hidden;', 'b.eval': 'define help = function() oops;', 'lib/geo.eval': 'library(geo) { export(area); define hidden = 1; define area = function(r) r; };' },
    ['a.eval:3:1: help takes 0 arguments, but is given 1', 'a.eval:3:10: area takes 1 argument, but is given 0', 'a.eval:3:18: undefined variable: hidden', 'b.eval:1:26: undefined variable: oops']],
  ['a missing file is one finding', { 'a.eval': 'include("b.eval");\nhelp(1);' }, ['a.eval:1:1: cannot open file "b.eval"']],
  ['files that include each other', { 'a.eval': 'include("b.eval");', 'b.eval': 'include("a.eval");' }, []],
  ['an included file sees its includer', { 'lib/b.eval': 'print(shared, unshared_name);', 'a.eval': 'define shared = 1;\ninclude("lib/b.eval");' }, ['lib/b.eval:1:15: undefined variable: unshared_name']],
  ["Scheme's libraries", { 'a.scm': '(import (prefix (my lib) my:))\n(load "c.scm")\n(my:twice) (twice 1) loaded', 'my/lib.sld': '(define-library (my lib) (export (rename double twice) gone) (import (scheme base)) (include "impl.scm"))', 'my/impl.scm': '(define (double x) (* 2 y))', 'c.scm': '(define loaded 1)' },
    ['a.scm:3:1: my:twice takes 1 argument, but is given 0', 'a.scm:3:13: undefined variable: twice', 'my/lib.sld:1:56: undefined variable: gone', 'my/impl.scm:1:25: undefined variable: y']],
  ["Hemlock's modules", { 'a.hml': 'import { f as g, h } from "./b";\nimport * as b from "./b";\ng();\nb.f(1, 2);', 'b.hml': 'export fn f(x) { return y; }' },
    ["a.hml:1:18: 'b.hml' does not export 'h'", 'a.hml:3:1: g takes 1 argument, but is given 0', 'a.hml:4:1: b.f takes 1 argument, but is given 2', 'b.hml:1:25: undefined variable: y']],
  ['several syntax errors in Eval', { 'a.eval': 'define f = function(a) {\n  define b = a +;\n  print(b)\n  print(c));\n  nonesuch;\n};\ndefine g = function( {\n  1;\n};\ng(f(1));' },
    ['a.eval:2:17: expected an expression, found `;`', 'a.eval:3:11: expected `;` to end this statement', 'a.eval:4:11: expected `;`, found `)`: the `{` at line 1, column 24 is not closed', 'a.eval:5:3: undefined variable: nonesuch', 'a.eval:7:22: expected a parameter or `)`, found `{`']],
  ['several syntax errors in Hemlock', { 'a.hml': 'fn f(a) {\n  if (a) {\n    print(1);\n}\nfn g() {\n  let x = ;\n}\nf(nonesuch);' },
    ['a.hml:1:9: this `{` is never closed', "a.hml:6:11: expected an expression, found ';'", 'a.hml:8:3: undefined variable: nonesuch']],
  ['several syntax errors in Scheme', { 'a.scm': '(define (f x)\n  (+ x 1)\n(define (g x)\n  (let ((y)) (if)))\n(define (h) (car #\\nonesuch))\n(f (h) nonesuch2)' },
    ['a.scm:1:1: this list is never closed: expected ")"', 'a.scm:4:9: let: expected a name and a value', 'a.scm:5:18: unknown character name #\\nonesuch', 'a.scm:6:8: undefined variable: nonesuch2']],
  ['an unclosed string is one error', { 'a.scm': '(display "a)\n(display "b")\n(display "c")\n' }, ['a.scm:1:10: this string is never closed']],
  ['code without indentation', { 'a.eval': 'define f = function(a b) {\nprint(a);\n};\nf(1);' }, ['a.eval:1:23: expected a parameter or `)`, found `b`']],
];

for (const [title, files, expected] of CASES) {
  test(title, async (t) => t.deepEqual(await findingsIn(t, files), expected));
}

const SOUND = ['conformance', 'programs', 'bench', 'examples'].flatMap(programsIn).filter(({ error }) => !error);

test('no program that runs to its end has a finding', async (t) => {
  const alarms = [];
  for (const { path, text } of SOUND) {
    const { findings } = await analyse(sourceOf(path, text), { directory: dirname(path) });
    alarms.push(...findings.map(({ span, message }) => `${relative('', span.toString())}: ${message}`));
  }
  t.true(SOUND.length > 200);
  t.deepEqual(alarms, []);
});

test('endless syntax errors are cut short', async (t) => {
  const { findings } = await analyse(sourceOf('a.eval', 'print(1 2);\n'.repeat(5000)));
  t.is(findings.length, 26);
  t.regex(findings.at(-1).message, /too many syntax errors/);
});

for (const name of ['bank.eval', 'channel-deadlock.hml', '../bench/calls.scm']) {
  test(`a mutated ${name} has a syntax finding just when it does not parse`, async (t) => {
    const text = readFileSync(new URL(`../../fixtures/examples/${name}`, import.meta.url), 'utf8');
    const [language] = await loadLanguages(languageOfPath(name));
    const law = fc.asyncProperty(mutationsOf([text]), async (mutated) => {
      const source = sourceOf(name, mutated);
      const { main, findings } = await analyse(source);
      for (const { span } of findings) t.true(span.start <= span.end && span.end <= mutated.length);
      if (main.errors.length === 0) t.notThrows(() => parseProgram(language, source));
      else t.throws(() => parseProgram(language, source));
    });
    await fc.assert(law, { seed: 19, numRuns: Number(process.env.FUZZ_RUNS ?? 60) });
  });
}

test('the files of one program share its analysis, unless one has other text', async (t) => {
  const files = {
    'a.eval': 'define shared = 1; include("b.eval"); include("c.eval");',
    'b.eval': 'shared;',
    'c.eval': 'shared;',
  };
  const directory = scratchFolder(t, files);
  const workspace = new Workspace({ directory });
  const examine = (name, text) => workspace.examine(sourceOf(join(directory, name), text));
  const [b, c] = [await examine('b.eval', 'shared;'), await examine('c.eval', 'shared;')];
  t.true(b.analysis === c.analysis);
  t.deepEqual(c.findings, []);
  const edited = await examine('c.eval', 'shared; nonesuch;');
  t.deepEqual(
    edited.findings.map(({ message }) => message),
    ['undefined variable: nonesuch'],
  );
});
