// Pools, futures and channels as a program uses them. Each is an object whose data is a `Pool`, `Job` or `Channel`;
// pools.scm holds the objects' members and everything that waits for the host.

import { channelId, type Task, type WorkerSettings } from '../../host/pools/protocol.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { Closure, Entity, isProcedure, procedureName } from '../../machine/procedures.ts';
import { deserialize } from '../../serial/deserialize.ts';
import { serialize } from '../../serial/serialize.ts';
import { LIMITS } from '../../source/limits.ts';
import { ErrorObject, expectList, expectSmallInteger, fail, Raised, wrongType } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { listOf, Pair, Sym, type Value, VOID } from '../../values/value.ts';
import { Channel, Job, Pool, poolState, takeEvents } from './jobs.ts';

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

function makePool(machine: Machine, workers: Value): Pool {
  const size = Math.max(1, expectSmallInteger(workers));
  if (size > LIMITS.poolWorkers) fail('limit', `a pool can have at most ${LIMITS.poolWorkers} workers`, size);
  const state = poolState(machine);
  const pool = new Pool(state.newId('pool'), size);
  const { args, includePaths, seed, order } = machine.options;
  const settings: WorkerSettings = { args: [...args], includePaths: [...includePaths], seed: seed ?? null, order };
  machine.ask('pool.create', pool.id, size, settings);
  state.pools.push(pool);
  return pool;
}

/** Gives the id of the pool, which can no longer be used. */
function retirePool(machine: Machine, value: Value): Str {
  const pool = expectPool(value);
  const state = poolState(machine);
  pool.isShutDown = true;
  state.pools = state.pools.filter((other) => other !== pool);
  return new Str(pool.id);
}

/** Something has happened that may let a job or a parked thread go on. */
function noteActivity(machine: Machine): void {
  const { scheduler } = machine;
  const state = poolState(machine);
  state.activity++;
  for (const thread of state.parked.splice(0)) {
    if (thread.waitingOn instanceof Channel || thread.waitingOn instanceof Pool) scheduler.wake(thread, true);
  }
  if (state.listening || state.unfinished.size === 0) return;
  state.listening = true;
  scheduler.start(scheduler.create(machine.builtin('eval', '%listen-to-pools'), new Str('pool events')));
}

function submit(machine: Machine, pool: Pool, task: Task, label: string): Job {
  const state = poolState(machine);
  const id = state.newId('job');
  machine.ask('pool.submit', pool.id, id, task);
  const job = new Job(++state.jobCount, label.length > LABEL_LENGTH ? `${label.slice(0, LABEL_LENGTH - 1)}…` : label);
  state.unfinished.set(id, job);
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

function submitTextOrThunk(machine: Machine, pool: Value, task: Value): Job {
  if (task instanceof Str) return submit(machine, expectPool(pool), task.text, oneLine(task.text));
  return isProcedure(task) ? submitCall(machine, pool, task, null) : wrongType('String', task);
}

function resultOf(machine: Machine, job: Job): Value {
  const outcome = job.outcome as NonNullable<Job['outcome']>;
  if ('result' in outcome) {
    if (job.value === undefined) job.value = deserialize(machine, outcome.result);
    return job.value;
  }
  const error = new ErrorObject(new Str(outcome.message), []);
  if (outcome.detail !== null) error.hint = `in pool job ${job.number}: ${outcome.detail}`;
  throw new Raised(error);
}

function namedChannel(machine: Machine, value: Value, given: Value): Channel {
  const { id } = expectPool(value);
  const name = given instanceof Sym ? given.name : given instanceof Str ? given.text : wrongType('String', given);
  machine.ask('pool.nameChannel', id, name);
  return new Channel(channelId(id, name), name);
}

function changeChannel(machine: Machine, operation: string, channel: Value, ...args: Uint8Array[]): Value {
  machine.ask(operation, expectChannel(channel).id, ...args);
  noteActivity(machine);
  return VOID;
}

export const poolPrimitives: Primitive[] = [
  machinePrimitive('%make-pool', 1, makePool),
  machinePrimitive('%retire-pool', 1, retirePool),
  machinePrimitive('%newest-pool', 0, (machine) => poolState(machine).pools.at(-1) ?? fail('user', 'there is no pool')),
  primitive('%pool-shut-down?', 1, (pool) => (pool as Pool).isShutDown),
  machinePrimitive('%submit', 2, submitTextOrThunk),
  machinePrimitive('%submit-call', 3, submitCall),
  machinePrimitive('%take-pool-events', 0, takeEvents),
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
  machinePrimitive('%job-result', 1, (machine, future) =>
    machine.suspend(() => machine.deliver(resultOf(machine, expectJob(future)))),
  ),

  machinePrimitive('%named-channel', 2, namedChannel),
  machinePrimitive('%unnamed-channel', 0, (machine) => new Channel(poolState(machine).newId('channel'), undefined)),
  primitive('%channel-id', 1, (channel) => new Str(expectChannel(channel).id)),
  machinePrimitive('channel-send', 2, (machine, channel, value) =>
    changeChannel(machine, 'pool.send', channel, serialize(machine, value)),
  ),
  machinePrimitive('channel-close', 1, (machine, channel) => changeChannel(machine, 'pool.closeChannel', channel)),
  machinePrimitive('%pool-activity', 0, (machine) => poolState(machine).activity),
  machinePrimitive('%wait-for-pool-activity', 1, (machine, awaited) => {
    poolState(machine).parked.push(machine.thread);
    return machine.scheduler.block(dataOf(awaited));
  }),
];
