// Files and directories. Every operation is asked; paths are relative to the program's working directory.

import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { LIMITS } from '../../source/limits.ts';
import type { ServiceFactory } from '../host.ts';
import { systemError } from '../system-errors.ts';
import { OpenFile } from './open-file.ts';

/** What `files.stat` gives. Times are seconds since the epoch. */
export type FileStatus = {
  kind: 'regular' | 'directory' | 'link' | 'fifo' | 'socket' | 'character' | 'block';
  size: number;
  mode: number;
  owner: number;
  group: number;
  links: number;
  inode: number;
  device: number;
  accessed: number;
  modified: number;
  changed: number;
};

const ACCESS_MODES = { r: constants.R_OK, w: constants.W_OK, x: constants.X_OK };

export const filesService: ServiceFactory = (context) => {
  const open = new Map<number, OpenFile>();

  function at(path: string): string {
    if (path === '') throw systemError('ENOENT');
    return resolve(context.directory, path);
  }

  function file(handle: number): OpenFile {
    const found = open.get(handle);
    if (found === undefined) throw systemError('EBADF');
    return found;
  }

  function withFile<Result>(path: string, mode: string, use: (opened: OpenFile) => Result): Result {
    const opened = new OpenFile(at(path), mode);
    try {
      return use(opened);
    } finally {
      opened.close();
    }
  }

  return {
    operations: {
      /** `mode` is as for C's `fopen`. */
      open(path: string, mode: string) {
        const opened = new OpenFile(at(path), mode);
        open.set(opened.descriptor, opened);
        return opened.descriptor;
      },
      read: (handle: number, count: number) => file(handle).read(count),
      write: (handle: number, bytes: Uint8Array) => file(handle).write(bytes),
      /** `whence` is 0 for the start, 1 for the current position and 2 for the end. */
      seek: (handle: number, offset: number, whence: number) => file(handle).seek(offset, whence),
      close: action((handle: number) => {
        file(handle).close();
        open.delete(handle);
      }),
      readAll: (path: string) => withFile(path, 'r', (opened) => opened.readToEnd(LIMITS.sequenceLength)),
      writeAll: (path: string, bytes: Uint8Array, mode = 'w') => withFile(path, mode, (opened) => opened.write(bytes)),

      exists: (path: string) => path !== '' && existsSync(at(path)),
      /** Follows symbolic links. */
      stat: (path: string) => statusOf(statSync(at(path))),
      linkStat: (path: string) => statusOf(lstatSync(at(path))),
      /** Fails unless the program may read, write or execute the file. */
      access: action((path: string, mode: 'r' | 'w' | 'x') => accessSync(at(path), ACCESS_MODES[mode])),
      readLink: (path: string) => readlinkSync(at(path)),
      realPath: (path: string) => realpathSync.native(at(path)),

      delete: action((path: string) => unlinkSync(at(path))),
      deleteTree: action((path: string) => {
        if (at(path) === resolve('/')) throw systemError('EPERM');
        rmSync(at(path), { recursive: true });
      }),
      rename: action((from: string, to: string) => renameSync(at(from), at(to))),
      copy: action((from: string, to: string) => copyFileSync(at(from), at(to))),
      chmod: action((path: string, mode: number) => chmodSync(at(path), mode)),
      link: action((target: string, path: string) => linkSync(at(target), at(path))),
      symlink: action((target: string, path: string) => symlinkSync(target, at(path))),

      /** Sorted names, without `.` and `..`. */
      list: (path: string) => readdirSync(at(path)).sort(),
      makeDirectory: action((path: string, mode = 0o777) => mkdirSync(at(path), { mode })),
      makeDirectories: action((path: string, mode = 0o777) => mkdirSync(at(path), { mode, recursive: true })),
      deleteDirectory: action((path: string) => rmdirSync(at(path))),
      directory: () => context.directory,
      changeDirectory: action((path: string) => {
        if (!statSync(at(path)).isDirectory()) throw systemError('ENOTDIR');
        context.directory = realpathSync.native(at(path));
      }),
    },
    close() {
      for (const opened of open.values()) opened.close();
      open.clear();
    },
  };
};

/** An operation that has nothing to report. */
function action<Args extends unknown[]>(perform: (...args: Args) => unknown): (...args: Args) => null {
  return (...args) => {
    perform(...args);
    return null;
  };
}

function statusOf(stats: Stats): FileStatus {
  return {
    kind: kindOf(stats),
    size: stats.size,
    mode: stats.mode,
    owner: stats.uid,
    group: stats.gid,
    links: stats.nlink,
    inode: stats.ino,
    device: stats.dev,
    accessed: Math.floor(stats.atimeMs / 1000),
    modified: Math.floor(stats.mtimeMs / 1000),
    changed: Math.floor(stats.ctimeMs / 1000),
  };
}

function kindOf(stats: Stats): FileStatus['kind'] {
  if (stats.isFile()) return 'regular';
  if (stats.isDirectory()) return 'directory';
  if (stats.isSymbolicLink()) return 'link';
  if (stats.isFIFO()) return 'fifo';
  if (stats.isSocket()) return 'socket';
  return stats.isCharacterDevice() ? 'character' : 'block';
}
