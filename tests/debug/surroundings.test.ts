// The views that show code around a point: s-expressions fitted to a pane, and waiting frames with their holes.

import test from 'ava';
import { openSession } from '../../engine/debug/session.ts';
import { SCREENS } from '../support/command.ts';

async function stoppedAt(t, path, line) {
  const session = await openSession({ path, directory: SCREENS });
  t.teardown(() => session.close());
  return { session, status: await session.runTo(undefined, line) };
}

test('deep in a method, a narrow pane shows true nesting, with sends folded until asked for', async (t) => {
  const { session, status } = await stoppedAt(t, 'shop.eval', 16);
  const view = await session.sexp(status.place, { width: 44, height: 6 });
  t.deepEqual(view.within, ['Cart', 'total']);
  t.true(view.lines.every((line) => line.length <= 48));
  t.regex(view.lines[view.lit.row].slice(view.lit.column), /^\(set! sum/);
  t.regex(view.lines.join('\n'), /‹it->total›/);
  let depth = 0;
  const indents = [];
  for (const line of view.lines) {
    const indent = line.search(/\S/);
    t.true(depth === 0 || indents.slice(0, depth).every((outer) => outer < indent), view.lines.join('\n'));
    for (const { 0: bracket, index } of line.matchAll(/[()]/g)) {
      if (bracket === '(') indents[depth++] = index;
      else depth--;
    }
  }
  const unfolded = await session.sexp(status.place, { width: 44, height: 6, unfolded: true });
  t.regex(unfolded.lines.join('\n'), /__send__ it 'total/);
  const wide = await session.sexp(status.place, { width: 100, height: 40 });
  t.regex(wide.lines.join('\n'), /\(define Cart[\s\S]*‹interface›\s+\(add /);
});

test('REPL entries are shown compiled, with the last one lit', async (t) => {
  const session = await openSession({});
  t.teardown(() => session.close());
  const view = await session.sexpOfEntries(['define a = 1', '1 +', 'a * 2'], { width: 40, height: 9 });
  t.like(view, { lines: ['(define a 1)', '(* a 2)'], lit: { row: 1 } });
});

test('a hole that is a whole statement shows what comes next, and each frame has its variables', async (t) => {
  const { session } = await stoppedAt(t, 'generators.eval', 16);
  const frames = (await session.continuations()).map(({ name, frames: [{ text, variables }] }) => [
    name,
    text,
    variables,
  ]);
  t.deepEqual(frames, [
    ['current', '□; print("done")', ''],
    ['saved', 'define r = 1 + □', ''],
    ['g', 'for(let digit in iota(most)) { □; }', 'digit = 1, most = 3'],
    ['h', 'for(let digit in iota(most)) { □; }', 'digit = 0, most = 5'],
  ]);
});
