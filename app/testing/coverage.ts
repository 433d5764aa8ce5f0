// Which lines the tests ran, and that as an lcov file.

import { isAbsolute, relative, resolve } from 'node:path';
import { compileTopLevel } from '../../engine/compiler/compiler.ts';
import type { LineCounts } from '../../engine/debug/questions/line-counts.ts';
import type { Source } from '../../engine/source/source.ts';
import type { Settings } from '../cli/settings.ts';
import type { Coverage } from './results.ts';

/** A run compiles a top-level form only when it gets there. For a program that was `cutShort`, the analysis finds the rest. */
export async function coverageOf(
  counts: LineCounts,
  cutShort: Source | undefined,
  { include }: Settings,
): Promise<Coverage> {
  if (cutShort !== undefined) {
    const { analyse } = await import('../../engine/analysis/analysis.ts');
    const { trees, machine } = (await analyse(cutShort, { includePaths: include })).surveyor;
    for (const [form, tree] of trees) counts.tapsIn(compileTopLevel(tree, form, machine.libraries));
  }
  // Text that a program evaluates has a label such as `<eval>` for a name.
  const files = counts.files.filter((name) => !/^<.*>$/.test(name));
  return merged(files.map((name) => ({ [resolve(name)]: counts.of(name) })));
}

export function merged(all: readonly Coverage[]): Coverage {
  const sum: Coverage = {};
  for (const [path, lines] of all.flatMap((coverage) => Object.entries(coverage))) {
    sum[path] ??= {};
    for (const [line, count] of Object.entries(lines)) sum[path][Number(line)] = (sum[path][Number(line)] ?? 0) + count;
  }
  return sum;
}

export function linesOf(coverage: Coverage): { found: number; hit: number } {
  const counts = Object.values(coverage).flatMap((lines) => Object.values(lines));
  return { found: counts.length, hit: counts.filter((count) => count > 0).length };
}

export function lcovOf(coverage: Coverage): string {
  const records = Object.keys(coverage)
    .sort()
    .map((path) => {
      const { found, hit } = linesOf({ [path]: coverage[path] });
      const lines = Object.entries(coverage[path]).map(([line, count]) => `DA:${line},${count}\n`);
      return `TN:\nSF:${nearName(path).replace(/[\r\n]/g, ' ')}\n${lines.join('')}LF:${found}\nLH:${hit}\nend_of_record\n`;
    });
  return records.join('');
}

/** Relative, if it is below the working directory. */
function nearName(path: string): string {
  const name = relative('', path);
  return /^\.\.([\\/]|$)/.test(name) || isAbsolute(name) ? path : name;
}
