// What decimals, dates and quantities share. They are not procedures, so `->` finds their members in a table.

import type { Machine } from '../../machine/machine.ts';
import { machineVariadic } from '../../machine/primitive.ts';
import { Entity, wrongArity } from '../../machine/procedures.ts';
import { ErrorObject, Raised, wrongType } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { type Describable, type Ordered, Sym, type Value } from '../../values/value.ts';
import type { Presentation } from '../topics/presentation.ts';

type Method<Self> = readonly [
  least: number,
  run: (self: Self, args: Value[], machine: Machine) => Value,
  most?: number,
];

export interface MeasureType<Self> {
  readonly name: string;
  readonly properties: Readonly<Record<string, (self: Self) => Value>>;
  readonly methods: Readonly<Record<string, Method<Self>>>;
  /** The properties that the debugger opens it to. */
  readonly shown: readonly string[];
}

export interface Measure extends Ordered {
  /** A getter of the class, so that it is no part of the value's state. */
  readonly measureType: MeasureType<never>;
  text(): string;
}

export function isMeasure(value: Value): value is Measure {
  return typeof value === 'object' && value !== null && 'measureType' in value;
}

/** `lt` and its kin, from an order that gives -1, 0 or 1. */
export function comparisons<Self>(order: (self: Self, other: Value) => number): Record<string, Method<Self>> {
  const holding = (...orders: number[]): Method<Self> => [1, (self, [other]) => orders.includes(order(self, other))];
  return { lt: holding(-1), gt: holding(1), lte: holding(-1, 0), gte: holding(0, 1), eq: holding(0) };
}

const namesOf = ({ properties, methods }: MeasureType<never>): string[] => Object.keys({ ...properties, ...methods });

/** `look` tells it from a number or a string, where its text would not. */
export function presentMeasure(measure: Measure, look: (text: string) => string = (text) => text): Presentation {
  const type = measure.measureType;
  const text = measure.text();
  return {
    look: look(text),
    text,
    get members() {
      return type.shown.map((name) => ({ name, value: type.properties[name](measure as never) }));
    },
    get memberNames() {
      return namesOf(type);
    },
  };
}

class BoundMethod implements Describable {
  constructor(
    readonly receiver: Measure,
    readonly method: Sym,
  ) {}

  describe(): string {
    return `${this.receiver.measureType.name} method ${this.method.name}`;
  }
}

registerShape('bound-method', BoundMethod, { frozen: true });

export const callMethod = machineVariadic(
  '%call-method',
  1,
  (machine, [data, ...args]) => {
    const { receiver, method } = data instanceof BoundMethod ? data : wrongType('Method', data);
    const [least, run, most = least] = receiver.measureType.methods[method.name];
    if (args.length < least || args.length > most) wrongArity(new Entity(callMethod, data), least, args.length);
    return run(receiver as never, args, machine);
  },
  { mutates: false },
);

export function memberOfMeasure(measure: Measure, message: Value): Value {
  const type = measure.measureType;
  const name = message instanceof Sym ? message.name : '';
  if (Object.hasOwn(type.properties, name)) return type.properties[name](measure as never);
  if (Object.hasOwn(type.methods, name)) return new Entity(callMethod, new BoundMethod(measure, message as Sym));
  const error = new ErrorObject(new Str(`${type.name}: unknown method`), [message], 'type');
  error.hint = `a ${type.name} has: ${namesOf(type).join(', ')}`;
  throw new Raised(error);
}
