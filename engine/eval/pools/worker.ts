// A pool worker, whether it has a machine to itself (worker.scm) or is a realm in the program's (green-workers.ts).
// Each job has a green thread of its own, so a job that calls a foreign continuation abandons nothing but itself, and
// that thread's result is still the job's.

import { Environment, Global } from '../../compiler/scope.ts';
import { type Assignment, channelId, type JobOutcome } from '../../host/pools/protocol.ts';
import { raisedValueOf } from '../../machine/control/control.ts';
import { toPlain } from '../../machine/libraries/plain.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import type { Original } from '../../machine/probes/original.ts';
import { Entity } from '../../machine/procedures.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import { describeDeadlock } from '../../machine/threads/deadlock.ts';
import { Realm } from '../../machine/threads/realm.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { outputPortFor } from '../../scheme/ports/current.ts';
import { flushFiles } from '../../scheme/ports/output.ts';
import { deserialize } from '../../serial/deserialize.ts';
import { serialize } from '../../serial/serialize.ts';
import { Source } from '../../source/source.ts';
import { ErrorObject, expectString } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { listOf, type Pair, Sym, type Value } from '../../values/value.ts';
import { Channel, type Job, livePools, Pool, poolState } from './jobs.ts';
import { parseQuoted } from './quoted-jobs.ts';

export class Worker extends Realm {
  readonly threads = new Set<Thread>();
  /** The id of the job that each of these threads runs. */
  readonly jobs = new Map<Thread, string>();
  /** It takes more jobs while it has some, so a job that waits may yet be helped. */
  private isDealtTo = false;

  constructor(guest?: string) {
    super(new Environment('eval'), guest);
  }

  /** `job` is known if it was submitted in this machine. */
  startJob(machine: Machine, assignment: Assignment, job?: Job): Thread {
    const title = job === undefined ? 'pool job' : `pool job ${job.number}`;
    const { libraries, scheduler } = machine;
    const thunk = libraries.thunkOf(machine.builtin('eval', '%run-job'), [{ assignment, title, job }]);
    const thread = scheduler.create(thunk, new Str(title), this);
    thread.quiet = true;
    this.jobs.set(thread, assignment[3]);
    this.isDealtTo = assignment[4];
    scheduler.start(thread);
    return thread;
  }

  override started(thread: Thread): void {
    this.threads.add(thread);
  }

  override stopped(machine: Machine, thread: Thread): void {
    const job = this.jobs.get(thread);
    if (thread.hasEnded) this.threads.delete(thread);
    if (thread.hasEnded && job !== undefined) {
      this.jobs.delete(thread);
      flushFiles(machine);
      this.finishJob(machine, job, outcomeOf(machine, thread, this.isDealtTo));
    } else if (this.isStuck(machine)) {
      const [main] = this.jobs.keys();
      machine.host.write('stderr', describeDeadlock(machine, machine.options.colour, { threads: this.threads, main }));
      this.end(machine, { reason: 'deadlock', status: 1 });
    }
  }

  protected finishJob(machine: Machine, job: string, outcome: JobOutcome): void {
    machine.ask('pool.finishJob', job, outcome);
  }

  protected waitsForOthers(_: Machine, thread: Thread): boolean {
    return thread.request !== 0;
  }

  private isStuck(machine: Machine): boolean {
    if (this.isDealtTo || this.jobs.size === 0) return false;
    for (const thread of this.threads) {
      if (thread.status !== 'blocked' || this.waitsForOthers(machine, thread)) return false;
    }
    return true;
  }
}

registerShape('worker', Worker, { local: true });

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

interface Order {
  readonly assignment: Assignment;
  readonly title: string;
  readonly job: Job | undefined;
}

/** Gives the procedure to call, its arguments, and the values of the globals that came with them. */
function unpackJob(machine: Machine, { assignment: [pool, task, channels], title, job }: Order): Value[] {
  const pools = livePools(machine);
  if (pools.length === 0) pools.push(new Pool(pool, 1));
  // The port is made on first use, which would make a REPL entry that only prints look like a change.
  outputPortFor(machine, undefined, 'text');
  for (const name of channels) bindChannel(machine, pool, name);
  if (typeof task === 'string') {
    const forms = job?.quotedAt ? parseQuoted(job.quotedAt) : machine.parse(new Source(`<${title}>`, task, 'eval'));
    return [machine.builtin('scheme', '%run-forms'), listOf([forms, machine.state.environment])];
  }
  // The debugger follows an object from the call that first gave it.
  const installed: Value[] = [];
  const call = deserialize(machine, task, installed) as Pair;
  return [call.car, call.cdr, installed];
}

function originalOfJob({ job }: Order): Original | undefined {
  if (job === undefined) return undefined;
  const earlier = job.number - 1;
  return {
    arguments: [1, 2],
    isSender: (machine, { name }) => name.startsWith('%submit') && poolState(machine).jobCount === earlier,
  };
}

/** Only an error's message travels as such; the rest becomes a hint for the report. */
function outcomeOfError(machine: Machine, raised: Value): JobOutcome {
  const isError = raised instanceof ErrorObject;
  const message = isError && raised.message instanceof Str ? raised.message.text : 'evaluation error';
  const whole = failureMessage(machine, raised);
  const place = isError && raised.origin !== undefined ? [`at ${raised.origin}`] : [];
  return { message, detail: [...(whole === message ? [] : [whole]), ...place].join(' ') || null };
}

/** A task, unlike another job, passes on a string that it raises. */
function outcomeOf(machine: Machine, { status, result }: Thread, isTask: boolean): JobOutcome {
  if (status === 'terminated') return { message: 'thread terminated', detail: null };
  if (status === 'failed' && isTask && result instanceof Str) return { message: result.text, detail: null };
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
    return new Worker();
  }),
  // Gives the job's thread if no other job can come before it ends.
  machinePrimitive('%start-job', 2, (machine, worker, order) => {
    const assignment = toPlain(order) as Assignment;
    const thread = (worker as Worker).startJob(machine, assignment);
    return !assignment[4] && thread;
  }),
  machinePrimitive(
    '%unpack-job',
    1,
    (machine, order) => machine.suspend(() => machine.deliver(unpackJob(machine, order as Order))),
    { copies: (order) => originalOfJob(order as Order) },
  ),
];
