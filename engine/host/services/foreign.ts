// Calls into C libraries through koffi, which is optional and loaded on first use. A block of the program's simulated
// heap gets a mirror in real memory, filled before a call and read back after it.

import { type Koffi, loadKoffi } from '../foreign/koffi.ts';
import type { Plain, Service, ServiceFactory } from '../host.ts';
import { libraryFile, PLATFORM } from '../platform.ts';

type Library = ReturnType<Koffi['load']>;
type CFunction = ReturnType<Library['func']>;

/** An offset from the start of a simulated block; from 0 for a real address. */
export type ForeignPointer = [block: bigint, offset: bigint];
type BlockContents = [block: bigint, bytes: Uint8Array];

export type ForeignAnswer = {
  result: Plain;
  /** A block that C wrote past the end of is longer than it was. */
  changed: BlockContents[];
  /** What C wrote to its `stdout`. */
  output: string;
  /** Only a process of its own gives these: its `stderr`, and the exit status or the signal that ended it. */
  errors?: string;
  status?: number;
  signal?: string;
};

/** The code of the error from another operation than a call, when it ends that process. */
export const C_CRASHED = 'ECRASHED';

const C_TYPES: Readonly<Record<string, string>> = {
  i8: 'int8_t',
  u8: 'uint8_t',
  i16: 'int16_t',
  u16: 'uint16_t',
  i32: 'int32_t',
  u32: 'uint32_t',
  i64: 'int64_t',
  u64: 'uint64_t',
  f32: 'float',
  f64: 'double',
  bool: 'int',
  rune: 'int',
  string: 'const char *',
  ptr: 'uintptr_t',
  buffer: 'uintptr_t',
  void: 'void',
};

/** Bytes after each mirror, which absorb and reveal a small overrun. The last stays 0 to end a runaway string. */
const GUARD = new Uint8Array(256).fill(0xfd, 0, 255);

/** The few functions of the C library that the service needs for itself. */
class CRuntime {
  readonly koffi = loadKoffi();
  private readonly self = this.koffi.load(PLATFORM.c.runtime);
  private readonly calloc = this.self.func('uintptr_t calloc(size_t, size_t)');
  private readonly copyOut = this.self.func('void *memcpy(void *, uintptr_t, size_t)');
  private readonly copyIn = this.self.func('void *memcpy(uintptr_t, const void *, size_t)');
  private readonly flush = this.self.func('int fflush(uintptr_t)');
  readonly realloc = this.self.func('uintptr_t realloc(uintptr_t, size_t)');
  readonly free = this.self.func('void free(uintptr_t)');
  private readonly takeOutput = this.redirectOutput();

  allocate(size: number): bigint {
    return BigInt(this.calloc(size, 1));
  }

  read(address: bigint, count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    if (count > 0) this.copyOut(bytes, address, count);
    return bytes;
  }

  write(address: bigint, bytes: Uint8Array): void {
    if (bytes.length > 0) this.copyIn(address, bytes, bytes.length);
  }

  /** Runs a call and gives what it printed, so that the output keeps its order and reaches the debugger. */
  capturing(call: () => void): string {
    return this.takeOutput(call);
  }

  flushing(call: () => void): string {
    call();
    this.flush(0);
    return '';
  }

  /** Points C's `stdout` at memory during a call. Where that variable is missing, output is only flushed. */
  private redirectOutput(): (call: () => void) => string {
    const { stdout } = PLATFORM.c;
    if (stdout === undefined) return (call) => this.flushing(call);
    const word = (address: bigint) => new BigUint64Array(this.read(address, 8).buffer)[0];
    const setWord = (address: bigint, value: bigint) =>
      this.write(address, new Uint8Array(BigUint64Array.of(value).buffer));
    const variable = BigInt(this.self.func('uintptr_t dlsym(intptr_t, const char *)')(stdout.handle, stdout.symbol));
    const textAndSize = this.allocate(16);
    const open = this.self.func('uintptr_t open_memstream(uintptr_t, uintptr_t)');
    const rewind = this.self.func('void rewind(uintptr_t)');
    const stream = variable === 0n ? 0n : BigInt(open(textAndSize, textAndSize + 8n));
    return (call) => {
      const original = stream === 0n ? 0n : word(variable);
      if (stream !== 0n) setWord(variable, stream);
      try {
        call();
      } finally {
        if (stream !== 0n) setWord(variable, original);
        this.flush(stream);
      }
      const size = Number(word(textAndSize + 8n));
      if (size === 0) return '';
      const text = Buffer.from(this.read(word(textAndSize), size)).toString();
      rewind(stream);
      return text;
    };
  }
}

