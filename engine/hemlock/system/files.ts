// File objects. The host holds the open file and its position.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import { decodeText, encodeText } from '../../scheme/ports/utf8.ts';
import { LIMITS } from '../../source/limits.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { checkSize, giveBuffer, withContents } from '../memory/heap.ts';
import { MethodTable } from '../runtime/method-table.ts';
import { ask, integerArgument, refuse, textArgument } from '../runtime/support.ts';
import { Handle } from '../values/containers.ts';
import { HemlockBuffer } from '../values/pointers.ts';

const WHENCE = { start: 0, current: 1 };

export class File extends Handle {
  isClosed = false;

  constructor(
    private readonly handle: number,
    readonly path: string,
    readonly mode: string,
  ) {
    super();
  }

  get typeName(): string {
    return 'file';
  }

  /** `action` completes "Cannot … closed file". */
  handleTo(action: string): number {
    return this.isClosed ? refuse(`Cannot ${action} closed file '${this.path}'`) : this.handle;
  }

  override properties(): Record<string, Value> {
    return { path: new Str(this.path), mode: new Str(this.mode), closed: this.isClosed };
  }

  toText(): string {
    return this.isClosed ? '<file (closed)>' : `<file '${this.path}' mode='${this.mode}'>`;
  }
}

registerShape('hemlock-file', File, { local: true });

/** Reads until it has `count` bytes or the file ends. */
function read(machine: Machine, file: File, count: number): Uint8Array {
  const handle = file.handleTo('read from');
  // What is only written to is at its end, so the rest of it is empty.
  if (count === Infinity && !/[r+]/.test(file.mode)) return new Uint8Array(0);
  const pieces: Uint8Array[] = [];
  for (let total = 0; total < count; ) {
    const wanted = Math.min(count - total, LIMITS.sequenceLength);
    const piece = ask(machine, `Read error on file '${file.path}'`, 'files.read', handle, wanted) as Uint8Array;
    if (piece.length === 0) break;
    pieces.push(piece);
    total = checkSize(total + piece.length);
  }
  return Buffer.concat(pieces);
}

function readBuffer(machine: Machine, file: File, size: Value): Value | undefined {
  const capacity = checkSize(Math.max(integerArgument('read_bytes() size', size), 0));
  const found = read(machine, file, capacity);
  const bytes = new Uint8Array(capacity);
  bytes.set(found);
  return giveBuffer(machine, bytes, found.length);
}

function write(machine: Machine, file: File, bytes: Uint8Array): Value {
  const handle = file.handleTo('write to');
  if (/^r[^+]*$/.test(file.mode)) refuse(`Cannot write to file '${file.path}' opened in read-only mode`);
  return ask(machine, `Write error on file '${file.path}'`, 'files.write', handle, bytes) as number;
}

function seek(machine: Machine, file: File, action: string, offset: number, whence: number): Value {
  const position = ask(
    machine,
    `Seek error on file '${file.path}'`,
    'files.seek',
    file.handleTo(action),
    offset,
    whence,
  ) as number;
  return position === (position | 0) ? position : BigInt(position);
}

export const fileMethods = new MethodTable<File>('File')
  .usingMachine('read', [0, 1], 'size', (machine, file, size) => {
    return new Str(
      decodeText(read(machine, file, size === undefined ? Infinity : integerArgument('read() size', size))),
    );
  })
  .usingMachine('read_bytes', 1, 'size', readBuffer)
  .usingMachine('write', 1, 'data', (machine, file, text) =>
    write(machine, file, encodeText(textArgument('write() argument', text))),
  )
  .usingMachine('write_bytes', 1, 'buffer', (machine, file, buffer) => {
    if (!(buffer instanceof HemlockBuffer)) refuse('write_bytes() argument must be a buffer');
    return withContents(machine, buffer, (bytes) => write(machine, file, bytes));
  })
  .usingMachine('seek', 1, 'position', (machine, file, position) =>
    seek(machine, file, 'seek in', integerArgument('seek() position', position), WHENCE.start),
  )
  .usingMachine('tell', 0, '', (machine, file) => seek(machine, file, 'tell position in', 0, WHENCE.current))
  .usingMachine('close', 0, '', (machine, file) => {
    if (!file.isClosed) ask(machine, `Failed to close '${file.path}'`, 'files.close', file.handleTo('close'));
    file.isClosed = true;
    return null;
  });

export const openBuiltin: Primitive = machinePrimitive('open', [1, 2], (machine, name, access) => {
  const path = textArgument('open() path', name);
  const mode = access === undefined ? 'r' : textArgument('open() mode', access);
  return new File(
    ask(machine, `Failed to open '${path}' with mode '${mode}'`, 'files.open', path, mode) as number,
    path,
    mode,
  );
});
