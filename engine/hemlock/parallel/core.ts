// Another core's end of a trip. A task runs here for as long as it only computes. At the first built-in that needs
// more, it goes home to make that call, so nothing that happens here can be seen until it is back.

import { clock } from '../../host/clock.ts';
import type { Departure, Return } from '../../host/cores/protocol.ts';
import { heapShortage } from '../../host/heap.ts';
import type { Host } from '../../host/host.ts';
import type { Language } from '../../machine/language.ts';
import { Machine } from '../../machine/machine.ts';
import type { MachineOptions } from '../../machine/options.ts';
import { Primitive } from '../../machine/primitive.ts';
import { shapeNamed } from '../../values/shapes.ts';
import { type Value, VOID } from '../../values/value.ts';
import { declaredTypes } from '../runtime/conversions.ts';
import { nameOf } from '../runtime/support.ts';
import { catalogueOf, Ledger, TooLarge } from './ledger.ts';
import { emptyDeadSlots, type Homeward, type Outward, registersOf, setRegisters } from './luggage.ts';

/** The primitives that take the machine, but touch only their arguments, the running task and the declared types. */
const PORTABLE = new Set(
  `index set-index! memset memcpy assert predefined %conform! %mark-array! Array.map Array.filter Array.reduce
  apply %apply-pair %apply-values call/cc call-with-current-continuation raise %handlers %set-handlers! %push-catcher!
  %winds %outer-winds %set-winds! %push-wind! %wind-steps %step-outside! %parameters %set-parameters!`.split(/\s+/),
);

/** In milliseconds. */
const CHECK_INTERVAL = 50;
/** Beyond so many items, doing the trip again at home is quicker than copying what it has made. */
const LEAST_RETURN = 200_000;
const ITEMS_PER_MILLISECOND = 1000;
const CHANGED_SHARED = 'it changes a string, enum or module that it shares';

/** The task has done something here that it can do only at home, and too late to carry the call there. */
class Trespass extends Error {
  readonly endsRun = true;
}

const trespass = (what: string) => (): never => {
  throw new Trespass(what);
};

const useWorld = trespass("it uses C's memory");
const NO_HOST: Host = {
  ask: useWorld,
  start: useWorld,
  write: trespass('it meets an error that ends the program'),
  cancel: () => undefined,
  poll: () => [],
  wait: async () => undefined,
  close: () => undefined,
};

export class Core {
  private readonly machine: Machine;
  private ledger: Ledger;
  private call: [Primitive, Value[]] | undefined = undefined;

  /** It rewires the primitives, so it needs a thread of the process to itself. */
  constructor(languages: readonly Language[], options: Partial<MachineOptions>) {
    this.machine = new Machine(NO_HOST, languages, options);
    this.ledger = this.newLedger();
    for (const each of catalogueOf(this.machine)) if (each instanceof Primitive && each.takesMachine) this.rewire(each);
  }

  host({ parcel, isFirst }: Departure, isRecalled: () => boolean): Return {
    const { machine } = this;
    if (isFirst) this.ledger = this.newLedger();
    const { ledger } = this;
    const [registers, types] = ledger.unpack(parcel) as Outward;
    machine.begin(VOID, []);
    declaredTypes.replace(machine, types);
    setRegisters(machine.thread, registers);
    const start = clock();
    const firstTick = machine.tick;
    try {
      const homeward = this.run(isRecalled);
      const parcel = ledger.pack(homeward, undefined, LEAST_RETURN + (clock() - start) * ITEMS_PER_MILLISECOND);
      return { parcel, ticks: machine.tick - firstTick };
    } catch (thrown) {
      if (!(thrown instanceof Trespass || thrown instanceof TooLarge)) throw thrown;
      return { failure: thrown.message };
    } finally {
      this.call = undefined;
      machine.stack.discard();
      ledger.endTrip();
    }
  }

  private run(isRecalled: () => boolean): Homeward {
    const { machine, ledger } = this;
    let checkAt = clock() + CHECK_INTERVAL;
    while (machine.run(Infinity, () => isRecalled() || clock() > checkAt) === 'interrupted' && !isRecalled()) {
      if (!ledger.isIntact()) throw new Trespass(CHANGED_SHARED);
      if (heapShortage() !== undefined) throw new Trespass('it needs more memory than there is');
      checkAt = clock() + CHECK_INTERVAL;
    }
    if (!ledger.isIntact()) throw new Trespass(CHANGED_SHARED);
    const { thread } = machine;
    for (let { frame } = thread; frame !== null; frame = frame.parent) emptyDeadSlots(machine, frame);
    if (thread.status === 'done') thread.incoming = thread.result;
    return [registersOf(thread), this.call?.[0], this.call?.[1] ?? []];
  }

  private newLedger(): Ledger {
    return new Ledger(this.machine, (kind, [name, ...details]) => {
      if (kind !== '@primitive') return tokenOf(name, details);
      const [least, most] = details.map(Number);
      return this.rewire(new Primitive(name, least, most, true, () => VOID, {}));
    });
  }

  private rewire(primitive: Primitive): Primitive {
    const { name, most } = primitive;
    const original = primitive.run as (machine: Machine, ...args: unknown[]) => Value | undefined;
    const goHome = (machine: Machine, ...given: unknown[]): undefined => {
      const args = (most === Infinity ? given[0] : given.filter((arg) => arg !== undefined)) as Value[];
      return machine.suspend(() => {
        this.call = [primitive, args];
        machine.state.outcome = { reason: 'exit', status: 0 };
      });
    };
    const unlessArgs = (machine: Machine, symbol: Value) =>
      (nameOf(symbol) === 'args' ? goHome : original)(machine, symbol);
    if (name === 'predefined') return Object.assign(primitive, { run: unlessArgs });
    if (PORTABLE.has(name)) return primitive;
    return Object.assign(primitive, { run: goHome, inline: [], binary: undefined, tailor: undefined });
  }
}

/** It is of the right class, so that its methods are found, but has nothing to show. */
function tokenOf(shape: string, fields: readonly string[]): object {
  const get = trespass('it turns a channel or a task into text');
  const prototype = shapeNamed(shape)?.prototype ?? null;
  return Object.create(prototype, Object.fromEntries(fields.map((field) => [field, { get }])));
}
