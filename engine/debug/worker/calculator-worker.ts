// Performs the long operations of a debugged program; see calculator.ts.

import { type MessagePort, workerData } from 'node:worker_threads';
import { type Operation, performHere } from '../../values/long-work.ts';

export interface Job {
  readonly operation: Operation;
  readonly args: readonly unknown[];
}

export type Result = { readonly value: unknown } | { readonly error: string };

export interface Line {
  readonly port: MessagePort;
  /** How many messages it has sent. The first only says that it has started. */
  readonly sent: Int32Array;
}

const { port, sent } = workerData as Line;

function send(result: Result): void {
  port.postMessage(result);
  Atomics.add(sent, 0, 1);
  Atomics.notify(sent, 0);
}

send({ value: null });
port.on('message', ({ operation, args }: Job) => {
  try {
    send({ value: performHere(operation, args) });
  } catch (error) {
    send({ error: (error as Error).message });
  }
});
