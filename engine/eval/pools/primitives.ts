// Pools, futures and channels as a program uses them. Each is an object whose data is a `Pool`, `Job` or `Channel`;
// pools.scm holds the objects' members and everything that waits for the host.

import type { Plain } from '../../host/host.ts';
import { channelId, type Task, type WorkerSettings } from '../../host/pools/protocol.ts';
import { toPlain } from '../../machine/libraries/plain.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, machineVariadic, type Primitive, primitive } from '../../machine/primitive.ts';
import type { Original } from '../../machine/probes/original.ts';
import { Closure, Entity, isProcedure, procedureName } from '../../machine/procedures.ts';
import { deserialize } from '../../serial/deserialize.ts';
import { serialize } from '../../serial/serialize.ts';
import { LIMITS } from '../../source/limits.ts';
import type { Span } from '../../source/source.ts';
import {
  ErrorObject,
  expectList,
  expectSmallInteger,
  expectString,
  fail,
  Raised,
  wrongType,
} from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { listOf, Pair, Sym, type Value, VOID } from '../../values/value.ts';
import { Container } from '../tasks/container.ts';
import { GreenWorkers } from './green-workers.ts';
import { Channel, Job, livePools, Pool, poolState, takeEvents } from './jobs.ts';
import { CHANNEL_MAIL } from './mail.ts';
import { findQuoted } from './quoted-jobs.ts';

const LABEL_LENGTH = 60;

const dataOf = (value: Value): Value => (value instanceof Entity ? value.data : value);

function expectPool(value: Value): Pool {
  const pool = dataOf(value);
  if (!(pool instanceof Pool)) return wrongType('Pool', value);
  return pool.isShutDown ? fail('user', 'the pool has been shut down') : pool;
}

function expectJob(value: Value): Job {
  const job = dataOf(value);
  return job instanceof Job ? job : wrongType('Future', value);
}

function expectChannel(value: Value): Channel {
  const channel = dataOf(value);
  return channel instanceof Channel ? channel : wrongType('Channel', value);
}

export const isGreen = ({ options }: Machine): boolean => options.workers === 'green';

/** An operation of the hub that never waits. A worker with a machine of its own gets no answer. */
function askHub(machine: Machine, operation: string, ...args: Plain[]): void {
  if (isGreen(machine)) new GreenWorkers(machine).ask(operation, args);
  else machine.ask(`pool.${operation}`, ...args);
}

function requestOfHub(machine: Machine, [operation, awaited, ...args]: Value[]): Value | undefined {
  const { text } = expectString(operation);
  if (isGreen(machine)) return new GreenWorkers(machine).request(text, args.map(toPlain), dataOf(awaited));
  return machine.scheduler.request(`pool.${text}`, args.map(toPlain));
}

function makePool(machine: Machine, workers: Value, deals: Value = false): Pool {
  const size = Math.max(1, expectSmallInteger(workers));
  if (size > LIMITS.poolWorkers) fail('limit', `a pool can have at most ${LIMITS.poolWorkers} workers`, size);
  const state = poolState(machine);
  const pool = new Pool(state.newId('pool'), size);
  const { args, includePaths, seed, order } = machine.options;
  const settings: WorkerSettings = { args: [...args], includePaths: [...includePaths], seed: seed ?? null, order };
  askHub(machine, 'create', pool.id, size, settings, deals !== false);
  livePools(machine).push(pool);
  return pool;
}

/** Gives the id of the pool, which can no longer be used. */
function retirePool(machine: Machine, value: Value): Str {
  const pool = expectPool(value);
  const pools = livePools(machine);
  pool.isShutDown = true;
  pools.splice(pools.indexOf(pool), 1);
  return new Str(pool.id);
}

/** Something has happened that may let a job or a parked thread go on. */
export function noteActivity(machine: Machine): void {
  if (isGreen(machine)) return;
  const { scheduler } = machine;
  const state = poolState(machine);
  state.activity++;
  for (const thread of state.parked.splice(0)) {
    if ([Channel, Pool, Container].some((type) => thread.waitingOn instanceof type)) scheduler.wake(thread, true);
  }
  if (state.listening || state.unfinished.size === 0) return;
  state.listening = true;
  scheduler.start(scheduler.create(machine.builtin('eval', '%listen-to-pools'), new Str('pool events')));
}

function submit(machine: Machine, pool: Pool, task: Task, label: string, quotedAt?: Span): Job {
  const state = poolState(machine);
  const id = state.newId('job');
  const shown = label.length > LABEL_LENGTH ? `${label.slice(0, LABEL_LENGTH - 1)}…` : label;
  const job = new Job(++state.jobCount, shown, quotedAt);
  state.unfinished.set(id, job);
  askHub(machine, 'submit', pool.id, id, task);
  noteActivity(machine);
  return job;
}

const oneLine = (text: string): string => text.slice(0, 1000).trim().replace(/\s+/g, ' ');

