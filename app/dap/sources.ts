// Files and places as an editor names them. A file that is not on disk as the program has it, such as one inside a
// trace, goes by a reference, through which the editor fetches its text.

import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, isAbsolute, resolve, sep } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger, LanguageName, Place } from '../../engine/debug/protocol/index.ts';
import { decodeSource } from '../../engine/source/decode.ts';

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

const MIME_TYPES: Readonly<Record<LanguageName, string>> = {
  eval: 'text/x-eval',
  scheme: 'text/x-scheme',
  hemlock: 'text/x-hemlock',
};

/** A trace may give any name, so only an ordinary file that could hold this text, in any encoding, is read. */
async function isOnDisk(path: string, text: string, language: LanguageName): Promise<boolean> {
  const stats = await stat(path);
  if (!stats.isFile() || stats.size > 4 * (text.length + 1)) return false;
  return decodeSource(await readFile(path), path, language).text === text;
}

export class Sources {
  private readonly known = new Map<string, KnownFile>();
  /** A reference is a position here, counted from 1. */
  private readonly referenced: string[] = [];
  /** By its real path, how the editor spells a file, so that it does not open the file twice. */
  private readonly spellings = new Map<string, string>();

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
    // Neovim keeps the reference only in the name that it makes up for the buffer.
    const reference = sourceReference || Number(/^dap-src:\/\/\d+\/(\d+)\//.exec(path ?? '')?.[1]);
    const file = this.referenced[reference - 1] ?? path ?? name;
    if (file === undefined) throw new Error('the request names no source that is known');
    return file;
  }

  async noteSpelling({ path }: DebugProtocol.Source): Promise<void> {
    const real = path !== undefined && isAbsolute(path) ? await realpath(path).catch(() => undefined) : undefined;
    if (path === undefined || real === undefined || this.spellings.get(real) === path) return;
    this.spellings.set(real, path);
    for (const [file, { source }] of this.known) if (source.sourceReference === undefined) this.known.delete(file);
  }

  async content(source: DebugProtocol.Source): Promise<DebugProtocol.SourceResponse['body']> {
    const { text, language } = await this.session.source(this.fileOf(source));
    return { content: text, mimeType: MIME_TYPES[language] };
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

  /** Editors launch by absolute paths, which would fill a console's line. */
  shortName(file: string): string {
    return file.startsWith(this.directory + sep) ? file.slice(this.directory.length + 1) : file;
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
    const written = resolve(this.directory, file);
    const path = this.spellings.get(await realpath(written).catch(() => written)) ?? written;
    // Editors fetch a source that has a reference, but some name its buffer, and choose its colours, by the path.
    const whereabouts = (await isOnDisk(path, text, language).catch(() => false))
      ? { path }
      : { path: file, sourceReference: this.referenced.push(file) };
    return { source: { name: basename(file), ...whereabouts }, lines: text.split('\n'), language };
  }
}
