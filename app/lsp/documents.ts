// The editor's open files with their analyses, and the translation between its places and ours.

import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ErrorCodes, type Location, type Position, type Range, ResponseError } from 'vscode-languageserver/node.js';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Analysis } from '../../engine/analysis/analysis.ts';
import type { Finding } from '../../engine/analysis/notes.ts';
import { type Names, namesOf } from '../../engine/analysis/queries/names.ts';
import type { File } from '../../engine/analysis/surveyor.ts';
import { Workspace } from '../../engine/analysis/workspace.ts';
import { decodeSource } from '../../engine/source/decode.ts';
import { LANGUAGE_NAMES, languageOfPath } from '../../engine/source/languages.ts';
import type { Source, Span } from '../../engine/source/source.ts';
import { SourceError } from '../../engine/source/source-error.ts';

/** There is no analysis of what is not text. */
export interface Examined {
  readonly analysis?: Analysis;
  readonly findings: readonly Finding[];
}

export interface View {
  readonly names: Names;
  readonly file: File;
}

export interface Cursor extends View {
  readonly offset: number;
}

export class Documents {
  readonly workspace: Workspace;
  private readonly directory: string;
  /** Each of these is by absolute path. */
  private readonly open = new Map<string, TextDocument>();
  private readonly unsaved = new Map<string, string>();
  private readonly examined = new Map<string, Promise<Examined>>();

  /** Relative paths start from the first folder. */
  constructor(folderUris: readonly string[], includePaths: readonly string[]) {
    const folders = folderUris.flatMap((uri) => filePath(uri) ?? []);
    this.directory = folders[0] ?? process.cwd();
    this.workspace = new Workspace({ directory: this.directory, includePaths, unsaved: this.unsaved }, folders);
  }

  get paths(): string[] {
    return [...this.open.keys()];
  }

  /** A buffer that was never saved counts as a file of the first folder. */
  pathOf(uri: unknown): string {
    if (typeof uri !== 'string') throw new ResponseError(ErrorCodes.InvalidParams, 'expected the uri of a document');
    return filePath(uri) ?? join(this.directory, uri.replace(/\W/g, '_'));
  }

  uriOf(name: string): string {
    const path = resolve(this.directory, name);
    return this.open.get(path)?.uri ?? pathToFileURL(path).href;
  }

  versionOf(uri: string): number | undefined {
    return this.open.get(this.pathOf(uri))?.version;
  }

  update(document: TextDocument): void {
    const path = this.pathOf(document.uri);
    this.open.set(path, document);
    // A byte-order mark that the editor has left in takes up a column.
    this.unsaved.set(path, document.getText().replace(/^\ufeff(?!#!)/, ' '));
    this.examined.clear();
  }

  close(uri: string): void {
    this.open.delete(this.pathOf(uri));
    this.unsaved.delete(this.pathOf(uri));
    this.diskChanged();
  }

  diskChanged(): void {
    this.workspace.forget();
    this.examined.clear();
  }

  examine(path: string): Promise<Examined> {
    const examined = this.examined.get(path) ?? this.examineAfresh(path);
    this.examined.set(path, examined);
    return examined;
  }

  /** Undefined for a file that is not open, or is not text. */
  async view(params: { textDocument?: { uri?: unknown } } | undefined): Promise<View | undefined> {
    const path = this.pathOf(params?.textDocument?.uri);
    const { analysis } = await this.examine(path);
    return analysis && { names: namesOf(analysis), file: analysis.files.get(path) as File };
  }

  async cursor(
    params: { textDocument?: { uri?: unknown }; position?: Position } | undefined,
  ): Promise<Cursor | undefined> {
    const { line = -1, character = -1 } = params?.position ?? {};
    if (![line, character].every((count) => Number.isInteger(count) && count >= 0)) {
      throw new ResponseError(ErrorCodes.InvalidParams, 'expected a position: a line and a character, each from 0');
    }
    const view = await this.view(params);
    if (view === undefined) return undefined;
    const { original } = view.file;
    return { ...view, offset: original.lineStart(line + 1) + Math.min(character, original.lineText(line + 1).length) };
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.source.name), range: rangeOf(span) };
  }

  private async examineAfresh(path: string): Promise<Examined> {
    const document = this.open.get(path);
    if (document === undefined) return { findings: [] };
    const language = LANGUAGE_NAMES.find((name) => name === document.languageId) ?? languageOfPath(path) ?? 'eval';
    try {
      return await this.workspace.examine(decodeSource(Buffer.from(this.unsaved.get(path) as string), path, language));
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return { findings: [{ kind: 'syntax', message: error.message, span: error.span }] };
    }
  }
}

function filePath(uri: string): string | undefined {
  try {
    return resolve(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

export function positionOf(source: Source, offset: number): Position {
  const line = source.lineAt(offset);
  return { line: line - 1, character: offset - source.lineStart(line) };
}

export function rangeOf({ source, start, end }: Span): Range {
  return { start: positionOf(source, start), end: positionOf(source, end) };
}
