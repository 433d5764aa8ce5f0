// The entry of a pool worker's thread: an Eval machine of its own that serves jobs until the hub ends it.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { WorkerSetup } from '../host/pools/protocol.ts';
import { createWorkerHost } from '../host/pools/worker-host.ts';
import { Machine } from '../machine/machine.ts';
import { giveWay } from '../machine/runner.ts';
import { Str } from '../values/str.ts';
import { loadLanguages } from './program.ts';

const setup = workerData as WorkerSetup;
const { host, noteWaiting } = createWorkerHost(parentPort as MessagePort, setup, () => machine.memory.hasRunOut);
const options = { ...setup.settings, seed: setup.settings.seed ?? undefined };
const machine: Machine = new Machine(host, await loadLanguages('eval'), options);
machine.begin(machine.builtin('eval', '%serve-pool'), [new Str(setup.client)]);
for (;;) {
  const pause = machine.run(Infinity, machine.turns.next());
  if (pause === 'ended') break;
  if (pause === 'waiting') noteWaiting(Array.from(machine.state.requests.values(), ({ operation }) => operation));
  await giveWay(machine, pause === 'waiting');
}
host.close();
// Reached when a job calls `exit` or deadlocks. In a worker this ends only the thread, and the hub fails the job.
process.exit(machine.state.outcome?.status);
