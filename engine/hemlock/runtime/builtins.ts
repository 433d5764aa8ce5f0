// The global names of a Hemlock program.

import type { Stream } from '../../host/host.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { noteAssertion } from '../../machine/reports/assertions.ts';
import { ErrorObject, Raised } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { stopAt } from '../memory/heap.ts';
import { memoryBuiltins } from '../memory/memory.ts';
import { CONSTANTS, TYPE_WORDS } from '../names.ts';
import { openBuiltin } from '../system/files.ts';
import { processBuiltins } from '../system/process.ts';
import { socketBuiltins } from '../system/sockets.ts';
import { channelBuiltin } from '../tasks/channels.ts';
import { taskBuiltins } from '../tasks/tasks.ts';
import { HemlockArray, TypeValue, typeNameOf } from '../values/containers.ts';
import { isNullPointer } from '../values/pointers.ts';
import { textOf } from '../values/text.ts';
import { isTrue } from './operators.ts';
import { continueWith, nameOf, stateSlot } from './support.ts';

const argumentsOf = stateSlot('args', ({ options }) => new HemlockArray(options.args.map((text) => new Str(text))));

function printer(name: string, stream: Stream): Primitive {
  return machinePrimitive(name, 1, (machine, value) => {
    machine.host.write(stream, `${textOf(value)}\n`);
    machine.thread.spokeAt = machine.thread.ticks;
    return null;
  });
}

function assert(machine: Machine, condition: Value, thrown: Value = new Str('assertion failed')): Value {
  const holds = condition instanceof Str ? condition.text !== '' : isTrue(condition) && !isNullPointer(condition);
  if (holds) {
    noteAssertion(machine, { outcome: 'pass' });
    return null;
  }
  const error = new ErrorObject(thrown, []);
  noteAssertion(machine, { outcome: 'fail', name: thrown, wanted: 'a true value', actual: condition, throws: error });
  throw new Raised(error);
}

function predefinedValue(machine: Machine, symbol: Value): Value {
  const name = nameOf(symbol);
  const type = TYPE_WORDS.get(name);
  if (type !== undefined) return new TypeValue(type);
  return name === 'args' ? argumentsOf(machine) : CONSTANTS[name as keyof typeof CONSTANTS];
}

export const predefinedPrimitive: Primitive = machinePrimitive('predefined', 1, predefinedValue, { mutates: false });

export const builtins: Primitive[] = [
  printer('print', 'stdout'),
  printer('eprint', 'stderr'),
  machinePrimitive('read_line', 0, (machine) => continueWith(machine, '%read-line')),
  primitive('typeof', 1, (value) => new Str(typeNameOf(value))),
  machinePrimitive('assert', [1, 2], assert, { mutates: false }),
  machinePrimitive('panic', [0, 1], (machine, value = new Str('panic!')) => stopAt(machine, `panic: ${textOf(value)}`)),
  openBuiltin,
  channelBuiltin,
  ...memoryBuiltins,
  ...taskBuiltins,
  ...processBuiltins,
  ...socketBuiltins,
];
