// Some objects mean something only by their identity: record types, parameters, modules and their private globals.
// Each gets a key when it is first serialized, so that a copy which comes back, or comes twice, is the same object.

import { Parameter } from '../machine/control/dynamic.ts';
import type { Machine } from '../machine/machine.ts';
import { RecordType } from '../values/records.ts';
import { registerShape } from '../values/shapes.ts';
import { Sym } from '../values/value.ts';

const STATE_KEY = Sym.of('%serialized-identities');

export function keepsIdentity(object: object): boolean {
  return object instanceof RecordType || object instanceof Parameter;
}

export class Identities {
  /** Tells this run's keys from those of any other. */
  private prefix: string | undefined = undefined;
  private readonly keys = new Map<object, string>();
  private readonly objects = new Map<string, object>();

  static of({ state: { store } }: Machine): Identities {
    if (!store.has(STATE_KEY)) store.set(STATE_KEY, new Identities());
    return store.get(STATE_KEY) as Identities;
  }

  keyOf(object: object, machine: Machine): string {
    let key = this.keys.get(object);
    if (key === undefined) {
      this.prefix ??= (machine.ask('system.entropy') as number).toString(36).slice(2);
      key = `${this.prefix}.${this.keys.size}`;
      this.add(key, object);
    }
    return key;
  }

  find(key: string): object | undefined {
    return this.objects.get(key);
  }

  add(key: string, object: object): void {
    this.keys.set(object, key);
    this.objects.set(key, object);
  }
}

registerShape('identities', Identities, { local: true });
