import test from 'ava';
import { debug, follow, press, printValue } from '../support/session.ts';

async function variables(session) {
  const scopes = (await session.scopes()).filter(({ kind }) => kind !== 'globals');
  return Object.fromEntries(scopes.flatMap((scope) => scope.variables.map(({ name, text }) => [name, text])));
}

async function stopsAt(t, text, spec, look) {
  const { session } = await debug(t, text);
  await session.setBreakpoint({ file: 'test.eval', ...spec });
  const seen = [];
  while ((await press(session, 'c')).state !== 'ended') seen.push(await look(session));
  return seen;
}

const CHAINS = `define double = function(x) x * 2;
define r = 5
    |> double
    |> -;
define m = mdo {
    a <~ Some(r);
    define k = 3;
    Some(f"{double(a)} and
        {k + 1}")
};
print(m);`;

test('stages, items and holes are stepped both ways', async (t) => {
  const { session } = await debug(t, CHAINS);
  const table = 'n 2, s 3, s 1, s 4, s 5, s 6, s 7, s 8, s 1, s 11, S 1, S 8, S 7, S 6, S 5, S 4';
  t.is(await follow(session, table), table);
});

test('a stage shows what enters it, and a hole on a later line takes a breakpoint', async (t) => {
  t.deepEqual(await stopsAt(t, CHAINS, { line: 4 }, variables), [{ '<piped>': '10' }]);
  t.deepEqual(await stopsAt(t, CHAINS, { line: 9 }, variables), [{ a: '-10', k: '3' }]);
});

const ROADS = `fact road(1, 2);
fact road(2, 3);
rule reach(?a, ?b) :- road(?a, ?b);
rule reach(?a, ?b) :- fresh(?m) {
    road(?a, ?m),
    reach(?m, car([?b]))
};
print(run(*, ?q) { reach(1, ?q) });`;

test('a breakpoint on a goal stops each time that it is tried, with the bindings so far', async (t) => {
  const bindings = (session) => printValue(session, '[?a->binding, ?m->binding]');
  t.deepEqual(await stopsAt(t, ROADS, { line: 6 }, bindings), ['[1, 2]', '[2, 3]']);
  const [, ...tries] = await stopsAt(t, ROADS, { line: 3 }, (session) => printValue(session, 'a->binding'));
  t.deepEqual(tries, ['1', '2', '3']);
});

test('logic variables show their bindings, also after going back', async (t) => {
  const { session } = await debug(t, ROADS);
  await session.setBreakpoint({ file: 'test.eval', line: 6, condition: 'm->binding == 3' });
  await press(session, 'c');
  t.regex((await variables(session)).m, /^\?m\.\d+ → 3$/);
  await press(session, 'S');
  t.regex((await variables(session)).m, /^\?m\.\d+$/);
});

const RULES = `whenever road(?x, ?y), road(?y, ?z) {
    car(x);
}
fact road(1, 2);
fact road(2, "b");`;

test('a whenever body says what fired it, and `catch all` sees its error', async (t) => {
  const { session } = await debug(t, RULES);
  await session.setCatch('all');
  t.is((await press(session, 'c')).place.line, 2);
  t.deepEqual(await variables(session), { x: '1', y: '2', z: '"b"', '<fired-by>': '[road(1, 2), road(2, "b")]' });
  t.deepEqual(
    (await session.stack()).map(({ name, place }) => `${name}:${place.line}`),
    ['whenever road, road:2', 'top level:5'],
  );
});

const CHOICES = `define x = amb(1, 1 + 1, 3);
define y = amb("a", "b");
require(x == 2);
print(y);`;

test('open choice points are listed with the alternatives left', async (t) => {
  const choices = async (session) =>
    (await session.continuations()).slice(1).map(({ kind, name, frames }) => `${kind} ${name}: ${frames[0].text}`);
  t.deepEqual(await stopsAt(t, CHOICES, { line: 3 }, choices), [
    ['choice 1 left: "b": define y = □', 'choice 2 left: 1 + 1, 3: define x = □'],
    ['choice 2 left: 1 + 1, 3: define x = □'],
    ['choice 1 left: "b": define y = □', 'choice 1 left: 3: define x = □'],
  ]);
});

test('an entry at a stop neither leaves the program a choice point nor takes one of its own', async (t) => {
  const { session } = await debug(t, CHOICES);
  await session.setBreakpoint({ file: 'test.eval', line: 3 });
  await press(session, 'c');
  t.is(await printValue(session, 'amb()'), 'amb: no more choices');
  t.is(await printValue(session, 'amb(7, 8)'), '7');
  await press(session, 'c');
  t.is(await printValue(session, 'y'), '"b"');
});

test('a query sees only the facts of its own past', async (t) => {
  const { session } = await debug(t, 'define by = 1;\nfor(let i in iota(20)) fact f(i * by, i);\nprint(by);');
  const query = 'run(*, ?q) { f(18, ?q) }';
  await session.setBreakpoint({ file: 'test.eval', line: 3 });
  await press(session, 'c');
  t.is(await printValue(session, query), '[18]');
  await press(session, 'C');
  await press(session, 'n');
  await session.evaluate('by = 2', { fork: true });
  await press(session, 'c');
  t.is(await printValue(session, query), '[9]');
});

const VALUES = [
  ['Some([1, None])', 'Some([1, None])', 'value'],
  ['Writer(1, ["a"])', 'Writer(1, ["a"])', 'value log'],
  ['Decimal("1.50")', 'Decimal("1.50")', 'mantissa scale'],
  ['Date(2031, 7, 4)', '2031-07-04', 'year month day'],
  ['Qty(200 / 3, "km/h")', '200/3 km/h', 'value units dimension'],
];

test('the new values read well and open', async (t) => {
  const { session } = await debug(t, 'print(1);');
  for (const [source, shown, parts] of VALUES) {
    const { text, handle } = await session.evaluate(source);
    t.is(text, shown);
    t.is((await session.members(handle, 0, 10)).map(({ name }) => name).join(' '), parts);
  }
});
