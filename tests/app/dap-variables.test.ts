import test from 'ava';
import { Editor, example, program } from './editor.ts';

const FACTORIAL = example('factorial.eval');

test.serial('each frame has its own variables, however requests overlap', async (t) => {
  const editor = await Editor.stoppedAt(t, FACTORIAL, { line: 5, condition: 'n == 2' });
  t.like(await editor.frames(), [{ name: 'factorial', line: 5, source: { path: FACTORIAL } }, { line: 4 }]);
  const scopes = await Promise.all([0, 1].map((frame) => editor.scope('Locals', frame)));
  t.like(await Promise.all(scopes.map((scope) => editor.values(scope))), [{ n: '2', rest: '1' }, { n: '3' }]);
});

test.serial('a deep stack is folded, and comes in pages', async (t) => {
  const text = 'define down = function(n) {\n  if(n == 0)\n    return 0;\n  1 + down(n - 1);\n};\nprint(down(50000));';
  const editor = await Editor.stoppedAt(t, program(t, 'deep.eval', text), 3);
  const all = await editor.frames();
  t.regex(all.find(({ presentationHint }) => presentationHint === 'label').name, /^\d{5} more frames/);
  const page = await editor.ask('stackTrace', { threadId: 1, startFrame: 1, levels: 2 });
  t.deepEqual([page.stackFrames.length, page.totalFrames], [2, all.length]);
});

test.serial('a long list comes in pages, whether or not the editor asks for them', async (t) => {
  const editor = await Editor.stoppedAt(t, program(t, 'long.eval', 'define xs = iota(100000);\nprint(1);'), 2);
  const xs = await editor.child(await editor.scope('Globals'), 'xs');
  t.is(xs.indexedVariables, 100_000);
  t.deepEqual(await editor.values(xs, { filter: 'indexed', start: 99_998, count: 5 }), {
    '[99998]': '99998',
    '[99999]': '99999',
  });
  t.deepEqual(await editor.children(xs, { filter: 'named' }), []);
  const rest = (await editor.children(xs)).at(-1);
  t.is(rest.value, '99000 more');
  t.is((await editor.children(rest))[0].value, '1000');
});

test.serial('a circular list can be opened', async (t) => {
  const text = '(define ring (list 1 2))\n(set-cdr! (cdr ring) ring)\n(newline)';
  const editor = await Editor.stoppedAt(t, program(t, 'ring.scm', text), 3);
  const ring = await editor.child(await editor.scope('Globals'), 'ring');
  t.deepEqual(await editor.values(ring, { start: 0, count: 3 }), { 0: '1', 1: '2', 2: '1' });
});

test.serial('the console may assign, a hover may not, and an error is the answer', async (t) => {
  const editor = await Editor.stoppedAt(t, FACTORIAL, { line: 5, condition: 'n == 5' });
  await editor.print('rest = 0', 'hover');
  t.is(await editor.print('rest', 'watch'), '24');
  await t.throwsAsync(editor.print('nothing_here'), { message: /nothing_here/ });
  t.deepEqual(await editor.values(await editor.ask('evaluate', { expression: '[7, 8]' })), { '[0]': '7', '[1]': '8' });
  const { targets } = await editor.ask('completions', { text: '1 + factor', column: 11 });
  t.deepEqual(
    targets.find(({ label }) => label === 'factorial'),
    { label: 'factorial', length: 6 },
  );
  await editor.print('print("hi"); rest = 2');
  await editor.finish('continue');
  t.is(editor.output.stdout, 'hi\n(1 6 10)\n');
});

for (const [name, text, member, expected] of [
  ['list.eval', 'define n = 1; define xs = [1, 2];\nprint([n, xs]);', '[1]', '(5 (1 9))\n'],
  ['dict.eval', 'define n = 1; define xs = dict(size: 2);\nprint([n, xs->get("size")]);', 'size', '(5 9)\n'],
  ['vector.scm', '(define n 1) (define xs (vector 1 2))\n(write (list n xs))', '1', '(5 #(1 9))'],
  ['array.hml', 'let n = 1; let xs = [1, 2];\nprint(n + xs[1]);', '[1]', '14\n'],
  ['object.hml', 'let n = 1; let xs = { a: 1, b: 2, c: 3 };\nprint(n + xs.c);', 'c', '14\n'],
]) {
  test.serial(`a variable and a member are set in ${name}`, async (t) => {
    const editor = await Editor.stoppedAt(t, program(t, name, text), 2);
    const globals = await editor.scope('Globals');
    t.is(await editor.assign(globals, 'n', '2'), '2');
    await editor.assign(globals, 'n', '5');
    t.is(await editor.assign(await editor.child(globals, 'xs'), member, '9'), '9');
    await editor.finish('continue');
    t.is(editor.output.stdout, expected);
  });
}

