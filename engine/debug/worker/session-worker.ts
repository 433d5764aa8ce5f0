// A session in a worker thread. Calls arrive as messages; output is gathered, so that a flood of it costs few.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { interruptBy } from '../motion/interruptible.ts';
import type { DebugEvent, Debugger, Launch, OutputPiece } from '../protocol/index.ts';
import { openSession } from '../session.ts';
import { Calculator } from './calculator.ts';
import { type Listening, reportListeners, type Signalled } from './signal-relay.ts';

export interface Call {
  readonly id: number;
  readonly method: keyof Debugger;
  readonly args: unknown[];
}

/** The answer with id 0 says that the session has opened. */
export type Reply =
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly error: string }
  | DebugEvent
  | Listening;

export interface Opening {
  readonly launch: Launch;
  /** The ids of two calls: the last that is overdue to pause the program, and the last that the worker has taken. */
  readonly calls: Int32Array;
}

const { launch, calls } = workerData as Opening;
const port = parentPort as MessagePort;
let gathered: OutputPiece | undefined;

function flush(): void {
  if (gathered !== undefined) port.postMessage({ kind: 'output', ...gathered });
  gathered = undefined;
}

function send(reply: Reply): void {
  if ('kind' in reply && reply.kind === 'output') {
    if (gathered?.stream !== reply.stream) flush();
    if (gathered === undefined) setImmediate(flush);
    gathered = { stream: reply.stream, text: (gathered?.text ?? '') + reply.text };
  } else {
    flush();
    port.postMessage(reply);
  }
}

async function answer(id: number, work: () => Promise<unknown>): Promise<void> {
  try {
    send({ id, value: await work() });
  } catch (error) {
    send({ id, error: error instanceof Error ? error.message : 'the debugger could not do that' });
  }
}

const calculator = new Calculator();
interruptBy({
  isPauseOverdue: () => Atomics.load(calls, 0) > calls[1],
  perform: (job, look) => calculator.perform(job, look),
});
const opening = openSession(launch, send);
reportListeners(send);
port.on('message', (message: Call | Signalled) => {
  if ('signal' in message) return process.emit(message.signal, message.signal);
  const { id, method, args } = message;
  Atomics.store(calls, 1, id);
  return answer(id, async () => {
    const session = await opening;
    return (session[method] as (...values: unknown[]) => Promise<unknown>).apply(session, args);
  });
});
await answer(0, async () => void (await opening));
