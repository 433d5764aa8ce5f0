// `@stdlib/time` and `@stdlib/env`, and what the modules written in Hemlock cannot do quickly themselves.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, primitive } from '../../machine/primitive.ts';
import { decodeText } from '../../scheme/ports/utf8.ts';
import { Str } from '../../values/str.ts';
import { Flonum, type Value } from '../../values/value.ts';
import { ask, continueWith, integerArgument, numberArgument, refuse, textArgument } from '../runtime/support.ts';
import type { HemlockArray } from '../values/containers.ts';
import { amountOf, NUMERIC_TYPES, numericTypeOf, wrap } from '../values/numbers.ts';
import { exportsOf } from './exports.ts';

const milliseconds = (machine: Machine): bigint => BigInt(Math.floor(machine.ask('system.now') as number));

export const timeModule = exportsOf(
  machinePrimitive('now', 0, (machine) => milliseconds(machine) / 1000n),
  machinePrimitive('time_ms', 0, milliseconds),
  machinePrimitive('clock', 0, (machine) => new Flonum(machine.ask('process.cpuTime') as number)),
  machinePrimitive('sleep', 1, (machine, duration) => {
    const seconds = numberArgument('sleep() argument', duration);
    return seconds >= 0
      ? continueWith(machine, '%sleep', new Flonum(seconds))
      : refuse('sleep() argument must be non-negative');
  }),
);

export const envModule = exportsOf(
  machinePrimitive('getenv', 1, (machine, name) => {
    const value = machine.ask('system.getenv', textArgument('getenv() argument', name));
    return typeof value === 'string' ? new Str(value) : null;
  }),
  machinePrimitive('setenv', 2, (machine, name, value) => {
    const args = [textArgument('setenv() name', name), textArgument('setenv() value', value)];
    return ask(machine, 'setenv() failed', 'system.setenv', ...args) as null;
  }),
  machinePrimitive('unsetenv', 1, (machine, name) => {
    return ask(machine, 'unsetenv() failed', 'system.setenv', textArgument('unsetenv() argument', name), null) as null;
  }),
  machinePrimitive('exit', [0, 1], (machine, code = 0) =>
    continueWith(machine, '%exit', integerArgument('exit() argument', code) & 0xff),
  ),
  machinePrimitive('get_pid', 0, (machine) => machine.ask('process.id') as number),
);

function hashText(text: string): number {
  const bytes = Buffer.byteLength(text) === text.length ? text : Buffer.from(text).toString('latin1');
  let sum = 5381;
  for (let at = 0; at < bytes.length; at++) sum = (Math.imul(sum, 33) + bytes.charCodeAt(at)) | 0;
  return sum;
}

/** The original's hash, since it fixes the order in which a `HashMap` lists its keys. */
function hash(key: Value): number {
  if (key instanceof Str) return hashText(key.text);
  const type = numericTypeOf(key);
  if (type?.kind === 'float') return (Number(amountOf(key)) * 1000) | 0;
  if (type !== undefined) return wrap(NUMERIC_TYPES.i32, amountOf(key)) as number;
  return key === true ? 1 : key === false || key === null ? 0 : 42;
}

export const supportModule = exportsOf(
  primitive('bucket_of', 2, (key, count) => Math.abs(hash(key)) % (count as number)),
  primitive(
    'decode',
    1,
    (bytes) => new Str(decodeText(Uint8Array.from((bytes as HemlockArray).items, (byte) => Number(amountOf(byte))))),
  ),
);
