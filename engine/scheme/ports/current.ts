// The three standard ports, the parameters that stand for them, and the check of a port argument.

import { setParameter, storeKeyOf } from '../../machine/control/control-primitives.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import { fail, wrongType } from '../../values/errors.ts';
import type { Value } from '../../values/value.ts';
import { type Content, InputPort, OutputPort, type Port } from './port.ts';

/** The standard port is made on first use and kept in the machine's store. */
function portParameter(name: string, makeStandard: () => Port): [Primitive, (machine: Machine) => Value] {
  const key = storeKeyOf(name);
  const current = (machine: Machine): Value => {
    const port = machine.parameterValue(parameter) ?? machine.state.store.get(key);
    if (port !== undefined) return port;
    const standard = makeStandard();
    machine.state.store.set(key, standard);
    return standard;
  };
  const run = (machine: Machine, port?: Value): Value | undefined =>
    port === undefined ? current(machine) : setParameter(machine, parameter, port);
  const parameter: Primitive = machinePrimitive(name, [0, 1], run, { mutates: false });
  return [parameter, current];
}

const [inputParameter, currentInput] = portParameter('current-input-port', () => new InputPort('stdin', 'text'));
const [outputParameter, currentOutput] = portParameter('current-output-port', () => new OutputPort('stdout', 'text'));
const [errorParameter] = portParameter('current-error-port', () => new OutputPort('stderr', 'text'));

export const portParameters: Primitive[] = [inputParameter, outputParameter, errorParameter];

export function expectInputPort(value: Value): InputPort {
  return value instanceof InputPort ? value : wrongType('Input-Port', value);
}

export function expectOutputPort(value: Value): OutputPort {
  return value instanceof OutputPort ? value : wrongType('Output-Port', value);
}

/** Only string and bytevector ports insist on their kind of content. */
function usable<Kind extends InputPort | OutputPort>(port: Kind, content: Content): Kind {
  if (!port.isOpen) fail('file', 'port is closed', port);
  if (port.device !== 'memory' || content === 'both' || port.content === content) return port;
  return wrongType(content === 'text' ? 'Textual-Port' : 'Binary-Port', port);
}

/** The open port that an optional argument names, or else the current one. */
export function inputPortFor(machine: Machine, argument: Value | undefined, content: Content): InputPort {
  return usable(expectInputPort(argument === undefined ? currentInput(machine) : argument), content);
}

export function outputPortFor(machine: Machine, argument: Value | undefined, content: Content): OutputPort {
  return usable(expectOutputPort(argument === undefined ? currentOutput(machine) : argument), content);
}
