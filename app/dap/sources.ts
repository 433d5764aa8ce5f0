// Files and places as an editor names them. A file that is not on disk as the program has it, such as one inside a
// trace, goes by a reference, through which the editor fetches its text.

import { readFile, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger, LanguageName, Place } from '../../engine/debug/protocol/index.ts';

export interface Numbering {
  readonly firstLine: number;
  readonly firstColumn: number;
}

export interface Location {
  readonly source: DebugProtocol.Source;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

interface KnownFile {
  readonly source: DebugProtocol.Source;
  readonly lines: readonly string[];
  readonly language: LanguageName;
}

const linesOf = (text: string): string[] => text.replace(/^\uFEFF/, '').split(/\r?\n/);

/** A trace may give any name, so only an ordinary file that could hold this text is read. */
async function linesOnDisk(path: string, text: string): Promise<string[] | undefined> {
  const stats = await stat(path);
  return stats.isFile() && stats.size <= 4 * (text.length + 1) ? linesOf(await readFile(path, 'utf8')) : undefined;
}

export class Sources {
  private readonly known = new Map<string, KnownFile>();
  /** A reference is a position here, counted from 1. */
  private readonly referenced: string[] = [];

  constructor(
    private readonly session: Debugger,
    private readonly directory: string,
    readonly numbering: Numbering,
  ) {}

  async describe(file: string): Promise<KnownFile> {
    const known = this.known.get(file) ?? (await this.read(file));
    this.known.set(file, known);
    return known;
  }

  /** The session's name for an editor's source. */
  fileOf({ path, name, sourceReference }: DebugProtocol.Source = {}): string {
    const file = sourceReference ? this.referenced[sourceReference - 1] : (path ?? name);
    if (file === undefined) throw new Error('the request names no source that is known');
    return file;
  }

  async locate({ file, line, column, endLine, endColumn }: Place): Promise<Location> {
    const { source, lines } = await this.describe(file);
    // The session counts columns in code points, and the protocol in UTF-16 units.
    const units = (row: number, points: number): number =>
      [...(lines[row - 1] ?? '').slice(0, points * 2)].slice(0, points - 1).join('').length +
      this.numbering.firstColumn;
    return {
      source,
      line: this.editorLine(line),
      column: units(line, column),
      endLine: this.editorLine(endLine),
      endColumn: units(endLine, endColumn),
    };
  }

  editorLine(line: number): number {
    return line - 1 + this.numbering.firstLine;
  }

  sessionLine(line: number): number {
    return line + 1 - this.numbering.firstLine;
  }

  async sessionColumn(file: string, line: number, column: number): Promise<number> {
    const units = column - this.numbering.firstColumn;
    const known = await this.describe(file).catch(() => undefined);
    return 1 + (known === undefined ? units : [...(known.lines[line - 1] ?? '').slice(0, units)].length);
  }

  private async read(wanted: string): Promise<KnownFile> {
    const { file, text, language } = await this.session.source(wanted);
    const path = resolve(this.directory, file);
    const lines = linesOf(text);
    const onDisk = await linesOnDisk(path, text).catch(() => undefined);
    const whereabouts =
      onDisk?.join('\n') === lines.join('\n') ? { path } : { sourceReference: this.referenced.push(file) };
    return { source: { name: basename(file), ...whereabouts }, lines, language };
  }
}
