// `npm run bench [-- SECTION…]`: every measured figure in docs/performance.md, as the tables that stand there.

import { cpus } from 'node:os';
import { history, overhead } from './debugger.ts';
import { editor } from './editor.ts';
import { kernels } from './kernels.ts';
import { misses, RUNS } from './measure.ts';
import { programs } from './programs.ts';
import { probes, questions } from './questions.ts';
import { scale } from './scale.ts';
import { screen } from './screen.ts';
import { threads } from './threads.ts';

const SECTIONS = { programs, kernels, scale, overhead, history, probes, questions, threads, screen, editor };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = wanted.find((name) => !(name in SECTIONS));
if (unknown !== undefined) {
  console.error(`there is no section ${unknown}; there are ${Object.keys(SECTIONS).join(', ')}`);
  process.exit(2);
}

console.log(
  `Node ${process.versions.node} on ${cpus().length} cores (${cpus()[0].model.trim()}); medians of ${RUNS} runs, and of ${Math.ceil(RUNS / 3)} for Scheme programs.`,
);
for (const name of wanted) await SECTIONS[name]();
for (const miss of misses) console.error(`missed: ${miss}`);
