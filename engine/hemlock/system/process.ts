// Shell commands and signals. `raise` calls the handler itself; a signal from outside is handled on a thread of its
// own, which runs while any handler is set.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { Str } from '../../values/str.ts';
import { listOf, type Value } from '../../values/value.ts';
import { RUNTIME } from '../names.ts';
import { ask, continueWith, integerArgument, refuse, request, stateSlot, textArgument } from '../runtime/support.ts';
import { HemlockObject, isCallable, parameterCountOf } from '../values/containers.ts';

const SIGNAL_COUNT = 64;
/** The null signal, and those that by default are ignored or only pause the process. */
const HARMLESS = new Set([0, 17, 18, 19, 20, 21, 22, 23, 28]);
const KILLED_STATUS = 128;

const signalsOf = stateSlot('signals', () => ({
  handlers: new Map<number, Value>(),
  watcher: undefined as Thread | undefined,
}));

/** A waiting watcher would keep a deadlock from being seen, so it ends with the last handler. */
function updateWatcher(machine: Machine): void {
  const { scheduler } = machine;
  const signals = signalsOf(machine);
  const { handlers, watcher } = signals;
  if (handlers.size === 0) {
    if (watcher !== undefined && machine.state.requests.get(watcher.request)?.operation === 'process.nextSignal')
      scheduler.terminate(watcher);
  } else if (watcher === undefined || watcher.hasEnded) {
    signals.watcher = scheduler.create(machine.builtin(RUNTIME, '%watch-signals'), new Str('signals'));
    scheduler.start(signals.watcher);
  }
}

function signalNumber(builtin: string, value: Value): number {
  const number = integerArgument(`${builtin}() signum`, value);
  if (number < 0 || number >= SIGNAL_COUNT) refuse(`${builtin}() signum ${number} out of range [0, ${SIGNAL_COUNT})`);
  return number;
}

function setHandler(machine: Machine, signal: Value, handler: Value): Value {
  const number = signalNumber('signal', signal);
  if (handler !== null && !isCallable(handler)) refuse('signal() handler must be a function or null');
  ask(
    machine,
    `Failed to install signal handler for signal ${number}`,
    'process.catchSignal',
    number,
    handler !== null,
  );
  const { handlers } = signalsOf(machine);
  const previous = handlers.get(number) ?? null;
  if (handler === null) handlers.delete(number);
  else handlers.set(number, handler);
  updateWatcher(machine);
  return previous;
}

function raise(machine: Machine, signal: Value): Value | undefined {
  const number = signalNumber('raise', signal);
  const handler = signalsOf.existing(machine)?.handlers.get(number) ?? null;
  if (handler === null) return HARMLESS.has(number) ? null : continueWith(machine, '%exit', KILLED_STATUS + number);
  return continueWith(machine, '%handle-signal', handler, listOf(parameterCountOf(handler) === 0 ? [] : [number]));
}

const commandEnded = machinePrimitive('%command-ended', 2, (machine, _, answer) => {
  const [output, errors, status] = answer as [Str, Str, number];
  if (errors.text !== '') machine.host.write('stderr', errors.text);
  return HemlockObject.of({ output, exit_code: status });
});

export const processPrimitives: Primitive[] = [
  commandEnded,
  machinePrimitive('%raise-signal', 1, raise),
  machinePrimitive('%catches-signals?', 0, (machine) => signalsOf(machine).handlers.size > 0),
];

export const processBuiltins: Primitive[] = [
  machinePrimitive('signal', 2, setHandler),
  machinePrimitive('raise', 1, raise),
  machinePrimitive('exec', 1, (machine, text) => {
    const command = textArgument('exec() argument', text);
    const failure = `Failed to execute command '${command}'`;
    return request(machine, { operation: 'process.run', args: [command], failure, finish: commandEnded });
  }),
];
