import test from 'ava';
import { formExpander } from '../../engine/debug/views/expansion.ts';
import { printForms } from '../../engine/debug/views/sexp.ts';
import { loadLanguages, parseProgram } from '../../engine/languages/program.ts';
import { Source } from '../../engine/source/source.ts';
import { scratchFolder } from '../support/folders.ts';
import { debug, printValue } from '../support/session.ts';

const DOUBLE = '(define-syntax double (syntax-rules () ((_ e) (let ((two 2)) (* two e)))))';
const library = (name, declarations) => `(define-library (${name}) (export double) ${declarations})`;

async function lastExpansion(t, text, files) {
  const languages = await loadLanguages('scheme');
  const forms = parseProgram(languages[0], new Source('main.scm', text, 'scheme'));
  const expand = formExpander(languages, forms, { directory: scratchFolder(t, files) });
  return printForms(expand(forms.at(-1)), 80).trim();
}

test('the expansion knows macros that are imported or included', async (t) => {
  const files = { 'double.scm': DOUBLE, 'maths.sld': library('maths', '(include "double.scm")') };
  const expected = '(let ((two 2)) (* two 5))';
  t.is(await lastExpansion(t, '(import (prefix (maths) m-)) (m-double 5)', files), expected);
  t.is(await lastExpansion(t, '(include "double.scm") (double 5)', files), expected);
  t.is(await lastExpansion(t, `${library('own', `(begin ${DOUBLE})`)} (import (own)) (double 5)`), expected);
});

test('the expansion survives a missing library and a circle of them', async (t) => {
  const files = { 'a.sld': library('a', '(import (b))'), 'b.sld': library('b', '(import (a))') };
  t.is(await lastExpansion(t, '(import (a)) (import (absent)) (double 5)', files), '(double 5)');
});

test('the expansion tells apart variables that share a name', async (t) => {
  t.is(await lastExpansion(t, `${DOUBLE} (double two)`), '(let ((two.1 2)) (* two.1 two))');
  t.is(await lastExpansion(t, `${DOUBLE} (lambda (*) (double 1))`), '(lambda (*.1) (let ((two 2)) (* two 1)))');
});

test("a macro's variable does not cover the user's in the debugger", async (t) => {
  const text = `${DOUBLE}\n(define (f two)\n  (double\n    (begin\n      (abs two))))\n(f 7)`;
  const { session } = await debug(t, text, { name: 'test.scm' });
  await session.runTo(undefined, 5);
  t.is(await printValue(session, '(list two two.macro)'), '(7 2)');
});
