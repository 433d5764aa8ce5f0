// Finds the definitions in a library's Scheme files without reading them as Scheme, which start-up could not afford.

import { readFileSync } from 'node:fs';
import { Source } from '../../source/source.ts';

const ROOT = new URL(import.meta.url.endsWith('.ts') ? '../../' : 'library/', import.meta.url);

/** The path is below `engine/`, or, once built, below `dist/library/`. */
export function readLibraryFile(path: string): string {
  return readFileSync(new URL(path, ROOT), 'utf8');
}

export interface LibraryEntry {
  readonly source: Source;
  readonly start: number;
  readonly isSyntax: boolean;
}

const DEFINITION = /^\(define(-syntax|-record-type)?\s+\(*([^\s()]+)/gm;
const RECORD_PART = /\(([^()]*)\)|[^\s()]+/g;

export function indexLibraryFiles(paths: readonly string[]): Map<string, LibraryEntry> {
  const entries = new Map<string, LibraryEntry>();
  for (const path of paths) {
    const source = new Source(path, readLibraryFile(path), 'scheme', true);
    DEFINITION.lastIndex = 0;
    for (let match = DEFINITION.exec(source.text); match !== null; match = DEFINITION.exec(source.text)) {
      const entry = { source, start: match.index, isSyntax: match[1] === '-syntax' };
      entries.set(match[2], entry);
      if (match[1] !== '-record-type') continue;
      for (const name of recordProcedures(source.text.slice(DEFINITION.lastIndex, endOf(entry))))
        entries.set(name, entry);
    }
  }
  return entries;
}

export function endOf({ source, start }: LibraryEntry): number {
  const next = source.text.indexOf('\n(', start);
  return next < 0 ? source.text.length : next;
}

/** The constructor, the predicate, and each field's accessor and modifier. */
function recordProcedures(afterName: string): string[] {
  return [...afterName.replace(/;.*/g, '').matchAll(RECORD_PART)].flatMap(([part, inside], index) => {
    const names = (inside ?? part).trim().split(/\s+/);
    return index < 2 ? names.slice(0, 1) : names.slice(1);
  });
}
