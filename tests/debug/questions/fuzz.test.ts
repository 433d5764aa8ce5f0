// Seeded mutations of questions and places, and traces with odd marks. Whatever they become, the answer or the refusal
// is in our own words, and the run stays as it was.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { runCommand } from '../../../engine/debug/commands/index.ts';
import { openSession } from '../../../engine/debug/session.ts';
import { encodePart } from '../../../engine/history/trace/format.ts';
import { finishedFixture } from '../../support/asking.ts';
import { mutationsOf } from '../../support/mutations.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);
const FOREIGN =
  /internal error|Cannot read|is not (a function|iterable|defined)|Invalid |\bNaN\b|\[object |undefined$/m;

const COMMON = ['pick 2', 'more', 'mark here "a note"', 'goto here', 'goto 12', 'undo', 'callees', 'dropped', 'errors'];
const COMMANDS = {
  'cart.eval': [
    'calls Cart->add if price > 4 show name, result',
    'visits cart.eval:13 if total < 9 show items[0]',
    'changes cart->total if new > old show new - old',
    'changes cart ▸ items ▸ [0]',
    'origin d->get("hp")',
    'origin grid[1]',
    'last grid[1]',
    'bisect cart->total > 7',
    'printed "ink"',
  ],
  'flow.scm': [
    'changes (vector-ref u 3) if (> new 1)',
    'origin (vector-ref u 3)',
    'origin caught',
    'visits 8 show caught, (car u)',
    'last (vector-ref u 0)',
    'bisect (= caught 7)',
  ],
  'tasks.hml': [
    'calls fib if n > 2 show result * 2',
    'changes p.items[2] if new != old',
    'origin p.items[2]',
    'last p.x',
    'bisect p.x == 3',
  ],
};

async function answerTo(session, line) {
  try {
    return (await runCommand(session, line)).text;
  } catch (error) {
    return error instanceof TypeError || error instanceof RangeError || error instanceof SyntaxError
      ? `internal error: ${error.stack}`
      : error.message;
  }
}

for (const [name, own] of Object.entries(COMMANDS)) {
  test(`mutations of questions about ${name} are answered or refused`, async (t) => {
    const { session } = await finishedFixture(t, name);
    const outcome = async () => [
      (await session.goTo('end')).tick,
      await session.output(1000),
      await answerTo(session, 'globals'),
    ];
    const before = await outcome();
    const lines = [...own, ...own, ...COMMON].map((line) => {
      const [, command, argument] = /^(\S+)(.*)$/.exec(line);
      return mutationsOf([argument || ' 1']).map((mutated) => `${command} ${mutated}`);
    });
    for (const line of fc.sample(fc.oneof(...lines, fc.constantFrom(...own)), { seed: 20, numRuns: RUNS })) {
      t.notRegex(await answerTo(session, line), FOREIGN, line);
      if (line.length % 3 === 0) await session.goTo('end');
    }
    t.deepEqual(await outcome(), before);
  });
}

/** The trace with other marks in its last part. */
function withMarks(bytes, marks) {
  let offset = 18;
  while (offset + 4 + bytes.readUInt32BE(offset) < bytes.length) offset += 4 + bytes.readUInt32BE(offset);
  const end = JSON.parse(inflateSync(bytes.subarray(offset + 4)).toString());
  return Buffer.concat([bytes.subarray(0, offset), encodePart({ ...end, marks })]);
}

test('a mark that no debugger would make is refused, or leads to a moment of the run', async (t) => {
  const { say, directory } = await finishedFixture(t, 'cart.eval');
  const path = join(directory, 'marked.trace');
  await say(`save ${path}`);
  const bytes = readFileSync(path);
  const odd = fc.constantFrom(-1, 0, 1, 2, 3, 2 ** 31, 2 ** 53 - 1);
  const mark = fc.record({
    name: fc.constantFrom('a', 'a', 'failure', '', '7', 'end', 'two words', '__proto__', '\x1b[2J', 'x'.repeat(1e5)),
    note: fc.constantFrom('', 'why', 'two\nlines', '\x1b]0;title\x07'),
    moment: fc.record({ tick: fc.nat(25), depth: odd, pc: fc.oneof(odd, fc.constant(0.25)) }),
  });
  for (const marks of fc.sample(fc.array(mark, { minLength: 1, maxLength: 2 }), { seed: 20, numRuns: RUNS / 3 })) {
    writeFileSync(path, withMarks(bytes, marks));
    const session = await openSession({ path }).catch((error) => void t.regex(error.message, /the trace is damaged/));
    if (session === undefined) continue;
    for (const { name } of await session.marks()) {
      t.regex(await answerTo(session, `goto ${name}`), /^stopped at cart.eval:\d+: mark /, JSON.stringify(marks));
      for (const line of ['marks', 'backtrace', 'locals', 'callees', 'next', 'undo', 'reverse-step'])
        t.notRegex(await answerTo(session, line), FOREIGN, `${line} at ${JSON.stringify(marks)}`);
    }
    await session.close();
  }
});
