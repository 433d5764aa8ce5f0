import test from 'ava';
import { toDatum } from '../../engine/compiler/datum.ts';
import { hemlockLanguage } from '../../engine/hemlock/language.ts';
import { Source } from '../../engine/source/source.ts';
import { write } from '../../engine/values/write.ts';
import { machineAfter } from './support.ts';

const { show, members, memberNames, parse } = hemlockLanguage;

const resultOf = async (program: string) => (await machineAfter(program)).state.main.result;

const SHOWN: [program: string, shown: string][] = [
  ['[1, 2.0, "a\\n", \'b\', null, 5000000000];', '[1, 2.0, "a\\n", \'b\', null, 5000000000]'],
  ['define P { x } let p: P = { x: {} }; p["a b"] = p; p;', 'P { x: {}, "a b": P { … } }'],
  ['async fn work() { } [work, fn() { }, print];', '[<async fn work>, <fn>, <builtin print>]'],
  ['let p = alloc(1); free(p); p;', '0x10000 (freed)'],
  ['"x".repeat(50000000);', `"${'x'.repeat(58)}…`],
];

for (const [program, shown] of SHOWN) {
  test(`the debugger shows ${shown}`, async (t) => {
    t.is(show(await resultOf(program), 60), shown);
  });
}

test('members come a page at a time', async (t) => {
  const page = async (program: string) =>
    members(await resultOf(program), 1, 2).map(({ name, value }) => `${name} ${show(value, 20)}`);
  t.deepEqual(await page('[5, 6, 7, 8];'), ['[1] 6', '[2] 7']);
  t.deepEqual(await page('({ a: 1, b: [2] });'), ['b [2]']);
  t.deepEqual(await page('"abc".to_bytes();'), ['[1] 98', '[2] 99']);
  t.deepEqual(memberNames?.(await resultOf('({ a: 1 });')), ['a', 'keys', 'serialize']);
});

const LOWERED: [program: string, forms: string][] = [
  ['let y = x * 2 + 1;', '(define y (+ (* x 2) 1))'],
  ['o.n = o.list.find(a[0]);', '(set-field! o (quote n) (invoke (field o (quote list)) find (index a 0)))'],
  ['while (i < 3) { i++; }', '(let loop () (when (< i 3) (set! i (increment i)) (loop)))'],
  [
    'fn f(n) { if (n) { return 1; } return f(n); }',
    '(define f (lambda (n) (call-with-current-continuation (lambda (return) (if (true? n) (return 1)) (result (f n))))))',
  ],
];

for (const [program, expected] of LOWERED) {
  test(`${program} lowers to readable Scheme`, (t) => {
    const [form] = parse(new Source('t', program, 'hemlock'));
    t.is(write(toDatum(form), { mode: 'write' }).replace(/'(\w+)/g, '(quote $1)'), expected);
  });
}
