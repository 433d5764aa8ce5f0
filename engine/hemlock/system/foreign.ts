// Calls of C functions. The host makes the call: the blocks that the arguments point into go with it as plain bytes
// and come back with the answer, so a replay needs neither the library nor real memory.

import type { Plain } from '../../host/host.ts';
import type { ForeignAnswer, ForeignPointer } from '../../host/services/foreign.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, machineVariadic, type Primitive } from '../../machine/primitive.ts';
import { Entity } from '../../machine/procedures.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { accessFault, crashOf, heapOf, readBytes, stopAt, touchingC, writeBytes } from '../memory/heap.ts';
import { offsetIn, pointerOf } from '../memory/memory.ts';
import { scalarAmount } from '../runtime/conversions.ts';
import { ask, continueWith, nameOf, refuse, stateSlot } from '../runtime/support.ts';
import { ForeignFunction, typeNameOf } from '../values/containers.ts';
import { type Amount, NUMERIC_TYPES, numberOfType, numericTypeNamed, wrap } from '../values/numbers.ts';
import { type Block, Pointer } from '../values/pointers.ts';

const OTHER_TYPES = new Set(['bool', 'rune', 'string', 'ptr', 'buffer', 'void']);

const currentLibrary = stateSlot('library', () => ({ path: undefined as string | undefined }));

function loadLibrary(machine: Machine, name: Value): Value | undefined {
  const { text: path } = name as Str;
  return touchingC(machine, `loading ${path}`, () => {
    ask(machine, `Failed to load library '${path}'`, 'foreign.load', path);
    currentLibrary(machine).path = path;
    return null;
  });
}

function declare(machine: Machine, symbols: Value[]): Value {
  const [name, returns, ...parameters] = symbols.map(nameOf);
  const library = currentLibrary(machine).path ?? refuse('No library imported before extern declaration');
  const unsupported = [returns, ...parameters].find((type) => !OTHER_TYPES.has(type) && !numericTypeNamed(type));
  if (unsupported !== undefined) refuse(`Unsupported FFI type '${unsupported}'`);
  ask(machine, `Function '${name}' not found in '${library}'`, 'foreign.find', library, name);
  return new Entity(callForeign, new ForeignFunction(library, name, returns, parameters));
}

/** Undefined if the value does not suit the type. */
function toArgument(value: Value, type: string): Plain | undefined {
  if (type === 'string' && (value === null || value instanceof Str)) return value?.text ?? null;
  if (type === 'ptr' || type === 'buffer') {
    const pointer = value === null ? new Pointer(0n, undefined) : pointerOf(value);
    const base = pointer?.block?.address ?? 0n;
    return pointer && ([base, BigInt.asIntN(64, pointer.address - base)] satisfies ForeignPointer);
  }
  const amount = type === 'string' || type === 'void' ? undefined : scalarAmount(value);
  const numeric = numericTypeNamed(type);
  if (amount === undefined || numeric === undefined) return amount === undefined ? undefined : Number(amount) | 0;
  if (numeric.kind === 'float' || typeof amount === 'bigint') return wrap(numeric, amount);
  return Number.isFinite(amount) ? wrap(numeric, BigInt(Math.trunc(amount))) : undefined;
}

function fromResult(machine: Machine, result: Plain, type: string): Value {
  if (type === 'void' || result === null) return null;
  if (type === 'string') return new Str(result as string);
  if (type === 'bool') return result !== 0;
  if (!Array.isArray(result)) return numberOfType(numericTypeNamed(type) ?? NUMERIC_TYPES.i32, result as Amount);
  const [base, offset] = result as ForeignPointer;
  return new Pointer(base + offset, heapOf(machine).shared.get(base));
}

const callForeign = machineVariadic('%call-foreign', 1, (machine, [target, ...values]) => {
  const { library, name, returns, parameters } = target as ForeignFunction;
  if (values.length !== parameters.length) {
    refuse(`FFI function '${name}' expects ${parameters.length} arguments, got ${values.length}`);
  }
  const blocks = new Set<Block>();
  const args: Plain[] = [];
  for (const [index, value] of values.entries()) {
    const argument = toArgument(value, parameters[index]);
    if (argument === undefined) {
      refuse(`FFI function '${name}' expects ${parameters[index]} as argument ${index + 1}, got ${typeNameOf(value)}`);
    }
    args.push(argument);
    const pointer = pointerOf(value);
    if (pointer?.block === undefined) continue;
    const fault = accessFault(machine, pointer.block, offsetIn(pointer.block, pointer), 0, `giving ${name}()`);
    if (fault !== undefined) return stopAt(machine, fault);
    blocks.add(pointer.block);
  }

  const { shared } = heapOf(machine);
  for (const block of blocks) shared.set(block.address, block);
  const contents = Array.from(blocks, (block) => [block.address, readBytes(block, 0, block.size)]);
  const answer = ask(
    machine,
    `FFI function '${name}' failed`,
    'foreign.call',
    library,
    name,
    returns,
    parameters,
    args,
    contents,
  ) as ForeignAnswer;
  if (answer.output !== '') machine.host.write('stdout', answer.output);
  if (answer.errors) machine.host.write('stderr', answer.errors);
  if (answer.signal !== undefined) return stopAt(machine, crashOf(`${name}()`, answer.signal));
  if (answer.status !== undefined) return continueWith(machine, '%exit', answer.status);
  for (const [address, bytes] of answer.changed) {
    const block = shared.get(address);
    if (block === undefined) continue;
    writeBytes(block, 0, bytes);
    const fault =
      bytes.length > block.size
        ? accessFault(machine, block, 0, bytes.length, `${name}() writing at least`)
        : undefined;
    if (fault !== undefined) return stopAt(machine, fault);
  }
  return fromResult(machine, answer.result, returns);
});

export const foreignPrimitives: Primitive[] = [
  machinePrimitive('load-library!', 1, loadLibrary),
  machineVariadic('extern', 2, declare),
  callForeign,
];