function submitCall(machine: Machine, pool: Value, procedure: Value, args: Value): Job {
  if (!isProcedure(procedure)) wrongType('Procedure', procedure);
  const task = serialize(machine, new Pair(procedure, listOf(expectList(args))));
  const text = procedure instanceof Closure ? oneLine(procedure.code.span.text) : 'continuation';
  return submit(machine, expectPool(pool), task, procedureName(procedure) ?? text);
}

function submitText(machine: Machine, pool: Pool, text: string): Job | undefined {
  if (!isGreen(machine)) return submit(machine, pool, text, oneLine(text));
  return machine.suspend(() => {
    const site = machine.callSite();
    machine.deliver(submit(machine, pool, text, oneLine(text), site && findQuoted(text, site)));
  });
}

function submitTextOrThunk(machine: Machine, pool: Value, task: Value): Job | undefined {
  if (task instanceof Str) return submitText(machine, expectPool(pool), task.text);
  return isProcedure(task) ? submitCall(machine, pool, task, null) : wrongType('String', task);
}

function resultOf(machine: Machine, job: Job): Value {
  const outcome = job.outcome as NonNullable<Job['outcome']>;
  machine.probes.reach('pool.result', machine.thread);
  if ('result' in outcome) {
    if (job.value === undefined) job.value = deserialize(machine, outcome.result);
    return job.value;
  }
  const error = new ErrorObject(new Str(outcome.message), []);
  if (outcome.detail !== null) error.hint = `in pool job ${job.number}: ${outcome.detail}`;
  throw new Raised(error);
}

function originalOfResult(future: Value): Original | undefined {
  const job = dataOf(future);
  return job instanceof Job && job.threadId !== undefined ? { thread: job.threadId } : undefined;
}

function namedChannel(machine: Machine, value: Value, given: Value): Channel {
  const { id } = expectPool(value);
  const name = given instanceof Sym ? given.name : given instanceof Str ? given.text : wrongType('String', given);
  askHub(machine, 'nameChannel', id, name);
  return new Channel(channelId(id, name), name);
}

function changeChannel(machine: Machine, operation: string, channel: Value, ...args: Uint8Array[]): Value {
  askHub(machine, operation, expectChannel(channel).id, ...args);
  noteActivity(machine);
  return VOID;
}

export const poolPrimitives: Primitive[] = [
  machinePrimitive('%make-pool', [1, 2], makePool),
  machinePrimitive('%retire-pool', 1, retirePool),
  machinePrimitive('%newest-pool', 0, (machine) => livePools(machine).at(-1) ?? fail('user', 'there is no pool')),
  primitive('%pool-shut-down?', 1, (pool) => (pool as Pool).isShutDown),
  machinePrimitive('%submit', 2, submitTextOrThunk),
  machinePrimitive('%submit-call', 3, submitCall),
  machineVariadic('%request-of-hub', 3, requestOfHub),
  machinePrimitive('%take-pool-events', 0, (machine) => !isGreen(machine) && takeEvents(machine)),
  machinePrimitive('%stop-listening-to-pools', 0, (machine) => {
    poolState(machine).listening = false;
    return VOID;
  }),

  primitive('future-ready?', 1, (future) => expectJob(future).outcome !== undefined),
  machinePrimitive('%wait-for-job', 1, (machine, future) => {
    const job = expectJob(future);
    if (job.outcome !== undefined) return true;
    job.waiters.push(machine.thread);
    return machine.scheduler.block(job);
  }),
  machinePrimitive(
    '%job-result',
    1,
    (machine, future) => machine.suspend(() => machine.deliver(resultOf(machine, expectJob(future)))),
    { copies: originalOfResult },
  ),
  primitive('%job-failure', 1, (future) => {
    const { outcome } = expectJob(future);
    return outcome !== undefined && 'message' in outcome && new Str(outcome.message);
  }),

  machinePrimitive('%named-channel', 2, namedChannel),
  machinePrimitive('%unnamed-channel', 0, (machine) => new Channel(poolState(machine).newId('channel'), undefined)),
  primitive('%channel-id', 1, (channel) => new Str(expectChannel(channel).id)),
  machinePrimitive('channel-send', 2, (machine, channel, value) =>
    changeChannel(machine, 'send', channel, serialize(machine, value)),
  ),
  machinePrimitive(
    '%open-message',
    1,
    (machine, bytes) => machine.suspend(() => machine.deliver(deserialize(machine, bytes as Uint8Array))),
    { copies: () => ({ mail: CHANNEL_MAIL }) },
  ),
  machinePrimitive('channel-close', 1, (machine, channel) => changeChannel(machine, 'closeChannel', channel)),
  machinePrimitive('%pool-activity', 0, (machine) => poolState(machine).activity),
  machinePrimitive('%wait-for-pool-activity', 1, (machine, awaited) => {
    poolState(machine).parked.push(machine.thread);
    return machine.scheduler.block(dataOf(awaited));
  }),
];
