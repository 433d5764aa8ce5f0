// The other core's end of the `cores` service.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { type CoreSetup, type Departure, Flag, type Return, STARTED } from './protocol.ts';

export interface TripHost {
  host(departure: Departure, isRecalled: () => boolean): Return;
}

export function serveTrips(open: (options: CoreSetup['options']) => TripHost): void {
  const { flags, options } = workerData as CoreSetup;
  const port = parentPort as MessagePort;
  const core = open(options);
  const isRecalled = (): boolean => Atomics.load(flags, Flag.Recalled) === 1;
  let withdrawn = Atomics.exchange(flags, Flag.Withdrawn, STARTED);
  port.on('message', (departure: Departure) => {
    if (withdrawn-- > 0) return;
    const answer = core.host(departure, isRecalled);
    Atomics.store(flags, Flag.Answering, 1);
    port.postMessage(answer);
  });
}
