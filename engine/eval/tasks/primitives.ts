// What tasks.scm and containers.scm are built from.

import type { ContainerKind } from '../../host/pools/containers.ts';
import { MAIN_CLIENT } from '../../host/pools/protocol.ts';
import { fromPlain, toPlain } from '../../machine/libraries/plain.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { Entity } from '../../machine/procedures.ts';
import { serialize } from '../../serial/serialize.ts';
import { expectList, expectSmallInteger, fail, wrongType } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { type Describable, listOf, type Sym, type Value, VOID } from '../../values/value.ts';
import { GreenWorkers } from '../pools/green-workers.ts';
import { type Job, type Pool, poolState } from '../pools/jobs.ts';
import { isGreen, noteActivity } from '../pools/primitives.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';
import { show } from '../views.ts';
import { Container, PrivateContainer } from './container.ts';

const SHOWN_WIDTH = 200;
const SLACK = 16;

/** The data of a TaskPool. */
class Crew implements Describable, Presentable {
  private jobs: Job[] = [];
  private tidyAt = SLACK;

  constructor(readonly pool: Pool) {}

  get pending(): Job[] {
    return this.jobs.filter(({ outcome }) => outcome === undefined);
  }

  add(job: Job): Job {
    if (this.jobs.push(job) > this.tidyAt) {
      this.jobs = this.pending;
      this.tidyAt = 2 * this.jobs.length + SLACK;
    }
    return job;
  }

  describe(): string {
    return `TaskPool(${this.pool.size})`;
  }

  present(): Presentation {
    const { pending, pool } = this;
    return {
      look: `${this.describe()}, ${pool.isShutDown ? 'shut down' : `${pending.length} pending`}`,
      memberNames: 'submit run map pending_count drain channel shutdown close size'.split(' '),
    };
  }
}

/** The data of a task's promise. */
class Task implements Describable, Presentable {
  constructor(readonly job: Job) {}

  describe(): string {
    return `promise of ${this.job.describe()}`;
  }

  present(): Presentation {
    const { value } = this.job;
    const members = value === undefined ? [] : [{ name: 'result', value }];
    return { look: this.describe(), members, memberNames: ['ready?'] };
  }
}

function jobOfTask(value: Value): Value {
  const data = value instanceof Entity ? value.data : value;
  return data instanceof Task && data.job;
}

registerShape('task pool', Crew, { local: true });
registerShape('promise', Task, { local: true });

export const taskPrimitives: Primitive[] = [
  primitive('%crew', 1, (pool) => new Crew(pool as Pool)),
  primitive('%crew-pool', 1, (crew) => (crew as Crew).pool),
  primitive('%crew-size', 1, (crew) => (crew as Crew).pool.size),
  primitive('%crew-pending', 1, (crew) => listOf((crew as Crew).pending)),
  primitive('%add-task!', 2, (crew, job) => new Task((crew as Crew).add(job as Job))),
  primitive('%task-job', 1, jobOfTask),
];

function makeContainer(machine: Machine, symbol: Value, name: Value): Container {
  const kind = (symbol as Sym).name as ContainerKind;
  if (name === false) return new PrivateContainer(kind, poolState(machine).newId(kind), undefined);
  return name instanceof Str ? new Container(kind, `${kind}:${name.text}`, name.text) : wrongType('String', name);
}

/** Gives "idle" if the operation has to be requested of the hub in the host. */
function attempt(machine: Machine, container: Container, given: Value): Value | undefined {
  const args = [container.id, ...expectList(given).map(toPlain)];
  if (container instanceof PrivateContainer || isGreen(machine)) {
    const clients = new GreenWorkers(machine);
    const answer = clients.request('container', args, container);
    container.contents = clients.state.hub.containers.byId.get(container.id);
    return answer;
  }
  return fromPlain(poolState(machine).client === MAIN_CLIENT ? machine.ask('pool.container', ...args) : 'idle');
}

export const containerPrimitives: Primitive[] = [
  machinePrimitive('%container', 2, makeContainer),
  primitive('%container-id', 1, (container) => new Str((container as Container).id)),
  primitive('%private-container?', 1, (container) => container instanceof PrivateContainer),
  primitive('%capacity', 1, (given) =>
    expectSmallInteger(given) < 0 ? fail('range', 'ConcurrentQueue: the capacity is negative', given) : given,
  ),
  machinePrimitive('%item', 1, (machine, value) => [
    serialize(machine, value),
    new Str(machine.options.debugs ? show(value, SHOWN_WIDTH) : ''),
  ]),
  machinePrimitive('%try-container', 2, (machine, container, args) => attempt(machine, container as Container, args), {
    takesLock: true,
  }),
  machinePrimitive('%note-pool-activity', 0, (machine) => {
    noteActivity(machine);
    return VOID;
  }),
];
