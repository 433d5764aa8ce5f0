import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import test, { type ExecutionContext } from 'ava';
import type { ListForm } from '../../engine/compiler/form.ts';
import { SRFI_LIBRARIES } from '../../engine/scheme/modules/srfi-libraries.ts';
import { readForms } from '../../engine/scheme/reader.ts';
import { Source } from '../../engine/source/source.ts';
import { run } from '../support/run.ts';

/** Exporting a name again fails unless the library has it and it has a value. */
function reExporting(library: string, names: string): string {
  return `(define-library (probe) (import (only ${library} ${names})) (export ${names}))`;
}

const standardExports = ['standard', 'bundled']
  .map((kind) => readFileSync(`fixtures/scheme/${kind}-exports.scm`, 'utf8'))
  .join('');

for (const entry of readForms(new Source('standard-exports.scm', standardExports, 'scheme'))) {
  const [library, ...names] = (entry as ListForm).items.map((item) => item.span.text);
  test(`${library} exports every name of its specification`, async (t) => {
    t.like(await run(reExporting(library, names.join(' ')), { language: 'scheme' }), { stderr: '', status: 0 });
  });
}

for (const [library, names] of Object.entries(SRFI_LIBRARIES)) {
  test(`every name of ${library} is defined`, async (t) => {
    const program = reExporting(library, names.replace(/=%\S+/g, ''));
    t.like(await run(program, { language: 'scheme' }), { stderr: '', status: 0 });
  });
}

/** Runs `app/main.scm` of a project, from the project's root. */
function runProject(t: ExecutionContext, files: Record<string, string>) {
  const directory = mkdtempSync(join(tmpdir(), 'evaltui-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), text);
  }
  return run(files['app/main.scm'], { language: 'scheme', name: 'app/main.scm', directory });
}

test('a library file is found beside the program, and includes files beside itself', async (t) => {
  const result = await runProject(t, {
    'app/main.scm': '(import (util 2)) (import (util 2)) (write (list loud quiet))',
    'app/util/2.sld':
      '(define-library (util 2) (include-library-declarations "parts/head.scm") (include-ci "loud.scm"))',
    'app/util/parts/head.scm': '(export loud quiet) (include "quiet.scm")',
    'app/util/parts/quiet.scm': '(display "once ") (define quiet \'Hush)',
    'app/util/loud.scm': "(DEFINE LOUD 'BANG)",
  });
  t.like(result, { stdout: 'once (bang Hush)', stderr: '' });
});

test('a file of the program takes the place of a bundled library', async (t) => {
  const result = await runProject(t, {
    'app/main.scm': '(import (srfi 111)) (write box)',
    'app/srfi/111.sld': '(define-library (srfi 111) (export box) (begin (define box 7)))',
  });
  t.is(result.stdout, '7');
});

test('include splices definitions into a body', async (t) => {
  const result = await runProject(t, {
    'app/main.scm': '(define (f a) (include "part.scm") b) (write (f 4))',
    'app/part.scm': '(define b (* a a))',
  });
  t.is(result.stdout, '16');
});

test('libraries that import each other are refused', async (t) => {
  const { stderr } = await runProject(t, {
    'app/main.scm': '(import (a))',
    'app/a.sld': '(define-library (a) (import (b)))',
    'app/b.sld': '(define-library (b) (import (a)))',
  });
  t.regex(stderr, /b\.sld:1:29.*circle: \(a\) -> \(b\) -> \(a\)/s);
});

test('a file that includes itself is refused', async (t) => {
  const { stderr } = await runProject(t, {
    'app/main.scm': '(include "a.scm")',
    'app/a.scm': '(include "b.scm")',
    'app/b.scm': '(include "a.scm")',
  });
  t.regex(stderr, /a\.scm includes itself/);
});

test('load keeps what came before a fault, and an inner failure does not stop an outer load', async (t) => {
  const { stdout, stderr } = await runProject(t, {
    'app/main.scm': '(define result (load "outer.scm")) (write (list result inner early))',
    'outer.scm': '(define inner (load "inner.scm"))',
    'inner.scm': '(define early 1)\n(define late',
  });
  t.is(stdout, '(#t #f 1)');
  t.regex(stderr, /inner\.scm:2:1.*never closed/);
});

test('an error in evaluated code points at the call of eval', async (t) => {
  const { stderr } = await run("(define code (list 'car 1))\n\n  (eval code)", { language: 'scheme' });
  t.regex(stderr, /:3:3/);
});

test("an error in a macro's expansion points into its template", async (t) => {
  const program = '(define-syntax head\n  (syntax-rules () ((_ x) (car x))))\n(head 1)';
  t.regex((await run(program, { language: 'scheme' })).stderr, /:2:27/);
});

test('an error in quoted code that is evaluated points into the quotation', async (t) => {
  const program = "(define code\n  '(list 1\n     (car 2)))\n(eval code)";
  t.regex((await run(program, { language: 'scheme' })).stderr, /:3:6/);
});
