// Making, testing and closing ports, and the file procedures of R7RS.

import { HostError, type Plain } from '../../../host/host.ts';
import type { Machine } from '../../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../../machine/primitive.ts';
import { ErrorObject, expectBytevector, expectSmallInteger, Raised, wrongType } from '../../../values/errors.ts';
import { Str } from '../../../values/str.ts';
import { type Value, VOID } from '../../../values/value.ts';
import { expectInputPort, expectOutputPort, inputPortFor, outputPortFor, portParameters } from '../../ports/current.ts';
import { flush } from '../../ports/output.ts';
import { type Content, InputPort, OutputPort, Port } from '../../ports/port.ts';
import { encodeText } from '../../ports/utf8.ts';
import { expectBetween, predicate } from '../arguments.ts';
import { textOf } from '../text/strings.ts';

const SEEK_CURRENT = 1;
const SEEK_END = 2;

function expectPort(value: Value): InputPort | OutputPort {
  return value instanceof InputPort || value instanceof OutputPort ? value : wrongType('Port', value);
}

/** A failure is raised with `message` and the path; the system's reason becomes the hint. */
export function askAboutFile(
  machine: Machine,
  message: string,
  operation: string,
  path: Value,
  ...args: Plain[]
): Plain {
  try {
    return machine.ask(operation, textOf(path), ...args);
  } catch (cause) {
    if (!(cause instanceof HostError)) throw cause;
    const error = new ErrorObject(new Str(message), [path], 'file');
    error.hint = cause.message;
    throw new Raised(error);
  }
}

function inputFileOpener(name: string, content: Content): Primitive {
  return machinePrimitive(name, 1, (machine, path) => {
    const handle = askAboutFile(machine, "couldn't open input file", 'files.open', path, 'r');
    return new InputPort('file', content, handle, textOf(path));
  });
}

function outputFileOpener(name: string, content: Content, mode: 'w' | 'a'): Primitive {
  return machinePrimitive(name, 1, (machine, path) => {
    const handle = askAboutFile(machine, "couldn't open output file", 'files.open', path, mode);
    return new OutputPort('file', content, handle, textOf(path));
  });
}

/** A socket outlives its ports: it is closed through its descriptor. */
function closer(name: string, expect: (value: Value) => InputPort | OutputPort): Primitive {
  return machinePrimitive(name, 1, (machine, value) => {
    const port = expect(value);
    if (!port.isOpen) return VOID;
    port.isOpen = false;
    try {
      if (port instanceof OutputPort) flush(machine, port);
    } finally {
      if (port.device === 'file') machine.ask('files.close', port.handle);
    }
    return VOID;
  });
}

function expectMemoryOutput(value: Value, content: Content, expected: string): OutputPort {
  const port = expectOutputPort(value);
  return port.device === 'memory' && port.content === content ? port : wrongType(expected, value);
}

function expectOpenFile(machine: Machine, value: Value): InputPort | OutputPort {
  if (expectPort(value).device !== 'file') wrongType('File-Port', value);
  return value instanceof InputPort ? inputPortFor(machine, value, 'both') : outputPortFor(machine, value, 'both');
}

function filePosition(machine: Machine, value: Value): number {
  const port = expectOpenFile(machine, value);
  if (port instanceof OutputPort) flush(machine, port);
  return (machine.ask('files.seek', port.handle, 0, SEEK_CURRENT) as number) - port.buffered;
}

function setFilePosition(machine: Machine, value: Value, offset: Value, origin: Value = 0): number {
  const port = expectOpenFile(machine, value);
  const whence = expectBetween('set-file-position!', origin, 0, SEEK_END);
  if (port instanceof OutputPort) flush(machine, port);
  const readAhead = whence === SEEK_CURRENT ? port.buffered : 0;
  const position = machine.ask('files.seek', port.handle, expectSmallInteger(offset) - readAhead, whence) as number;
  if (port instanceof InputPort) port.discard();
  return position;
}

export const portPrimitives: Primitive[] = [
  ...portParameters,
  predicate('port?', (value) => value instanceof Port),
  predicate('input-port?', (value) => value instanceof InputPort),
  predicate('output-port?', (value) => value instanceof OutputPort),
  predicate('textual-port?', (value) => value instanceof Port && value.content !== 'bytes'),
  predicate('binary-port?', (value) => value instanceof Port && value.content !== 'text'),
  predicate('input-port-open?', (port) => expectPort(port).isOpen && port instanceof InputPort),
  predicate('output-port-open?', (port) => expectPort(port).isOpen && port instanceof OutputPort),
  closer('close-port', expectPort),
  closer('close-input-port', expectInputPort),
  closer('close-output-port', expectOutputPort),
  primitive('open-input-string', 1, (string) => InputPort.over(encodeText(textOf(string)), 'text')),
  primitive('open-input-bytevector', 1, (bytes) => InputPort.over(expectBytevector(bytes), 'bytes')),
  primitive('open-output-string', 0, () => new OutputPort('memory', 'text', null, 'string')),
  primitive('open-output-bytevector', 0, () => new OutputPort('memory', 'bytes', null, 'bytevector')),
  primitive('get-output-string', 1, (port) => new Str(expectMemoryOutput(port, 'text', 'String-Port').text)),
  primitive('get-output-bytevector', 1, (port) => expectMemoryOutput(port, 'bytes', 'Bytevector-Port').peekBytes()),
  inputFileOpener('open-input-file', 'text'),
  inputFileOpener('open-binary-input-file', 'bytes'),
  outputFileOpener('open-output-file', 'text', 'w'),
  outputFileOpener('open-binary-output-file', 'bytes', 'w'),
  outputFileOpener('open-output-file/append', 'text', 'a'),
  machinePrimitive('file-position', 1, filePosition),
  machinePrimitive('set-file-position!', [2, 3], setFilePosition),
  machinePrimitive('file-exists?', 1, (machine, path) => machine.ask('files.exists', textOf(path)) === true),
  machinePrimitive('delete-file', 1, (machine, path) => {
    askAboutFile(machine, "couldn't delete file", 'files.delete', path);
    return VOID;
  }),
];
