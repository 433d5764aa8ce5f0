// The primitives that make reactive records and read their fields.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { Entity, isProcedure } from '../../machine/procedures.ts';
import { inlined } from '../../scheme/primitives/arguments.ts';
import type { Span } from '../../source/source.ts';
import { wrongType } from '../../values/errors.ts';
import { Pair, Sym, type Value, VOID } from '../../values/value.ts';
import { contextOf, enterWith } from './context.ts';
import { disconnect, graphOf } from './graph.ts';
import { Derived, ReactiveNode, ReadOnlyView, Resource, Scope } from './nodes.ts';

const expectProcedure = (value: Value): Value => (isProcedure(value) ? value : wrongType('Procedure', value));

const optionalProcedure = (value: Value): Value => value !== false && expectProcedure(value);

/** It suspends to learn the place. */
function create(machine: Machine, make: (id: number, place: Span | undefined) => ReactiveNode): undefined {
  return machine.suspend(() => machine.deliver(make(++graphOf(machine).nodeCount, machine.callSite())));
}

function makeComputed(machine: Machine, procedure: Value, equality: Value, setter: Value): undefined {
  return create(
    machine,
    (id, place) =>
      new Derived(
        id,
        'computed',
        place,
        expectProcedure(procedure),
        optionalProcedure(equality),
        optionalProcedure(setter),
      ),
  );
}

/** What the object answers to `__type__`, or false if it is not reactive. */
function typeOf(value: Value): Value {
  const data = value instanceof Entity ? value.data : value;
  if (data instanceof Derived && data.setter !== false) return Sym.of('__writable-computed__');
  if (data instanceof ReactiveNode) return Sym.of(`__${data.kind}__`);
  const isOther = data instanceof ReadOnlyView || data instanceof Resource || data instanceof Scope;
  return isOther && Sym.of(`__${data.describe()}__`);
}

function openScope({ thread }: Machine): Scope {
  const scope = new Scope();
  enterWith(thread, { scope });
  return scope;
}

function adopt({ thread }: Machine, object: Value): Value {
  const { scope } = contextOf(thread);
  if (scope !== undefined) scope.owned = new Pair(object, scope.owned);
  return object;
}

function field(
  name: string,
  key: 'procedure' | 'equality' | 'setter' | 'isStale' | 'hasFailed' | 'isDisposed',
): Primitive {
  return primitive(name, 1, (node) => (node as Derived)[key], { inline: [inlined(1, `$0.${key}`)] });
}

export const recordPrimitives: Primitive[] = [
  machinePrimitive('%make-signal', 2, (machine, value, equality) =>
    create(machine, (id, place) => new ReactiveNode(id, 'signal', place, value, optionalProcedure(equality))),
  ),
  machinePrimitive('%make-computed', 3, makeComputed),
  machinePrimitive('%make-effect', 1, (machine, procedure) =>
    create(machine, (id, place) => new Derived(id, 'effect', place, expectProcedure(procedure), false, false)),
  ),
  primitive('%make-view', 1, (source) => new ReadOnlyView(expectProcedure(source))),
  primitive(
    '%make-resource',
    3,
    (value, loading, error) => new Resource(value as ReactiveNode, loading as ReactiveNode, error as ReactiveNode),
  ),
  primitive('%view-source', 1, (view) => (view as ReadOnlyView).source),
  primitive('%reactive-type', 1, typeOf),
  field('%node-procedure', 'procedure'),
  field('%node-equality', 'equality'),
  field('%node-setter', 'setter'),
  field('%node-stale?', 'isStale'),
  field('%node-failed?', 'hasFailed'),
  field('%node-disposed?', 'isDisposed'),
  primitive('%node-has-value?', 1, (node) => (node as ReactiveNode).value !== undefined),
  primitive('%take-clean-up!', 1, (value) => {
    const node = value as Derived;
    const { cleanUp } = node;
    node.cleanUp = false;
    return cleanUp;
  }),
  primitive('%disconnect!', 1, (node) => {
    disconnect(node as ReactiveNode);
    return VOID;
  }),
  machinePrimitive('%open-scope', 0, openScope),
  machinePrimitive('%adopt', 1, adopt),
  primitive('%take-owned!', 1, (value) => {
    const scope = value as Scope;
    const { owned } = scope;
    scope.owned = null;
    return owned;
  }),
];
