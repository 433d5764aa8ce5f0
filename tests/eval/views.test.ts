import test from 'ava';
import { evalLanguage } from '../../engine/eval/language.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { createMachine } from '../../engine/languages/program.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import { Source } from '../../engine/source/source.ts';
import type { Value } from '../../engine/values/value.ts';

const CLASSES = `
  record Point(x, y);
  define Shape = constructor(name) interface(name: name, describe: function() name);
  define Square = constructor(side) {
    super Shape("square");
    define turns = 0;
    interface(area: side * side, turn: function(by ..more) turns += by);
  };
  define Coin = constructor(cents) static(unit: 100) interface(cents: cents);
  define upto = generator(n) yield n;
  define ring = function() { define cell = [1, 2]; \`set-cdr!\`(cdr(cell), cell); cell };`;

async function resultOf(expression: string): Promise<Value> {
  const machine = await createMachine(new Source('t', `${CLASSES} ${expression}`, 'eval'), new LiveHost(), {});
  await runToEnd(machine);
  return machine.state.main.result as Value;
}

const LOOKS: Record<string, string> = {
  "[true, nil, \"a\\n\", 'b, 'c', 1 / 3]": '[true, [], "a\\n", b, \'c\', 1/3]',
  '#[(1, 2 .. 3), bytevector(1, 255)]': '#[(1, 2 .. 3), bytes[1, 255]]',
  'dict(a: [1], 2: dict())': 'dict(a: [1], 2: dict())',
  'Point(1, Point(2, 3))': 'Point(x: 1, y: Point(x: 2, y: 3))',
  'Shape("s")': 'Shape(name: "s", describe())',
  'let(s = Square(2)) { s->turn(3); s }':
    'Square(side: 2, turns: 3, area: ⟨side * side⟩, super: Shape(name: "square", describe()), turn(by ..more))',
  'Coin(5)': 'Coin(cents: 5, unit: 100)',
  '[Shape, Coin, upto, upto(1), car]':
    '[constructor Shape(name), class Coin, generator upto(n), generator upto (new), function car]',
  'Shape("s")->describe': 'function Shape->describe()',
  'try error("bad", 1) catch(e) e': '<error: bad: 1>',
  'ring()': '[1, 2, …]',
};

for (const [expression, look] of Object.entries(LOOKS)) {
  test(`${expression} is shown in Eval's notation`, async (t) => {
    t.is(evalLanguage.show(await resultOf(expression), 200), look);
  });
}

test('the echo of a result does not look inside procedures', async (t) => {
  const result = await resultOf('[Point(1, 2), "s", 0.5, try error("bad", 1) catch(e) e, `eof-object`()]');
  t.is(evalLanguage.echo?.(result), '[<function>, "s", 0.5, <error: bad>, <scheme-object>]');
});

test('a long value is cut to the width', async (t) => {
  t.is(evalLanguage.show(await resultOf('iota(1000000)'), 12), '[0, 1, 2, 3…');
});

test('members come a page at a time', async (t) => {
  const page = async (expression: string) =>
    evalLanguage
      .members(await resultOf(expression), 1, 2)
      .map(({ name, value }) => `${name}=${evalLanguage.show(value, 20)}`);
  t.deepEqual(await page('iota(9)'), ['[1]=1', '[2]=2']);
  t.deepEqual(await page('(1, 2 .. 3)'), ['[1]=2', '..=3']);
  t.deepEqual(await page('dict(a: 1, b: 2)'), ['b=2']);
  t.deepEqual(await page('Point(1, 2)'), ['y=2']);
  t.deepEqual(await page('Shape("s")'), ['describe=function()']);
});

test('completion offers inherited members and hides private state', async (t) => {
  t.deepEqual(evalLanguage.memberNames?.(await resultOf('Square(1)')), ['area', 'turn', 'name', 'describe']);
});

test('every member that completion offers on a built-in type exists', async (t) => {
  for (const receiver of ['[1, 2, 3]', '#[1, 2, 3]', '"abc"', 'dict()']) {
    const names = evalLanguage.memberNames?.(await resultOf(receiver)) ?? [];
    t.is(await resultOf(`length([${names.map((name) => `${receiver}->${name}`)}])`), names.length);
  }
});
