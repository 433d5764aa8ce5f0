// Directories and file metadata under chibi-scheme's names. As there, most changes give a boolean instead of raising.

import { HostError, type Plain } from '../../host/host.ts';
import type { FileStatus } from '../../host/services/files.ts';
import type { Machine } from '../../machine/machine.ts';
import { type Arity, machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import { askAboutFile } from '../../scheme/primitives/io/ports.ts';
import { expectSmallInteger, expectString } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { type Describable, listOf, type Value } from '../../values/value.ts';

class Status implements Describable {
  constructor(readonly facts: FileStatus) {}

  describe(): string {
    return `file-status ${this.facts.kind}`;
  }
}

registerShape('file-status', Status, { frozen: true });

const LOOKS = { mutates: false };
const pathOf = (value: Value): string => expectString(value).text;

/** The host's answer, or `undefined` if the operation fails. */
function attempt(machine: Machine, operation: string, ...args: Plain[]): Plain | undefined {
  try {
    return machine.ask(`files.${operation}`, ...args);
  } catch (error) {
    if (error instanceof HostError) return undefined;
    throw error;
  }
}

function change(name: string, arity: Arity, operation: string, second: (value: Value) => Plain = pathOf): Primitive {
  return machinePrimitive(name, arity, (machine, path, other) => {
    const rest = other === undefined ? [] : [second(other)];
    return attempt(machine, operation, pathOf(path), ...rest) !== undefined;
  });
}

function statusOf(machine: Machine, file: Value, operation: 'stat' | 'linkStat'): FileStatus | undefined {
  return file instanceof Status ? file.facts : (attempt(machine, operation, pathOf(file)) as FileStatus | undefined);
}

function statusReader(name: string, operation: 'stat' | 'linkStat'): Primitive {
  const read = (machine: Machine, path: Value): Value => {
    const facts = statusOf(machine, path, operation);
    return facts !== undefined && new Status(facts);
  };
  return machinePrimitive(name, 1, read, LOOKS);
}

function fact(name: string, key: Exclude<keyof FileStatus, 'kind'>): Primitive {
  const read = (machine: Machine, file: Value): Value => {
    if (file instanceof Status) return file.facts[key];
    return (askAboutFile(machine, "couldn't read file status", 'files.stat', file) as FileStatus)[key];
  };
  return machinePrimitive(name, 1, read, LOOKS);
}

function kindTest(kind: FileStatus['kind']): Primitive {
  const operation = kind === 'link' ? 'linkStat' : 'stat';
  return machinePrimitive(
    `file-${kind}?`,
    1,
    (machine, file) => statusOf(machine, file, operation)?.kind === kind,
    LOOKS,
  );
}

function accessTest(name: string, mode: string): Primitive {
  return machinePrimitive(
    name,
    1,
    (machine, path) => attempt(machine, 'access', pathOf(path), mode) !== undefined,
    LOOKS,
  );
}

/** A directory that cannot be read has no entries, not even `.` and `..`. */
function directoryFiles(machine: Machine, path: Value): Value {
  const names = attempt(machine, 'list', pathOf(path)) as string[] | undefined;
  return listOf((names === undefined ? [] : ['.', '..', ...names]).map((name) => new Str(name)));
}

function readLink(machine: Machine, path: Value): Value {
  const target = attempt(machine, 'readLink', pathOf(path));
  return typeof target === 'string' && new Str(target);
}

export const fileSystemPrimitives: Primitive[] = [
  machinePrimitive('directory-files', 1, directoryFiles, LOOKS),
  machinePrimitive('current-directory', 0, (machine) => new Str(machine.ask('files.directory') as string), LOOKS),
  machinePrimitive('read-link', 1, readLink, LOOKS),
  machinePrimitive('delete-file-hierarchy', 1, (machine, path) => {
    askAboutFile(machine, "couldn't delete file hierarchy", 'files.deleteTree', path);
    return true;
  }),
  machinePrimitive('%enter-directory', 1, (machine, path) => {
    askAboutFile(machine, "couldn't change directory", 'files.changeDirectory', path);
    return true;
  }),
  change('change-directory', 1, 'changeDirectory'),
  change('create-directory', [1, 2], 'makeDirectory', expectSmallInteger),
  change('create-directory*', [1, 2], 'makeDirectories', expectSmallInteger),
  change('delete-directory', 1, 'deleteDirectory'),
  change('rename-file', 2, 'rename'),
  change('link-file', 2, 'link'),
  change('symbolic-link-file', 2, 'symlink'),
  change('chmod', 2, 'chmod', expectSmallInteger),
  statusReader('file-status', 'stat'),
  statusReader('file-link-status', 'linkStat'),
  fact('file-size', 'size'),
  fact('file-mode', 'mode'),
  fact('file-owner', 'owner'),
  fact('file-group', 'group'),
  fact('file-num-links', 'links'),
  fact('file-inode', 'inode'),
  fact('file-device', 'device'),
  fact('file-modification-time', 'modified'),
  fact('file-access-time', 'accessed'),
  fact('file-change-time', 'changed'),
  ...(['regular', 'directory', 'link', 'fifo', 'socket', 'character', 'block'] as const).map(kindTest),
  accessTest('file-is-readable?', 'r'),
  accessTest('file-is-writable?', 'w'),
  accessTest('file-is-executable?', 'x'),
];
