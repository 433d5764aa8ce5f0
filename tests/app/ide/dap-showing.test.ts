// What the debug adapter tells of values and of places, and what it says to requests that make no sense.

import test from 'ava';
import fc from 'fast-check';
import { REQUESTS } from '../../../app/dap/requests.ts';
import { Editor, example, program } from '../editor.ts';

// biome-ignore format: a table
const TYPES = {
  'a.eval': ['record P(x);\n1;', { 1: 'integer', '1.5': 'float', '"s"': 'string', '[]': 'list', '#[1]': 'vector', 'dict(a: 1)': 'dict', 'P(1)': 'P', 'function() 1': 'function', 'Signal(1)': 'Signal', 'Decimal("1.5")': 'decimal', 'interface(a: 1)': 'interface' }],
  'a.scm': ['(define-record-type <p> (p x) p? (x p-x))\n(p 1)', { '1/2': 'rational', '(cons 1 2)': 'pair', "'a": 'symbol', '(p 1)': 'p', car: 'procedure', '#\\a': 'char', '(call/cc values)': 'continuation' }],
  'a.hml': ['let b: u8 = 1;\nprint(b);', { b: 'u8', '1.5': 'f64', '[1]': 'array', '"s"': 'string', null: 'null' }],
};

for (const [name, [text, types]] of Object.entries(TYPES)) {
  test.serial(`values have the types that their language names, in ${name}`, async (t) => {
    const editor = await Editor.stoppedAt(t, program(t, name, text), 2);
    for (const [expression, type] of Object.entries(types))
      t.is((await editor.ask('evaluate', { expression, context: 'watch' })).type, type, expression);
  });
}

test.serial('a long string is shown, and any value is copied whole', async (t) => {
  const text = '(define s (make-string 5000 #\\é))\n(define v (make-vector 9 s))\n(newline)';
  const editor = await Editor.stoppedAt(t, program(t, 'long.scm', text), 3);
  const whole = `"${'é'.repeat(5000)}"`;
  t.like(await editor.child(await editor.scope('Globals'), 's'), { value: whole, type: 'string' });
  t.is(await editor.print('s', 'hover'), whole);
  t.true((await editor.print('v', 'hover')).length < 300);
  t.is(await editor.print('v', 'clipboard'), `#(${Array(9).fill(whole).join(' ')})`);
});

test.serial('each place that is offered for a breakpoint takes one, which stops there', async (t) => {
  const path = program(t, 'line.eval', '// note\ndefine f = function(x) x;\nf("😀"); f(f(2));\n');
  const editor = await Editor.open(t, path);
  const offered = async (range) =>
    (await editor.ask('breakpointLocations', { source: { path }, ...range })).breakpoints;
  t.deepEqual(await offered({ line: 1 }), []);
  const places = await offered({ line: 3 });
  t.deepEqual(
    places.map(({ column }) => column),
    [1, 10, 12],
  );
  t.deepEqual(await offered({ line: 3, column: 2, endLine: 3, endColumn: 10 }), [places[1]]);
  await editor.breakAt(...places);
  for (const [index, { column }] of places.entries()) {
    await editor.go(index === 0 ? 'configurationDone' : 'continue');
    t.is((await editor.frames())[0].column, column);
  }
});

test.serial('requests with arbitrary arguments get answers of our own, and the session goes on', async (t) => {
  const path = example('factorial.eval');
  const editor = await Editor.stoppedAt(t, path, 5);
  const names =
    'line column endLine name path expression text value dataId condition hitCondition filters lines frameId threadId variablesReference sourceReference start count levels context source breakpoints'.split(
      ' ',
    );
  const leaf = fc.constantFrom(null, true, -1, 0, 1, 1000, 1001, 2 ** 40, 0.5, '', 'n', '{', '\0', path, '__proto__');
  const fieldsOf = (value) => fc.dictionary(fc.constantFrom(...names), value, { minKeys: 10, maxKeys: 20 });
  const inner = fieldsOf(leaf);
  const commands = Object.keys(REQUESTS).filter(
    (name) => !/^(terminate|continue|next|step|reverse|restart)/.test(name),
  );
  const requests = fc.tuple(
    fc.constantFrom(...commands),
    fieldsOf(fc.oneof({ arbitrary: leaf, weight: 4 }, inner, fc.array(inner, { maxLength: 2 }))),
  );
  for (const [command, args] of fc.sample(requests, { seed: 19, numRuns: Number(process.env.FUZZ_RUNS ?? 300) })) {
    const answer = await editor.send(command, args).then(
      ({ body }) => JSON.stringify(body ?? ''),
      ({ message }) => message,
    );
    t.notRegex(
      answer,
      /Cannot read|is not (a function|iterable)|Invalid array|\bNaN\b|Received |\bundefined\b(?! variable)/,
      JSON.stringify([command, args]),
    );
  }
  t.is(await editor.print('1 + 1'), '2');
});

test('a running pool job is a thread with its own stack and variables', async (t) => {
  const twice =
    'define twice = function(n) {\n  define sum = n + n;\n  sum;\n};\ndefine work = function(n) twice(n);\n';
  const path = program(
    t,
    'a.eval',
    `${twice}define n = 1;\nwith(pool = Pool(1)) print(await(pool->apply(work, [20])));`,
  );
  const editor = await Editor.stoppedAt(t, path, 3);
  const { threads } = await editor.ask('threads');
  t.like(threads, [{ id: 1 }, { id: editor.stopped.threadId, name: 'work (pool job 1)' }]);
  const [waiting] = await editor.frames(1);
  t.like(await editor.ask('evaluate', { expression: 'n', frameId: waiting.id }), { result: '1' });
  t.deepEqual(await editor.values(await editor.scope('Locals')), { n: '20', sum: '40' });
  t.is(await editor.go('stepBack'), 'step 2');
  t.is(await editor.print('n'), '20');
});

test('a frame says which call its tail calls began in', async (t) => {
  const path = program(t, 'a.scm', '(define (g x)\n  (+ x 1))\n(define (f x) (g x))\n(display (f 1))');
  const editor = await Editor.stoppedAt(t, path, 2);
  t.like(await editor.frames(), [{ name: 'g (by tail calls from f)' }, { name: 'top level' }]);
});

test('a Hemlock program has no scope of signals', async (t) => {
  const editor = await Editor.stoppedAt(t, program(t, 'a.hml', 'let a = 1;\nprint(a);'), 2);
  t.truthy(await editor.scope('Globals'));
  t.is(await editor.scope('Signals'), undefined);
});
