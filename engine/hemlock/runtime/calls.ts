// Functions and method calls. Every method takes its receiver first, whether it is built in or a `HemlockFunction`.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { expectList } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { File, fileMethods } from '../system/files.ts';
import { Socket, socketMethods } from '../system/sockets.ts';
import { Channel, channelMethods } from '../tasks/channels.ts';
import { HemlockArray, HemlockFunction, HemlockObject, isCallable, NO_SELF } from '../values/containers.ts';
import { arrayMethods, objectMethods } from './array-methods.ts';
import { arityMessage } from './errors.ts';
import { inlined } from './operators.ts';
import { stringMethods } from './string-methods.ts';
import { nameOf, refuse } from './support.ts';

export const METHOD_TABLES = [arrayMethods, stringMethods, objectMethods, channelMethods, fileMethods, socketMethods];

export function methodsOf(value: Value): (typeof METHOD_TABLES)[number] | undefined {
  if (value instanceof HemlockArray) return arrayMethods;
  if (value instanceof Str) return stringMethods;
  if (value instanceof HemlockObject) return objectMethods;
  if (value instanceof Channel) return channelMethods;
  if (value instanceof File) return fileMethods;
  return value instanceof Socket ? socketMethods : undefined;
}

/** False when the call is an ordinary one, of whatever the field holds. */
function findMethod(receiver: Value, symbol: Value, count: Value): Value {
  const name = nameOf(symbol);
  if (receiver instanceof HemlockObject) {
    const own = receiver.fields.get(name);
    if (own instanceof HemlockFunction) return own.procedure;
    if (own !== undefined && (isCallable(own) || !objectMethods.names.includes(name))) return false;
  }
  return methodsOf(receiver)?.find(name, count as number) ?? false;
}

function checkArguments(list: Value, least: Value, most: Value): Value {
  const given = expectList(list).length;
  if (given < (least as number) || given > (most as number))
    refuse(arityMessage(least as number, most as number, given));
  return null;
}

const wrapper = (isAsync: boolean) => (count: Value, outerSelf: Value, lambda: Value) =>
  new HemlockFunction(lambda, outerSelf, count as number, isAsync);

export const callPrimitives: Primitive[] = [
  primitive('function', 3, wrapper(false)),
  primitive('async-function', 3, wrapper(true)),
  primitive('no-self', 0, () => NO_SELF),
  primitive('receiver', 1, (self) => (self === NO_SELF ? refuse("Undefined variable 'self'") : self), {
    inline: [{ argumentCount: 1, cases: [{ test: '$0 !== NO_SELF', value: '$0' }], uses: { NO_SELF } }],
  }),
  primitive('result', 1, (value) => value, inlined(1, { value: '$0' })),
  primitive('check-arguments', 3, checkArguments),
  primitive('%find-method', 3, findMethod),
  ...METHOD_TABLES.flatMap((table) => table.primitives),
];