export const foreignService: ServiceFactory = (context) => foreignOperations(() => context.directory, true);

/** If it does not `capture` what C prints, that goes to the process's own descriptors. */
export function foreignOperations(directory: () => string, captures: boolean): Service {
  const c = new CRuntime();
  const libraries = new Map<string, Library>();
  const functions = new Map<string, CFunction>();
  const mirrors = new Map<bigint, { address: bigint; size: number }>();

  function library(path: string): Library {
    const loaded = libraries.get(path) ?? c.koffi.load(libraryFile(path, directory()));
    libraries.set(path, loaded);
    return loaded;
  }

  function functionIn(path: string, name: string, returns: string, parameters: string[]): CFunction {
    const key = [path, name, returns, ...parameters].join('\0');
    const found =
      functions.get(key) ??
      library(path).func(
        name,
        C_TYPES[returns],
        parameters.map((type) => C_TYPES[type]),
      );
    functions.set(key, found);
    return found;
  }

  function fill([block, bytes]: BlockContents): void {
    let mirror = mirrors.get(block);
    if (mirror?.size !== bytes.length)
      mirror = { address: c.allocate(bytes.length + GUARD.length), size: bytes.length };
    mirrors.set(block, mirror);
    c.write(mirror.address, bytes);
    c.write(mirror.address + BigInt(bytes.length), GUARD);
  }

  function readBack([block, before]: BlockContents): BlockContents[] {
    const after = c.read(realAddress([block, 0n]), before.length + GUARD.length);
    const overrun = GUARD.findLastIndex((byte, at) => after[before.length + at] !== byte) + 1;
    const bytes = after.slice(0, before.length + overrun);
    return Buffer.compare(bytes, before) === 0 ? [] : [[block, bytes]];
  }

  function realAddress([block, offset]: ForeignPointer): bigint {
    return BigInt.asUintN(64, (mirrors.get(block)?.address ?? 0n) + offset);
  }

  function simulatedAddress(real: bigint): ForeignPointer {
    for (const [block, { address, size }] of mirrors) {
      if (real >= address && real <= address + BigInt(size)) return [block, real - address];
    }
    return [0n, real];
  }

  function call(
    path: string,
    name: string,
    returns: string,
    parameters: string[],
    args: Plain[],
    blocks: BlockContents[],
  ): ForeignAnswer {
    const target = functionIn(path, name, returns, parameters);
    blocks.forEach(fill);
    let result: Plain = null;
    const perform = (): void => {
      result =
        target(...args.map((value) => (Array.isArray(value) ? realAddress(value as ForeignPointer) : value))) ?? null;
    };
    const output = captures ? c.capturing(perform) : c.flushing(perform);
    // These two take the mirror away.
    const isConsumed = name === 'free' || name === 'realloc';
    const changed = isConsumed ? [] : blocks.flatMap(readBack);
    if (isConsumed) for (const [block] of blocks) mirrors.delete(block);
    const isPointer = C_TYPES[returns] === C_TYPES.ptr;
    return { result: isPointer ? simulatedAddress(BigInt(result ?? 0)) : result, changed, output };
  }

  /** The simulated block is gone. */
  function release(block: bigint): null {
    c.free(mirrors.get(block)?.address ?? 0n);
    mirrors.delete(block);
    return null;
  }

  const succeeding =
    <Args extends unknown[]>(perform: (...args: Args) => unknown) =>
    (...args: Args): null => {
      perform(...args);
      return null;
    };

  return {
    operations: {
      load: succeeding(library),
      find: succeeding((path: string, name: string) => library(path).symbol(name)),
      call,
      release,
      // The rest work on memory that C allocated.
      read: (address: bigint, count: number) => c.read(address, count),
      write: succeeding((address: bigint, bytes: Uint8Array) => c.write(address, bytes)),
      reallocate: (address: bigint, size: number) => BigInt(c.realloc(address, size)),
      free: succeeding((address: bigint) => c.free(address)),
    },
    close() {
      for (const block of [...mirrors.keys()]) release(block);
    },
  };
}
