import test from 'ava';
import fc from 'fast-check';
import { ListForm } from '../../engine/compiler/form.ts';
import { ValueParser } from '../../engine/scheme/reader/value-parser.ts';
import { readForms, readUntilError } from '../../engine/scheme/reader.ts';
import { Source } from '../../engine/source/source.ts';
import { isEqual } from '../../engine/values/equality.ts';
import { normalize } from '../../engine/values/numbers/index.ts';
import { Str } from '../../engine/values/str.ts';
import { Char, Flonum, listOf, Pair, Sym, type Value } from '../../engine/values/value.ts';
import { write } from '../../engine/values/write.ts';
import { run } from '../support/run.ts';

const sourceOf = (text: string) => new Source('a.scm', text, 'scheme');
const readBack = (text: string) => new ValueParser({ text, at: 0, end: text.length, foldCase: false }, false).next();

test('every form knows its text', (t) => {
  const [form] = readForms(sourceOf('#!/usr/bin/env evaltui\n(f \'a #(1) ; note\n "s" #u8(2))'));
  t.true(form instanceof ListForm);
  t.deepEqual(
    (form as ListForm).items.map((item) => item.span.text),
    ['f', "'a", '#(1)', '"s"', '#u8(2)'],
  );
});

test('a range of a source can be read alone', (t) => {
  const texts = readForms(sourceOf('(a) (b) (c)'), 4, 8).map((form) => form.span.text);
  t.deepEqual(texts, ['(b)']);
});

const FAULTS: [text: string, place: string, message: RegExp, incomplete: boolean][] = [
  ['(a)\n(define (f)\n  (g (h)', '2:1', /list is never closed/, true],
  ['(a "b', '1:4', /string is never closed/, true],
  ['#| a #| b |#', '1:1', /comment is never closed/, true],
  ["a '", '1:3', /expected a datum after '/, true],
  ['(a))', '1:4', /nothing is open/, false],
  ['#{a)', '1:4', /expected "}", found "\)"/, false],
  ['(a . b c)', '1:8', /only one item may follow a dot/, false],
  ['"a\\qb"', '1:3', /unknown escape \\q/, false],
  ['#\\spaec', '1:1', /unknown character name/, false],
  ['#\\xd800', '1:1', /not a Unicode character/, false],
  ['#xfg', '1:1', /not a number/, false],
  ['#[a]', '1:1', /odd number of items/, false],
  ['(display “hi”)', '1:10', /curly quote/, false],
  ['('.repeat(1_000_000), '1:2001', /nested too deeply/, false],
];

for (const [text, place, message, incomplete] of FAULTS) {
  test(`refuses ${JSON.stringify(text.slice(0, 30))}`, (t) => {
    const { error } = readUntilError(sourceOf(text));
    t.regex(error?.message ?? '', message);
    t.is(String(error?.span), `a.scm:${place}`);
    t.is(error?.incomplete, incomplete);
  });
}

const anyText = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'+-.1e/@i#|\\" ;') }));

const { datum } = fc.letrec<{ datum: Value }>((tie) => ({
  datum: fc.oneof(
    { depthSize: 'small' },
    fc.boolean(),
    fc.bigInt().map(normalize),
    fc.double().map((value) => new Flonum(value)),
    fc.string({ unit: 'binary', minLength: 1 }).map((text) => Char.of(text.codePointAt(0) as number)),
    fc.integer({ min: 0, max: 127 }).map(Char.of),
    anyText.map((text) => new Str(text)),
    anyText.map(Sym.of),
    fc.uint8Array(),
    fc.array(tie('datum')),
    fc.array(tie('datum')).map((items) => listOf(items)),
    fc.tuple(tie('datum'), tie('datum')).map(([car, cdr]) => new Pair(car, cdr)),
  ),
}));

test('what is written reads back equal', (t) => {
  const survives = (value: Value) => isEqual(readBack(write(value, { mode: 'write' })) as Value, value);
  t.notThrows(() => fc.assert(fc.property(datum, survives), { seed: 1, numRuns: 1000 }));
});

test('cycles and sharing read back as they were written', (t) => {
  const text = '#0=(#1=#(a #0# #1#) #2=(b) #2# . #0#)';
  t.is(write(readBack(text) as Value, { mode: 'shared' }), text);
});

test('any text gives forms or a diagnostic', (t) => {
  const pieces = fc.constantFrom(
    ...'( ) #( #u8( #{ } #[ ] . \' , #; #| |# | " \\ #\\ #0= #0# #1= #1# a 1 #e #'.split(' '),
    ' ',
  );
  const reads = (text: string) => Array.isArray(readUntilError(sourceOf(text)).forms);
  t.notThrows(() => fc.assert(fc.property(fc.string({ unit: pieces }), reads), { seed: 1, numRuns: 3000 }));
});

test('read takes data from a long port wherever they fall', async (t) => {
  const { stdout } = await run(
    `(define items (map (lambda (n) (if (odd? n) (expt 7 n) (list (make-string n #\\λ) #\\space 'é))) (iota 400)))
     (define text (call-with-output-string (lambda (port) (for-each (lambda (x) (write x port) (newline port)) items))))
     (write (equal? items (port->sexp-list (open-input-string text))))`,
    { language: 'scheme' },
  );
  t.is(stdout, '#t');
});
