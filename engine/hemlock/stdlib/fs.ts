// `@stdlib/fs`.

import { HostError, type Plain } from '../../host/host.ts';
import type { FileStatus } from '../../host/services/files.ts';
import type { Machine } from '../../machine/machine.ts';
import { type Arity, machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import { decodeText, encodeText } from '../../scheme/ports/utf8.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { ask, integerArgument, textArgument } from '../runtime/support.ts';
import { HemlockArray, HemlockObject } from '../values/containers.ts';
import { Sized } from '../values/numbers.ts';
import { exportsOf } from './exports.ts';

/** Does a host operation on the path; `verb` completes "Failed to … 'PATH'". */
type OnPath = (verb: string, operation: string, ...args: Plain[]) => Plain;

const onPath =
  (machine: Machine, path: string): OnPath =>
  (verb, operation, ...args) =>
    ask(machine, `Failed to ${verb} '${path}'`, `files.${operation}`, path, ...args);

/** A function whose first argument is a path. One that gives `undefined` has nothing to report. */
function pathFunction(
  name: string,
  arity: Arity,
  run: (perform: OnPath, ...rest: Value[]) => Value | undefined,
): Primitive {
  return machinePrimitive(
    name,
    arity,
    (machine, path, ...rest) => run(onPath(machine, textArgument(`${name}() path`, path)), ...rest) ?? null,
  );
}

function writer(name: string, mode: string): Primitive {
  return pathFunction(
    name,
    2,
    (perform, content) =>
      void perform('open', 'writeAll', encodeText(textArgument(`${name}() content`, content)), mode),
  );
}

function kindTest(name: string, accepts: (kind: FileStatus['kind']) => boolean): Primitive {
  return machinePrimitive(name, 1, (machine, path) => {
    try {
      return accepts((machine.ask('files.stat', textArgument(`${name}() path`, path)) as FileStatus).kind);
    } catch (error) {
      if (error instanceof HostError) return false;
      throw error;
    }
  });
}

function statusObject({ size, accessed, modified, changed, mode, kind }: FileStatus): Value {
  return HemlockObject.of({
    size: BigInt(size),
    atime: BigInt(accessed),
    mtime: BigInt(modified),
    ctime: BigInt(changed),
    mode: new Sized('u32', mode),
    is_file: kind === 'regular',
    is_dir: kind === 'directory',
  });
}

export const fsModule = exportsOf(
  kindTest('exists', () => true),
  pathFunction('read_file', 1, (perform) => new Str(decodeText(perform('open', 'readAll') as Uint8Array))),
  writer('write_file', 'w'),
  writer('append_file', 'a'),
  pathFunction('remove_file', 1, (perform) => void perform('remove file', 'delete')),
  machinePrimitive('rename', 2, (machine, ...paths) => {
    const [from, to] = paths.map((path) => textArgument('rename() path', path));
    return ask(machine, `Failed to rename '${from}' to '${to}'`, 'files.rename', from, to) as null;
  }),
  machinePrimitive('copy_file', 2, (machine, ...paths) => {
    const [from, to] = paths.map((path) => textArgument('copy_file() path', path));
    machine.ask('files.close', onPath(machine, from)('open source file', 'open', 'r'));
    return ask(machine, `Failed to open destination file '${to}'`, 'files.copy', from, to) as null;
  }),
  pathFunction(
    'make_dir',
    [1, 2],
    (perform, mode = 0o755) =>
      void perform('create directory', 'makeDirectory', integerArgument('make_dir() mode', mode) & 0o7777),
  ),
  pathFunction('remove_dir', 1, (perform) => void perform('remove directory', 'deleteDirectory')),
  pathFunction(
    'list_dir',
    1,
    (perform) => new HemlockArray((perform('open directory', 'list') as string[]).map((name) => new Str(name))),
  ),
  kindTest('is_file', (kind) => kind === 'regular'),
  kindTest('is_dir', (kind) => kind === 'directory'),
  pathFunction('file_stat', 1, (perform) => statusObject(perform('stat', 'stat') as FileStatus)),
  machinePrimitive('cwd', 0, (machine) => new Str(machine.ask('files.directory') as string)),
  pathFunction('chdir', 1, (perform) => void perform('change directory to', 'changeDirectory')),
  pathFunction('absolute_path', 1, (perform) => new Str(perform('resolve path', 'realPath') as string)),
);
