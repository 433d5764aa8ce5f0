import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import test, { type ExecutionContext } from 'ava';
import { run } from '../support/run.ts';

const times = (count: number, text: (index: number) => string) => Array.from({ length: count }, (_, n) => text(n));

const LARGE: Record<string, [program: string, output: string]> = {
  'a thousand else-if branches': [
    `define f = function(x) ${times(1000, (n) => `if(x == ${n}) ${n * 2} else `).join('')} -1; print([f(999), f(1000)]);`,
    '(1998 -1)',
  ],
  '50,000 statements': [`define n = 0; ${'n++;\n'.repeat(50_000)} print(n);`, '50000'],
  '50,000 statements in a function, every other one a define': [
    `define f = function() { define n = 0; ${times(25_000, (n) => `n++; define v${n} = n;`).join('\n')} v24999 }; print(f());`,
    '25000',
  ],
  'a list of 100,000 items': [`print([${times(100_000, String)}][-1]);`, '99999'],
  'a dict of 100,000 entries': [`print(dict(${times(100_000, (n) => `k${n}: ${n}`)})->k99999);`, '99999'],
  'a sum of 20,000 terms': [`print(${times(20_000, () => '1').join(' + ')});`, '20000'],
  '500 nested brackets': [`print(${'[('.repeat(250)}1${')]'.repeat(250)}->length);`, '1'],
};

for (const [name, [program, output]] of Object.entries(LARGE)) {
  test(`a program with ${name} runs`, async (t) => {
    t.like(await run(program), { stdout: `${output}\n`, stderr: '' });
  });
}

function folderWith(t: ExecutionContext, files: Record<string, string>): string {
  const directory = mkdtempSync(join(tmpdir(), 'eval-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), text);
  }
  return directory;
}

test('include searches the current directory, lib, the include paths, then beside the file', async (t) => {
  const files = { 'a.eval': '1', 'lib/a.eval': '0', 'lib/b.eval': '2', 'extra/c.scm': '(+ 1 2)', 'src/d.eval': '4' };
  const program = 'print([include("a.eval"), include("b.eval"), include("c.scm"), include("d.eval")]);';
  const options = { directory: folderWith(t, files), includePaths: ['extra'], name: 'src/main.eval' };
  t.like(await run(program, options), { stdout: '(1 2 3 4)\n', stderr: '' });
});

test('a syntax error in an included file can be caught, and otherwise has its own place', async (t) => {
  const directory = folderWith(t, { 'bad.eval': '1;\nx := 2;' });
  const { stdout, stderr } = await run('print(try include("bad.eval") catch(e) 0); include("bad.eval");', {
    directory,
  });
  t.is(stdout, '0\n');
  t.regex(stderr, /^bad\.eval:2:3: /);
});

test('a file that includes itself is stopped', async (t) => {
  const directory = folderWith(t, { 'loop.eval': 'include("loop.eval");' });
  t.regex((await run('include("loop.eval");', { directory })).stderr, /include each other/);
});

test('import loads a library from its file, once', async (t) => {
  const directory = folderWith(t, {
    'lib/a_b.eval': 'print("loading"); library(a, b) { export(two); import(c, d); define two = one + one; };',
    'c/d.eval': 'library(c, d) { export(one); define one = 1; };',
  });
  t.like(await run('import(a, b); import(a, b); print(two);', { directory }), { stdout: 'loading\n2\n', stderr: '' });
});

test("right-to-left order is the original's, also for sends, dicts and indexing", async (t) => {
  const program = `define t = function(v) { display(v); v; };
    [t(1), t(2)]; dict(a: t(3), b: t(4)); t("ab")[t(0)]; t("c")->contains(t("d")); t(5) > t(6); t(7) != t(8);`;
  t.is((await run(program, { order: 'right-to-left' })).stdout, '21430abdc5687');
});

const REPORTS: [program: string, report: RegExp][] = [
  ['define o = interface(a: 1);\nprint(o->b());', /^test.eval:2:7: .*unknown message.*no member `b`/],
  ['print([1]->size);', /^test.eval:1:7: .*unknown list method: size.*length/],
  ['string_lenght("a");', /did you mean `string-length`\?/],
  ['[1]->fold(+);', /not enough args: list method fold\(f, seed\) was given 1/],
  ['colect(1);', /did you mean collect\?/],
  ['print(null);', /no null/],
  ['define n = 1; if(n!=2) 3;', /n != /],
];

for (const [program, report] of REPORTS) {
  test(`${JSON.stringify(program)} fails with advice`, async (t) => {
    t.regex((await run(program)).stderr, report);
  });
}