test.serial('a shadowed global is not confused with the local', async (t) => {
  const text = 'define n = 1;\ndefine f = function(n) {\n  print(n);\n};\nf(2);';
  const editor = await Editor.stoppedAt(t, program(t, 'shadow.eval', text), 3);
  t.is((await editor.child(await editor.scope('Globals'), 'n')).evaluateName, undefined);
  t.is(await editor.assign(await editor.scope('Globals'), 'n', '5'), '5');
  t.is(await editor.print('n'), '2');
  t.is(await editor.assign(await editor.scope('Locals'), 'n', '7'), '7');
});

const ODD_KEYS = `define f = function() {
  define a = 10; define b = 3; define \`a-b\` = 7;
  define d = dict(ok: 1); d->set("two words", 2); d->set("a+b", 4);
  define h = \`make-hash-table\`();
  for(let i = 0, i < 1200, i++) \`hash-table-set!\`(h, f"k{i}", i);
  print([\`a-b\`, d->keys, d->values, \`hash-table-ref\`(h, "k1100"), h->size]);
};
f();`;

test.serial('a member is named and set however its key is spelled, and wherever it stands', async (t) => {
  const editor = await Editor.stoppedAt(t, program(t, 'odd.eval', ODD_KEYS), 6);
  const locals = await editor.scope('Locals');
  t.is((await editor.child(locals, 'a-b')).evaluateName, '`a-b`');
  const [d, h] = [await editor.child(locals, 'd'), await editor.child(locals, 'h')];
  for (const { evaluateName, value } of [...(await editor.children(d)), ...(await editor.children(h, { count: 2 }))]) {
    t.is(await editor.print(evaluateName, 'watch'), value);
  }
  await editor.assign(locals, 'a-b', '8');
  await editor.assign(d, 'a+b', '5');
  await editor.assign(h, '"k1100"', 'a');
  await editor.finish('continue');
  t.is(editor.output.stdout, '(8 (ok |two words| a+b) (1 2 5) 10 1200)\n');
});

test.serial('a change to the past is made when it is repeated', async (t) => {
  const editor = await Editor.stoppedAt(t, program(t, 'past.eval', 'define n = 1;\nn += n;\nprint(n);'), 3);
  await editor.go('stepBack');
  await t.throwsAsync(editor.print('n = 4'), { message: /changes the past.*repeat it/ });
  await editor.print('n = 4');
  await editor.breakAt();
  await editor.finish('continue');
  t.is(editor.output.stdout, '8\n');
});

test.serial('signals are a scope, with their sources and causes, and can be set', async (t) => {
  const editor = await Editor.stoppedAt(t, example('diamond.eval'), 9);
  const signals = await editor.scope('Signals');
  t.deepEqual(await editor.values(signals), { price: '20', tax: '4', shipping: '4', receipt: 'effect, runs: 2' });
  const receipt = await editor.values(await editor.child(signals, 'receipt'));
  t.like(receipt, { state: 'clean', 'reads tax': '4' });
  t.regex(receipt['why 1'], /price was set from 10 to 20/);
  t.is(await editor.assign(signals, 'price', '30'), '30');
  t.like(await editor.values(signals), { tax: '6' });
});

test.serial('continuations are a scope, with their frames and variables', async (t) => {
  const text = 'define k = false;\ndefine f = function(n) n * callcc(function(c) { k = c; 1; });\nf(6);\nprint(1);';
  const editor = await Editor.stoppedAt(t, program(t, 'kept.eval', text), 4);
  const [frame] = await editor.children(await editor.child(await editor.scope('Continuations'), '1 k'));
  t.like(frame, { name: '#0 f, kept.eval:2', value: 'n * □' });
  t.deepEqual(await editor.values(frame), { n: '6' });
});
