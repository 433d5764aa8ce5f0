// The entry of a thread that runs Hemlock's tasks on another core.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { type CoreSetup, type Departure, Flag, STARTED } from '../../host/cores/protocol.ts';
import { schemeLanguage } from '../../scheme/language.ts';
import { hemlockLanguage } from '../language.ts';
import { Core } from './core.ts';

const { flags, options } = workerData as CoreSetup;
const port = parentPort as MessagePort;
const core = new Core([hemlockLanguage, schemeLanguage], options);
const isRecalled = (): boolean => Atomics.load(flags, Flag.Recalled) === 1;
let withdrawn = Atomics.exchange(flags, Flag.Withdrawn, STARTED);
port.on('message', (departure: Departure) => {
  if (withdrawn-- > 0) return;
  const answer = core.host(departure, isRecalled);
  Atomics.store(flags, Flag.Answering, 1);
  port.postMessage(answer);
});
