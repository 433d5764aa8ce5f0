// A host for looking at a program without running it: it finds and reads files, and refuses all else.

import { resolve } from 'node:path';
import type { Host } from './host.ts';
import { LiveHost } from './live-host.ts';

export interface Disk {
  readonly directory?: string;
  /** Stands in for the disk, as the files in a trace must. */
  textOf?(path: string): string | undefined;
  /** By absolute path, texts that go before the disk's, as an editor's do. */
  readonly unsaved?: ReadonlyMap<string, string>;
}

const READING_OPERATIONS = new Set(['files.exists', 'files.readAll', 'files.realPath']);
const REFUSAL = { error: 'the program is not running', code: 'EPERM' };
const ABSENT = { error: 'No such file or directory', code: 'ENOENT' };

export function readOnlyHost({ directory, textOf, unsaved }: Disk): Host {
  const world = new LiveHost({ directory, environment: {} });
  return {
    ask(operation, args) {
      if (!READING_OPERATIONS.has(operation)) return REFUSAL;
      const path = resolve(directory ?? '', args[0] as string);
      const text = textOf?.(args[0] as string) ?? unsaved?.get(path);
      if (text === undefined && textOf === undefined) return world.ask(operation, args);
      if (operation === 'files.exists') return { value: text !== undefined };
      if (text === undefined) return ABSENT;
      return { value: operation === 'files.realPath' ? path : Buffer.from(text) };
    },
    start: () => undefined,
    cancel: () => undefined,
    poll: () => [],
    wait: async () => undefined,
    write: () => undefined,
    close: () => undefined,
  };
}
