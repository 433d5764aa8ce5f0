// The debug adapter's use of history: the console's commands, restarting a frame, data breakpoints and cancelling.

import test from 'ava';
import { Editor, example, program } from '../editor.ts';

const FACTORIAL = example('factorial.eval');
const SHOP = `define errors = 7;
define cart = dict(total: 0, items: #[1, 2]);
define add = function(n) {
  cart->set("total", cart->get("total") + n);
  print("added", n);
};
add(2);
add(3);
\`vector-set!\`(cart->get("items"), 0, 5);
\`vector-set!\`(cart->get("items"), 1, 6);
add(4);
`;

/** Types a line that moves the program, and gives the stop that the editor is told of. */
const moveBy = (editor, expression) => editor.go('evaluate', { expression, context: 'repl' });

test.serial(
  "the console's questions give rows that link to their source, and its motions move the editor",
  async (t) => {
    const editor = await Editor.open(t, program(t, 'shop.eval', SHOP), { stopOnEnd: true });
    t.is(await editor.go('configurationDone'), 'end 12');
    const rows = [];
    editor.on('output', ({ body }) =>
      rows.push([body.output.replace(/tick.*main/, '…'), body.source?.path, body.line]),
    );
    t.is(await editor.print('calls add if n > 2 show n * 10'), '2 calls');
    t.like(rows[0], [rows[0][0], editor.path, 4]);
    t.regex(rows[1][0], /^2 {2}… {2}add\(n = 4\).*40\n$/);

    t.is(await moveBy(editor, 'pick 1'), 'goto 4');
    t.is(await editor.print('print n'), '3');
    t.regex(await editor.print('mark here the second'), /^mark here at tick/);
    t.is(await moveBy(editor, 'next'), 'step 5');
    t.is(await moveBy(editor, 'undo'), 'goto 4');
    t.is(await moveBy(editor, 'redo'), 'step 5');
    t.is(await moveBy(editor, 'goto end'), 'end 12');
    t.is(await moveBy(editor, 'goto here'), 'goto 4');
    t.regex(await editor.print('marks'), /here +tick \d+ +the second/);

    const typed = ['next', 'undo', 'n'].map((expression) => editor.ask('evaluate', { expression }));
    t.is((await Promise.all(typed))[2].result, '3', 'lines that are sent together are taken in turn');

    t.is(await editor.print('errors'), '7', "the program's own name comes first");
    t.is(await editor.print('errors + 1'), '8');
    t.regex(await editor.print(':errors'), /^(no|0) errors/);
    await t.throwsAsync(editor.print('calls addd'), { message: /did you mean add/ });
    await t.throwsAsync(editor.print('break 3'), { message: /the editor has its own way/ });
    await t.throwsAsync(editor.print('calls add', 'hover'));
    const { targets } = await editor.ask('completions', { text: 'visi', column: 5 });
    t.like(targets, [{ label: 'visits', length: 4 }]);

    t.is(await editor.go('continue'), 'end 12');
    t.is(await editor.finish('continue'), 0);
    t.is(editor.output.stdout.match(/added/g).length, 3);
  },
);

test.serial('a long motion from the console runs as any other, and can be paused', async (t) => {
  const editor = await Editor.stoppedAt(t, program(t, 'spin.scm', '(define (spin) (spin))\n(spin)'), 2);
  await Promise.all([editor.waitForEvent('continued'), editor.print('continue')]);
  t.is(await editor.go('pause'), 'pause 1');
});

test.serial('restarting a frame goes back to the start of that call', async (t) => {
  const editor = await Editor.stoppedAt(t, FACTORIAL, { line: 5, condition: 'n == 3' });
  await editor.go('continue');
  const restart = async (index) => editor.go('restartFrame', { frameId: (await editor.frames())[index].id });
  t.is(await restart(0), 'restart 3');
  t.is(await editor.print('n'), '3');
  t.is(await restart(2), 'restart 3');
  t.is(await editor.print('n'), '5');
  t.is(await restart((await editor.frames()).length - 1), 'restart 2');
});

test.serial('a data breakpoint watches an element, and keeps to it when it is turned off and on', async (t) => {
  const editor = await Editor.stoppedAt(t, program(t, 'shop.eval', SHOP), 7);
  const cart = await editor.child(await editor.scope('Globals'), 'cart');
  const members = await editor.children(cart);
  const idOf = async ({ variablesReference }, name) =>
    (await editor.ask('dataBreakpointInfo', { variablesReference, name })).dataId;
  const [total, item] = [await idOf(cart, members[0].name), await idOf(members[1], '[1]')];
  const watch = async (...breakpoints) => (await editor.ask('setDataBreakpoints', { breakpoints })).breakpoints;
  const [first] = await watch({ dataId: total }, { dataId: item });
  t.is(await editor.go('continue'), 'data breakpoint 4');
  await watch({ dataId: item });
  t.is(await editor.go('continue'), 'data breakpoint 10');
  t.like(await watch({ dataId: total, condition: 'n == 4' }), [{ id: first.id, verified: true }]);
  t.is(await editor.go('continue'), 'data breakpoint 4');
  t.is(await editor.print('n'), '4');
  const [{ body }] = await Promise.all([editor.waitForEvent('breakpoint'), editor.print(`delete ${first.id}`)]);
  t.like(body, { reason: 'removed', breakpoint: { id: first.id } });
  t.like(await watch({ dataId: 'errors', accessType: 'read' }), [{ verified: false }]);
});

for (const [name, text] of [
  ['point.hml', 'let p = { x: 1, y: 2 };\np.x = 3;\np.y = 4;\nprint(p);\n'],
  ['closure.scm', '(define p (let ((a 1) (b 2)) (lambda (k) (if k (set! a 3) (set! b 4)))))\n(p #t)\n(write (p #f))'],
  ['list.scm', '(define p (list 1 2))\n(set-car! p 3)\n(set-car! (cdr p) 4)\n(display p)\n'],
]) {
  test.serial(`a data breakpoint watches one member and not its neighbour, in ${name}`, async (t) => {
    const editor = await Editor.stoppedAt(t, program(t, name, text), 2);
    const whole = await editor.child(await editor.scope('Globals'), 'p');
    const [, second] = await editor.children(whole);
    const { dataId } = await editor.ask('dataBreakpointInfo', { ...whole, name: second.name });
    await editor.ask('setDataBreakpoints', { breakpoints: [{ dataId }] });
    await editor.go('continue');
    t.is(editor.stopped.reason, 'data breakpoint');
    t.is((await editor.frames()).at(-1).line, 3);
  });
}

test.serial('a request is cancelled while it runs or waits, and the editor is offered that', async (t) => {
  const editor = new Editor(t);
  await editor.initializeRequest({ adapterID: 'evaltui', supportsProgressReporting: true });
  await editor.launchRequest({ program: FACTORIAL, stopOnEntry: true });
  await editor.go('configurationDone');
  const offer = editor.waitForEvent('progressStart');
  const refusals = [editor.send('evaluate', { expression: 'while(true) 1' }), editor.send('threads')].map((request) =>
    t.throwsAsync(request, { message: 'cancelled' }),
  );
  const { progressId, requestId } = (await offer).body;
  await editor.send('cancel', { requestId: requestId + 1 });
  await Promise.all([editor.waitForEvent('progressEnd'), editor.send('cancel', { progressId }), ...refusals]);
  t.is(await editor.print('1 + 1'), '2');
});
