// A worker thread that makes runs for a search.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Source } from '../../source/source.ts';
import type { Briefing, Results, Task } from './crew.ts';
import { Rehearsal } from './trial/rehearsal.ts';
import { WorldRefused } from './trial/world.ts';

const port = parentPort as MessagePort;
const briefing = workerData as Briefing;
const { name, text, language } = briefing.source;
const rehearsal = await Rehearsal.of(new Source(name, text, language), briefing);

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof WorldRefused)) throw error;
}

port.on('message', async ({ plans, terms }: Task) => {
  const results: Results = [];
  for (const plan of plans) results.push(await rehearsal.run(plan, terms).catch(unlessRefused));
  port.postMessage(results);
});
port.postMessage([]);
