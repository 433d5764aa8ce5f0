// The host inside a pool worker. Files and timers are its own; pools, channels, sockets and output belong to the main
// thread. A started operation is sent there and answered; an asked one is only sent, and gives null.

import type { MessagePort } from 'node:worker_threads';
import { type Answer, HostError, type Plain, type Service } from '../host.ts';
import { LiveHost } from '../live-host.ts';
import { WaitingLine } from '../waiting-line.ts';
import { HUB_OPERATIONS } from './hub.ts';
import { Inbox } from './inbox.ts';
import type { Assignment, HubMessage, JobOutcome, WorkerMessage, WorkerSetup } from './protocol.ts';
import { Queue } from './queue.ts';

const NET_OPERATIONS = 'create connect bind accept read send write close resolve peerAddress setTimeout setKeepAlive';

export interface WorkerHost {
  readonly host: LiveHost;
  /** To be called when no thread can run, with the operations that they wait for. */
  noteWaiting(operations: string[]): void;
}

export function createWorkerHost(
  port: MessagePort,
  { directory, environment }: WorkerSetup,
  isSpent: () => boolean,
): WorkerHost {
  const post = (message: WorkerMessage) => port.postMessage(message);
  const awaited = new Map<number, (answer: Answer) => void>();
  let requestCount = 0;
  let unfinishedJobs = 0;
  let heard = 0;
  let heardAtLastWait = -1;
  const inbox = new Inbox(() => unfinishedJobs > 0);
  const assignments = new Queue<Assignment>();
  const idle = new WaitingLine();
  const nextJob = (signal: AbortSignal) => idle.join(() => assignments.take(), signal);

  port.on('message', (message: HubMessage) => {
    heard++;
    if (message.kind === 'job') {
      assignments.add(message.assignment);
      idle.advance();
    } else if (message.kind === 'event') {
      if (message.event.kind === 'ended') unfinishedJobs--;
      inbox.post(message.event);
    } else {
      awaited.get(message.id)?.(message.answer);
      awaited.delete(message.id);
    }
  });

  function request(operation: string, args: Plain[], signal: AbortSignal): Promise<Plain> {
    const id = ++requestCount;
    post({ kind: 'request', id, operation, args });
    signal.addEventListener('abort', () => awaited.delete(id) && post({ kind: 'cancel', id }));
    return new Promise((resolve, reject) => {
      awaited.set(id, (answer) => {
        if ('error' in answer) reject(new HostError(answer.error, answer.code));
        else resolve(answer.value);
      });
    });
  }

  function forward(operation: string, args: (Plain | AbortSignal)[]): Plain | Promise<Plain> {
    const last = args.at(-1);
    if (last instanceof AbortSignal) return request(operation, args.slice(0, -1) as Plain[], last);
    if (operation === 'pool.submit') unfinishedJobs++;
    const outcome = operation === 'pool.finishJob' && isSpent() ? (args[1] as JobOutcome) : undefined;
    if (outcome !== undefined && 'message' in outcome) post({ kind: 'spent', cause: outcome.message });
    else post({ kind: 'tell', operation, args: args as Plain[] });
    return null;
  }

  function forwarded(family: string, names: readonly string[]): Service['operations'] {
    const entry = (name: string) => [name, (...args: Plain[]) => forward(`${family}.${name}`, args)];
    return Object.fromEntries(names.map(entry));
  }

  /** Most waits are short, so the hub is told only of one that has outlasted a whole round of the machine's waiting. */
  function noteWaiting(operations: string[]): void {
    const isStalled = heard === heardAtLastWait && operations.every((operation) => operation.startsWith('pool.'));
    if (isStalled) post({ kind: 'stalled', heard });
    heardAtLastWait = heard;
  }

  const host = new LiveHost({
    directory,
    environment,
    write: (stream, text) => forward('pool.write', [stream, text]),
    input: async () => new Uint8Array(0),
    services: {
      pool: () => ({ operations: { ...forwarded('pool', HUB_OPERATIONS), ...inbox.operations, nextJob } }),
      net: () => ({ operations: forwarded('net', NET_OPERATIONS.split(' ')) }),
    },
  });
  return { host, noteWaiting };
}
