import test from 'ava';
import { debug, follow, press } from '../support/session.ts';

const NAMED = `define Shape = constructor(label) static(unit: function() "cm") interface(title: function() label);
define Square = constructor(side) {
    super Shape("square");
    interface(area: side * side, scaled: function(by) side * by);
};
define upto = generator(n) yield n;
define tools = dict(twice: function(n) n * 2);
define price = Signal(1);
define total = Computed(function() price() * 2);
define lazy = (x for x in [1]);
define guarded = function(n) { try return n finally 0; };
[Square(2)->area, Square(2)->scaled(3), Square(2)->title(), Shape->unit()];
[upto(1)(), tools->twice(2), total(), lazy()];
guarded(5);`;

const STOPS = [
  ['Square', 'Square(side = 2)'],
  ['area', 'Square->area()'],
  ['Square->scaled', 'Square->scaled(by = 3)'],
  ['Shape.title', 'Shape->title()'],
  ['unit', 'Shape->unit()'],
  ['upto', 'upto(n = 1)'],
  ['twice', 'twice(n = 2)'],
  ['total', 'total()'],
  ['lazy', 'lazy()'],
  ['guarded', 'guarded(n = 5)'],
];

for (const [name, frame] of STOPS) {
  test(`break ${name} stops in ${frame}, called from the top level`, async (t) => {
    const { session } = await debug(t, NAMED);
    await session.setBreakpoint({ function: name });
    await press(session, 'c');
    const rows = await session.stack();
    t.deepEqual(
      rows.map((row) => `${row.name}(${row.args})`),
      [frame, 'top level()'],
    );
    t.is(rows[0].tailCalledFrom, undefined);
  });
}

const DETAILS = `macro twice syntax_rules() {
    (_, e): { print(e); print(e); }
};
define main = function() {
    define squares = [x * x for x in [1, 2, 3]
        if x > 0];
    twice(squares);
    squares;
};
main();`;

test('next takes a comprehension and a macro as one step each, both ways', async (t) => {
  const { session } = await debug(t, DETAILS);
  const table = 'n 4, n 10, s 5, n 7, n 8, N 7, N 5';
  t.is(await follow(session, table), table);
});

test('step enters them, and next then goes on inside', async (t) => {
  const { session } = await debug(t, DETAILS);
  const table = 'n 4, n 10, s 5, s 6, n 6, n 6, n 5, n 5, n 5, n 7, s 2, n 2, n 8';
  t.is(await follow(session, table), table);
});
