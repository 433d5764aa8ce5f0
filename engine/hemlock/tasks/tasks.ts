// Tasks, on the machine's green threads. One that shares nothing may spend most of its time elsewhere: see parallel/.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, machineVariadic, type Primitive, primitive } from '../../machine/primitive.ts';
import { procedureName } from '../../machine/procedures.ts';
import type { Thread, ThreadStatus } from '../../machine/threads/thread.ts';
import { ErrorObject, Raised } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { listOf, type Value } from '../../values/value.ts';
import { RUNTIME } from '../names.ts';
import { Dispatcher, parallelPrimitives } from '../parallel/dispatcher.ts';
import { continueWith, refuse } from '../runtime/support.ts';
import { Handle, HemlockFunction, isCallable } from '../values/containers.ts';

const STATES: Record<ThreadStatus, number> = {
  new: 0,
  ready: 0,
  running: 1,
  blocked: 2,
  done: 3,
  failed: 3,
  terminated: 3,
};

class Task extends Handle {
  claim: 'none' | 'joined' | 'detached' = 'none';

  constructor(readonly thread: Thread) {
    super();
  }

  get typeName(): string {
    return 'unknown';
  }

  toText(): string {
    return `<task id=${this.thread.id - 1} state=${STATES[this.thread.status]}>`;
  }

  override describe(): string {
    const { name, status } = this.thread;
    return `task ${(name as Str).text}, ${status}`;
  }
}

registerShape('hemlock-task', Task, { local: true });

function spawn(machine: Machine, builtin: 'spawn' | 'detach', [body, ...args]: Value[]): Value | undefined {
  if (!isCallable(body))
    refuse(`${builtin}() expects ${builtin === 'detach' ? 'a task handle or ' : ''}an async function`);
  if (!(body instanceof HemlockFunction && body.isAsync)) refuse(`${builtin}() requires an async function`);
  return continueWith(machine, '%spawn', body, listOf(args), builtin === 'detach');
}

function start(machine: Machine, thunk: Value, body: Value, isDetached: Value): Value {
  const { options, scheduler, libraries } = machine;
  if (options.cores > 1 || options.explainsTasks) scheduler.mover ??= new Dispatcher(machine);
  const thread = scheduler.create(
    options.explainsTasks ? libraries.thunkOf(machine.builtin(RUNTIME, '%examine-and-run'), [thunk]) : thunk,
  );
  thread.name = new Str(`${procedureName((body as HemlockFunction).procedure) ?? 'task'}-${thread.id - 1}`);
  thread.quiet = true;
  scheduler.start(thread);
  return isDetached ? null : new Task(thread);
}

function join(machine: Machine, task: Value): Value | undefined {
  if (!(task instanceof Task)) refuse('join() expects a task handle');
  if (task.claim !== 'none')
    refuse(task.claim === 'joined' ? 'task handle already joined' : 'cannot join detached task');
  task.claim = 'joined';
  return continueWith(machine, '%join', task.thread);
}

function detach(task: Task): Value {
  if (task.claim !== 'none')
    refuse(task.claim === 'joined' ? 'cannot detach already joined task' : 'task already detached');
  task.claim = 'detached';
  return null;
}

function awaitEnd(machine: Machine, thread: Thread): Value | undefined {
  if (thread.hasEnded) {
    machine.probes.sync('join', thread);
    return null;
  }
  thread.joiners.push(machine.thread);
  return machine.scheduler.block(thread);
}

/** The exception that ended a task is thrown again in whoever joins it. */
function outcomeOf({ status, result, name }: Thread): Value {
  if (status !== 'failed') return result;
  if (result instanceof ErrorObject) result.hint ??= `thrown in task ${(name as Str).text}`;
  throw new Raised(result);
}

export const taskBuiltins: Primitive[] = [
  machineVariadic('spawn', 1, (machine, args) => spawn(machine, 'spawn', args)),
  machinePrimitive('join', 1, join),
  machineVariadic('detach', 1, (machine, args) =>
    args[0] instanceof Task ? detach(args[0]) : spawn(machine, 'detach', args),
  ),
];

export const taskPrimitives: Primitive[] = [
  ...parallelPrimitives,
  machinePrimitive('await', 1, (machine, value) => (value instanceof Task ? join(machine, value) : value)),
  machinePrimitive('%start-task!', 3, start),
  machinePrimitive('%await-end', 1, (machine, thread) => awaitEnd(machine, thread as Thread)),
  primitive('%task-outcome', 1, (thread) => outcomeOf(thread as Thread)),
];
