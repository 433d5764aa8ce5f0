// The data of an object that stands for a thread or a lock. What it wraps goes by the wrapper's name in reports.

import { machinePrimitive, type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { Entity } from '../../machine/procedures.ts';
import type { Composite, Part } from '../../machine/reports/names.ts';
import { expectSymbol } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import type { Describable, Sym, Value } from '../../values/value.ts';

class Wrapper implements Describable, Composite {
  constructor(
    readonly type: Sym,
    readonly wrapped: Value[],
  ) {}

  parts(): Part[] {
    return this.wrapped.map((value) => ({ value }));
  }

  describe(): string {
    return this.type.name;
  }
}

registerShape('wrapper', Wrapper);

export const wrapperPrimitives: Primitive[] = [
  variadic('%wrapper', 1, ([type, ...wrapped]) => new Wrapper(expectSymbol(type), wrapped)),
  // The first thing that an object of this type wraps, or false for any other value.
  primitive('%unwrap', 2, (value, type) => {
    const data = value instanceof Entity ? value.data : value;
    return data instanceof Wrapper && data.type === type && data.wrapped[0];
  }),
  machinePrimitive('%start-quiet-thread', 1, ({ scheduler }, thunk) => {
    const thread = scheduler.create(thunk);
    thread.quiet = true;
    scheduler.start(thread);
    return thread;
  }),
];
