// Records, classes, and messages that are only known at run time or that nothing answers.

import { isInScope } from '../../compiler/code.ts';
import { framesOf } from '../../machine/control/dynamic.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, machineVariadic, type Primitive, primitive } from '../../machine/primitive.ts';
import { Entity, isProcedure } from '../../machine/procedures.ts';
import { expectPair } from '../../scheme/primitives/arguments.ts';
import { ErrorObject, expectList, expectSymbol, expectVector, fail, Raised, wrongType } from '../../values/errors.ts';
import { HashTable } from '../../values/hash-table.ts';
import { Str } from '../../values/str.ts';
import { Pair, Sym, type Value } from '../../values/value.ts';
import { LogicVariable } from '../logic/terms.ts';
import { callMethod, isMeasure, memberOfMeasure } from '../measures/measure.ts';
import { accessorName, MEMBERS, receiverTypeOf } from '../members.ts';
import { ClassData, RecordData } from '../objects.ts';
import { printed } from '../printing.ts';
import { dictValue } from './sequences.ts';

const BINDING = Sym.of('binding');
const TYPE = Sym.of('__type__');

function refuse(message: string, irritants: Value[], hint: string): never {
  const error = new ErrorObject(new Str(message), irritants, 'type');
  error.hint = hint;
  throw new Raised(error);
}

const lacks = (name: Value): string => `the object has no member \`${printed(name, 80)}\``;

/** Whether an error says that an object lacks this very member, and not one that its entry went on to use. */
function isUnknownMember(raised: Value, name: Value): boolean {
  if (!(raised instanceof ErrorObject) || !(raised.message instanceof Str)) return false;
  return raised.hint === lacks(name) || (raised.message.text.startsWith('unknown ') && raised.irritants[0] === name);
}

/** What `->` gives when the receiver is no object and its type has no such member. */
function field(receiver: Value, name: Value): Value {
  if (receiver instanceof HashTable) return dictValue(receiver, name);
  if (receiver instanceof LogicVariable && name === BINDING) return receiver.binding();
  if (isMeasure(receiver)) return memberOfMeasure(receiver, name);
  const type = receiverTypeOf(receiver);
  if (type !== undefined) refuse(`unknown ${type} method`, [name], `a ${type} has: ${MEMBERS[type].join(', ')}`);
  const advice = receiver instanceof ErrorObject ? '; its message is `error-object-message`(e)' : '';
  return refuse('non procedure application', [receiver], `this value has no member \`${printed(name, 80)}\`${advice}`);
}

function send(machine: Machine, receiver: Value, name: Value): Value | undefined {
  if (isProcedure(receiver)) return machine.tailCall(receiver, [name]);
  const type = receiverTypeOf(receiver);
  const accessor = type && name instanceof Sym ? accessorName(type, name.name) : undefined;
  return accessor === undefined
    ? field(receiver, name)
    : machine.tailCall(machine.builtin('eval', accessor), [receiver]);
}

const recordField = primitive('%record-field', 2, (data, name) => {
  const { type, fieldNames, fields } = data instanceof RecordData ? data : wrongType('Record', data);
  let index = 0;
  for (let rest = fieldNames; rest instanceof Pair; rest = rest.cdr, index++) {
    if (rest.car === name) return fields[index];
  }
  if (name === TYPE) return type;
  const names = expectList(fieldNames).map((each) => expectSymbol(each).name);
  return refuse('unknown field', [name], `${type.name} has: ${names.join(', ')}`);
});

function isInsideSuper({ thread }: Machine): boolean {
  for (const { closure, pc } of framesOf(thread)) {
    if (isInScope('%in-super', closure.code.instructions[pc])) return true;
  }
  return false;
}

const callClass = machineVariadic(
  '%call-class',
  1,
  (machine, [data, ...args]) => {
    const { statics, make, isAbstract } = data instanceof ClassData ? data : wrongType('Class', data);
    const isKey = args.length === 1 && args[0] instanceof Sym;
    if (isKey && statics.has(args[0])) return statics.get(args[0]);
    if (make === false)
      return fail('type', `static-only class: ${isKey ? 'unknown key' : 'not callable'}`, ...(isKey ? args : []));
    if (!isAbstract) return machine.tailCall(make, args);
    return machine.suspend(() =>
      isInsideSuper(machine) ? machine.apply(make, args) : fail('type', 'cannot instantiate abstract class'),
    );
  },
  { mutates: false },
);

function classMaker(name: string, isAbstract: boolean): Primitive {
  return primitive(name, 3, (title, entries, make) => {
    const statics = new Map<Value, Value>();
    for (const entry of expectList(entries)) {
      const { car, cdr } = expectPair('static', entry);
      if (!statics.has(car)) statics.set(car, cdr);
    }
    return new Entity(callClass, new ClassData(title instanceof Sym && title, statics, make, isAbstract));
  });
}

/** The constructor of an abstract class, which only `super` may call. */
function concrete(value: Value): Value {
  const data = value instanceof Entity ? value.data : undefined;
  return data instanceof ClassData && data.isAbstract && data.make !== false ? data.make : value;
}

export const objectPrimitives: Primitive[] = [
  recordField,
  callClass,
  callMethod,
  classMaker('__class__', false),
  classMaker('__abstract-class__', true),
  primitive('__concrete__', 1, concrete),
  primitive(
    '__record__',
    3,
    (type, names, fields) => new Entity(recordField, new RecordData(expectSymbol(type), names, expectVector(fields))),
  ),
  primitive(
    '%record-name',
    1,
    (value) => value instanceof Entity && value.data instanceof RecordData && value.data.type,
  ),
  machinePrimitive('%send', 2, send, { mutates: false }),
  primitive('%field', 2, field),
  primitive('%unknown-message', 1, (name) => refuse('unknown message', [], lacks(name))),
  primitive('%unknown-member?', 2, isUnknownMember),
  primitive('%undefined-variable', 1, (name) => fail('variable', 'undefined variable', name)),
];
