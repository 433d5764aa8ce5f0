// The primitives behind a pool worker's loop (worker.scm): beginning a job in a green thread, and reporting its end.

import { Global } from '../../compiler/scope.ts';
import { type Assignment, channelId, type JobOutcome } from '../../host/pools/protocol.ts';
import { raisedValueOf } from '../../machine/control/control.ts';
import { toPlain } from '../../machine/libraries/plain.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import { Entity } from '../../machine/procedures.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { flushFiles } from '../../scheme/ports/output.ts';
import { deserialize } from '../../serial/deserialize.ts';
import { serialize } from '../../serial/serialize.ts';
import { Source } from '../../source/source.ts';
import { ErrorObject, expectList, expectString } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { type Pair, Sym, type Value, VOID } from '../../values/value.ts';
import { Channel, Pool, poolState } from './jobs.ts';

/** A name that the worker has defined itself is left alone. */
function bindChannel(machine: Machine, pool: string, name: string): void {
  const { environment } = machine.state;
  const symbol = Sym.of(name);
  const global = environment.bindings.get(symbol) ?? new Global(symbol, environment);
  if (!(global instanceof Global) || global.defined) return;
  environment.bindings.set(symbol, global);
  const channel = new Channel(channelId(pool, name), name);
  machine.setGlobal(global, new Entity(machine.builtin('eval', '%channel-member'), channel));
}

function runJob(machine: Machine, [pool, task, channels]: Assignment): void {
  const { pools } = poolState(machine);
  if (pools.length === 0) pools.push(new Pool(pool, 1));
  for (const name of channels) bindChannel(machine, pool, name);
  if (typeof task === 'string') {
    const forms = machine.parse(new Source('<pool job>', task, 'eval'));
    machine.apply(machine.builtin('scheme', '%run-forms'), [forms, machine.state.environment]);
  } else {
    const call = deserialize(machine, task) as Pair;
    machine.apply(call.car, expectList(call.cdr));
  }
}

/** Only an error's message travels as such; the rest becomes a hint for the report. */
function outcomeOfError(machine: Machine, raised: Value): JobOutcome {
  const isError = raised instanceof ErrorObject;
  const message = isError && raised.message instanceof Str ? raised.message.text : 'evaluation error';
  const whole = failureMessage(machine, raised);
  const place = isError && raised.origin !== undefined ? [`at ${raised.origin}`] : [];
  return { message, detail: [...(whole === message ? [] : [whole]), ...place].join(' ') || null };
}

function outcomeOf(machine: Machine, { status, result }: Thread): JobOutcome {
  if (status === 'terminated') return { message: 'thread terminated', detail: null };
  if (status === 'failed') return outcomeOfError(machine, result);
  try {
    return { result: serialize(machine, result) };
  } catch (thrown) {
    return outcomeOfError(machine, raisedValueOf(thrown));
  }
}

export const workerPrimitives: Primitive[] = [
  machinePrimitive('%become-worker', 1, (machine, client) => {
    poolState(machine).client = expectString(client).text;
    return VOID;
  }),
  machinePrimitive('%run-job', 1, (machine, assignment) =>
    machine.suspend(() => runJob(machine, toPlain(assignment) as Assignment)),
  ),
  machinePrimitive('%start-job', 1, ({ scheduler }, thunk) => {
    const thread = scheduler.create(thunk, new Str('pool job'));
    thread.quiet = true;
    scheduler.start(thread);
    return thread;
  }),
  machinePrimitive('%wait-for-thread', 1, (machine, value) => {
    const thread = value as Thread;
    if (thread.hasEnded) return true;
    thread.joiners.push(machine.thread);
    return machine.scheduler.block(thread);
  }),
  machinePrimitive('%finish-job', 1, (machine, thread) => {
    flushFiles(machine);
    machine.ask('pool.finishJob', outcomeOf(machine, thread as Thread));
    return VOID;
  }),
];
