// Places that are written as a way through the tree of variables.

import test from 'ava';
import { debug } from '../../support/session.ts';

// biome-ignore format: a table
const PLACES = [
  ['box.eval', 'define Box = constructor(n) interface(n: function() n, bump: function() { n += 1; });\ndefine all = [0, Box(1)];\nall[1]->bump();', 'all ▸ [1] ▸ n'],
  ['dict.eval', 'define d = dict(mp: 1, hp: 1);\nd->set("mp", 5);\nd->set("hp", 2);', 'd ▸ hp'],
  ['signal.eval', 'define s = [Signal(1)];\n1;\ns[0]->set(2);', 's ▸ [0] ▸ peek'],
  ['record.scm', '(define-record-type p (make x y) p? (x px) (y py py!))\n(define v (vector 0 (make 1 1)))\n(py! (vector-ref v 1) 2)', 'v ▸ 1 ▸ y'],
  ['list.scm', "(define l (list 1 1))\n(set-car! l 7)\n(set-car! (cdr l) 2)", 'l ▸ 1'],
  ['object.hml', 'let p = { x: 1, items: [1, 1] };\np.items[0] = 7;\np.items[1] = 2;', 'p ▸ items ▸ [1]'],
];

for (const [name, text, place] of PLACES) {
  test(`changes ${place}, in ${name}`, async (t) => {
    const { session } = await debug(t, text, { name });
    await session.move('continue');
    const { rows } = await session.ask({ kind: 'changes', place });
    t.is(rows.at(-1)?.text, '1 → 2');
    t.true(rows.slice(0, -1).every((row) => row.text === 'nothing → 1'));
    await t.throwsAsync(session.ask({ kind: 'changes', place: `${place} ▸ no` }), { message: /there is no member no/ });
  });
}
