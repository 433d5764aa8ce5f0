// The methods of one built-in type. Each is a primitive that takes its receiver first.

import type { Machine } from '../../machine/machine.ts';
import { type Arity, machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import type { Value } from '../../values/value.ts';
import { refuse } from './support.ts';

interface Method {
  readonly procedure: Primitive;
  readonly hint: string;
}

export class MethodTable<Receiver extends Value> {
  private readonly methods = new Map<string, Method>();

  /** `unknown` starts the error for a name that is not in the table. */
  constructor(
    private readonly type: string,
    private readonly unknown: string = `${type} has no method`,
  ) {}

  get names(): string[] {
    return [...this.methods.keys()];
  }

  get primitives(): Primitive[] {
    return Array.from(this.methods.values(), ({ procedure }) => procedure);
  }

  /** A method that changes nothing. `hint` names its parameters in the error for a wrong number of arguments. */
  reading(name: string, arity: Arity, hint: string, run: (receiver: Receiver, ...args: Value[]) => Value): this {
    return this.add(name, hint, primitive(`${this.type}.${name}`, withReceiver(arity), run as () => Value));
  }

  changing(name: string, arity: Arity, hint: string, run: (receiver: Receiver, ...args: Value[]) => Value): this {
    return this.add(
      name,
      hint,
      primitive(`${this.type}.${name}`, withReceiver(arity), run as () => Value, { mutates: true }),
    );
  }

  usingMachine(
    name: string,
    arity: Arity,
    hint: string,
    run: (machine: Machine, receiver: Receiver, ...args: Value[]) => Value | undefined,
  ): this {
    return this.add(name, hint, machinePrimitive(`${this.type}.${name}`, withReceiver(arity), run as () => Value));
  }

  /** The method for a call with so many arguments. */
  find(name: string, count: number): Primitive {
    const { procedure, hint } = this.methods.get(name) ?? refuse(`${this.unknown} '${name}'`);
    if (count + 1 >= procedure.least && count + 1 <= procedure.most) return procedure;
    return refuse(`${name}() expects ${argumentCount(procedure.least - 1, procedure.most - 1)}${hint && ` (${hint})`}`);
  }

  private add(name: string, hint: string, procedure: Primitive): this {
    this.methods.set(name, { procedure, hint });
    return this;
  }
}

const withReceiver = (arity: Arity): Arity => (typeof arity === 'number' ? arity + 1 : [arity[0] + 1, arity[1] + 1]);

export function argumentCount(least: number, most: number): string {
  if (most === 0) return 'no arguments';
  if (least === most || most === Infinity)
    return `${most === least ? '' : 'at least '}${least} argument${least === 1 ? '' : 's'}`;
  return `${least} or ${most} arguments`;
}
