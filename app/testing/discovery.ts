// Which files are tests, and what their traces are called.

import { statSync } from 'node:fs';
import { join, normalize, parse, resolve } from 'node:path';
import { programsBelow } from '../../engine/analysis/workspace.ts';
import { failureOf } from '../../engine/host/system-errors.ts';
import { UsageError } from '../cli/failure.ts';

const TEST_NAME = /^test_|[_-]test$/;

/** A file that is named is a test whatever it is called. Throws `UsageError` for a path that is not there. */
export function testFilesIn(paths: readonly string[]): string[] {
  const byPath = new Map<string, string>();
  for (const path of paths) {
    const files = isFolder(path) ? [...programsBelow(path)].filter((file) => TEST_NAME.test(parse(file).name)) : [path];
    for (const file of files) if (!byPath.has(resolve(file))) byPath.set(resolve(file), normalize(file));
  }
  return [...byPath.values()];
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${failureOf(error).error}`);
  }
}

/** By file, its name with `.trace`; where two would be alike, their folders and extensions are part of it. */
export function tracePaths(files: readonly string[], folder: string): Map<string, string> {
  const stems = files.map((file) => parse(file).name.toLowerCase());
  const taken = new Set<string>();
  return new Map(
    files.map((file, index) => {
      const isShared = stems.indexOf(stems[index]) !== stems.lastIndexOf(stems[index]);
      let name = isShared ? file.replace(/^[./\\]+/, '').replace(/[/\\:]+/g, '-') : parse(file).name;
      while (taken.has(name.toLowerCase())) name += '_';
      taken.add(name.toLowerCase());
      return [file, join(folder, `${name}.trace`)];
    }),
  );
}
