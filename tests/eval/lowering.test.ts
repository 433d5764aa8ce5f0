import test from 'ava';
import { toDatum } from '../../engine/compiler/datum.ts';
import { type Form, ListForm } from '../../engine/compiler/form.ts';
import { evalLanguage } from '../../engine/eval/language.ts';
import { Source } from '../../engine/source/source.ts';
import { write } from '../../engine/values/write.ts';

const formsOf = (text: string) => evalLanguage.parse(new Source('t', text, 'eval'));

const SHAPES: Record<string, string> = {
  'a + b * -c ** 2': '(+ a (* b (expt (- c) 2)))',
  'a != b || !c && d >> 1': '(or (not (equal? a b)) (and (not c) (arithmetic-shift d (- 1))))',
  'a ++ b; a++': '(string-append a b) (set! a (+ a 1))',
  'map(-, xs)[1:]': '(slice (map - xs) 1 #f)',
  'o->m(a)[0]': '(ref ((__send__ o (quote m)) a) 0)',
  '{ f(); define a = 1; define b = 2; a }': '(begin (f) (letrec ((a 1) (b 2)) a))',
  'function(a ..b) return a': '(lambda (a . b) (call-with-current-continuation (lambda (__return__) (__return__ a))))',
  'for(let x in xs) f(x)': '(for-each (lambda (x) (f x)) xs)',
  '#[x for x in xs if p(x)]': '(list->vector (map (lambda (x) x) (filter (lambda (x) (p x)) xs)))',
  'try f() catch(e) g()': '(protect (e (else (g))) (f))',
  'dict(a: 1)': '(__make_eval_dict__ (list (cons (quote a) 1)))',
  'async f()': '(__async__ (lambda () (f)))',
  '#!/usr/bin/env evaltui\n1': '1',
  '': '',
};

for (const [text, shape] of Object.entries(SHAPES)) {
  test(`${JSON.stringify(text)} lowers to its shape`, (t) => {
    const shown = formsOf(text).map((form) => write(toDatum(form), { mode: 'write' }));
    t.is(shown.join(' '), shape);
  });
}

function statementsIn(form: Form): string[] {
  const inner = form instanceof ListForm ? form.items.flatMap(statementsIn) : [];
  return form.role === 'statement' ? [form.span.text, ...inner] : inner;
}

test('statements, bodies, loop tests and steps are the places to stop', (t) => {
  const loop = 'for(let i = 0, i < n, i++) { define j = (i + 1) * 2; if(j) f(j) else g; }';
  t.deepEqual(formsOf(` ${loop} ; // done`).flatMap(statementsIn), [
    loop,
    'i < n',
    'define j = (i + 1) * 2',
    'if(j) f(j) else g',
    'f(j)',
    'g',
    'i++',
  ]);
});
