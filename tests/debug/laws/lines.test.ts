// A breakpoint that is reported as set on a line is hit whenever code on that line runs. The witness is `stepi`. Each
// program is also tried with a line break after most of its tokens, which leaves operands and bindings alone on lines.

import test from 'ava';
import { chosenPrograms, open, walk } from './support.ts';

const MOST_STEPS = 400;
/** With these an expression may give a value more often than its line is come to. */
const REPEATS = /syntax.rules|macro|call.?cc|continuation|amb|mdo|===/;

function spread({ text, language }) {
  const pieces =
    language === 'scheme'
      ? /"(?:[^"\\]|\\.)*"|#\\.|\|[^|]*\||;.*|( +)/gs
      : /(["'`])(?:\\.|(?!\1).)*\1|\/\/.*|([,{(] ?|&& |\|\| )/g;
  return text
    .split('\n')
    .map((line) =>
      line.replace(pieces, (piece, ...groups) => (groups[language === 'scheme' ? 0 : 1] ? `${piece}\n` : piece)),
    )
    .join('\n');
}

for (const written of chosenPrograms(3, 200)) {
  for (const program of [written, { ...written, title: `${written.title}, spread out,`, text: spread(written) }]) {
    test.serial(`each line of ${program.title} that runs is hit`, async (t) => {
      const witness = await open(t, program);
      const stops = await walk(witness, 'stepi', MOST_STEPS);
      t.not(stops[0].reason, 'syntax-error', stops[0].message);
      const session = await open(t, program);
      const lines = [...new Set(stops.map(({ place }) => place.line))];
      for (const line of lines) t.like(await session.setBreakpoint({ line, hits: 1e9 }), { line, pending: false });
      await session.begin();
      const hits = new Map((await session.breakpoints()).map(({ line, hitCount }) => [line, hitCount]));
      const runs = new Map();
      for (const { place, value } of stops) {
        const key = `${Object.values(place)} ${value === undefined}`;
        const isCounted = value !== undefined && !REPEATS.test(program.text);
        runs.set(key, { line: place.line, count: isCounted ? (runs.get(key)?.count ?? 0) + 1 : 1 });
      }
      t.deepEqual(
        [...runs.values()].filter(({ line, count }) => hits.get(line) < count),
        [],
        program.text,
      );
    });
  }
}
