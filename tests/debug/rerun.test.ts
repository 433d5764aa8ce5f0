// Rerunning an edited program to the stop that corresponds to the present one.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { debug, printValue } from '../support/session.ts';

const LOOP = 'define sum = 0;\nfor(let n in iota(5)) {\n  sum += n;\n  print(sum);\n};\n';

async function stoppedInLoop(t, files = {}, main = LOOP, file = 'test.eval') {
  const { session, directory } = await debug(t, main, { files });
  await session.setBreakpoint({ file, line: 4, condition: 'n == 3' });
  await session.move('continue');
  const rerun = (text: string) => {
    writeFileSync(join(directory, file), text);
    return session.rerun();
  };
  return { session, rerun };
}

test('it follows the line through an edit, to the same visit, past other breakpoints', async (t) => {
  const { session, rerun } = await stoppedInLoop(t);
  await session.setBreakpoint({ line: 3 });
  const { place, message } = await rerun(`// Squares.\n\n${LOOP.replace('+= n', '+= n * n')}`);
  t.deepEqual([place?.line, message, await printValue(session, 'sum')], [6, 'rerun to visit 4 of this line', '14']);
  t.is((await session.move('continue')).message, 'breakpoint 2, hit 5');
});

test('it remembers the stop while the text does not parse', async (t) => {
  const { session, rerun } = await stoppedInLoop(t);
  t.is((await rerun(LOOP.replace('+= n', '+= ('))).reason, 'syntax-error');
  t.is((await rerun(LOOP.replace('+= n', '-= n'))).place?.line, 4);
  t.is(await printValue(session, 'sum'), '-6');
});

test('it finds a line of a file that is loaded later', async (t) => {
  const { session, rerun } = await stoppedInLoop(t, { 'loop.eval': LOOP }, '1;\ninclude("loop.eval");\n', 'loop.eval');
  t.like((await rerun(`\n${LOOP}`)).place, { line: 5 });
  t.is(await printValue(session, 'n'), '3');
});

test('it says so when the new run does not get there', async (t) => {
  const { rerun } = await stoppedInLoop(t);
  t.is(
    (await rerun(LOOP.replace('iota(5)', 'iota(2)'))).message,
    'the program has finished; the rerun has not come to visit 4 of line 4',
  );
  t.like(await rerun(`${LOOP}car(1);\n`), { reason: 'error', place: { line: 6 } });
  t.like(await rerun(`${LOOP}car([1]);\n`), { reason: 'goto', place: { line: 6 } });
});

test('a call keeps its own visit, whatever the calls that it made have passed', async (t) => {
  const { session } = await debug(t, '(define (down n)\n  (if (> n 0) (+ 1 (down (- n 1))) 0))\n(down 3)\n', {
    name: 'down.scm',
  });
  t.is((await session.rerun()).reason, 'entry');
  await session.setBreakpoint({ line: 2, condition: '(= n 1)' });
  await session.move('continue');
  await session.move('finish');
  await session.rerun();
  t.is(await printValue(session, 'n'), '2');
});
