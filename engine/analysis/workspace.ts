// A file among its neighbours. One that is only ever included is analysed as part of the program that includes it, and
// a name's references lie in whichever programs load its file.

import { type Dirent, readdirSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { readOnlyHost } from '../host/read-only-host.ts';
import { decodeSource } from '../source/decode.ts';
import { languageOfPath } from '../source/languages.ts';
import { LIMITS } from '../source/limits.ts';
import type { Source } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { type Analysis, analyse, type SearchSettings } from './analysis.ts';
import type { Finding } from './notes.ts';

/** The programs below a folder, in order of name, without hidden folders and `node_modules`. Links to folders are not followed. */
export function* programsBelow(folder: string, depth: number = Infinity): Iterable<string> {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return;
  }
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    if (entry.isDirectory() && depth > 0) yield* programsBelow(path, depth - 1);
    else if ((entry.isFile() || entry.isSymbolicLink()) && languageOfPath(path) !== undefined) yield path;
  }
}

const programsIn = (folder: string): string[] => [...programsBelow(folder, 0)].slice(0, LIMITS.workspaceFiles);

/** What comes before a closing quote, back to a slash or the opening one. */
const QUOTED_FILE = /(?<=["/\\])[^"/\\\n]+(?=")/g;
/** So that checking each of a program's files does not analyse the program each time. */
const MOST_KEPT = 4;

export class Workspace {
  /** By folder, and then by the name of a file: the folder's programs that have that name in a string. */
  private readonly mentions = new Map<string, Map<string, string[]>>();
  private readonly kept = new Map<string, Analysis>();

  /** `folders` are searched to any depth for references; a file's own folder and the one above it always are, to none. */
  constructor(
    readonly settings: SearchSettings = {},
    private readonly folders: readonly string[] = [],
  ) {}

  /** Files have come, gone or been saved. */
  forget(): void {
    this.mentions.clear();
    this.kept.clear();
  }

  /** The analysis that knows most about the file, and the findings in it and in what it loads. */
  async examine(source: Source): Promise<{ analysis: Analysis; findings: Finding[] }> {
    const own = await analyse(source, this.settings);
    const { path } = own.main;
    let best = { analysis: own, findings: [...own.findings] };
    const includers = new Set([path]);
    for (const included of includers) {
      if (!best.findings.some(({ kind }) => kind === 'undefined')) break;
      for (const includer of this.includersOf(included)) {
        const analysis = includers.has(includer) ? undefined : await this.analyseWith(includer, path, source.text);
        if (!analysis?.files.has(path)) continue;
        includers.add(includer);
        const findings = analysis.findings.filter(({ span }) => own.files.has(analysis.fileOf(span)?.path ?? ''));
        if (findings.length < best.findings.length) best = { analysis, findings };
      }
    }
    return best;
  }

  /** The analyses of the programs that load a file, directly or not. */
  async dependentsOf(path: string): Promise<Analysis[]> {
    const sources = new Set(this.sources(path));
    const dependents: Analysis[] = [];
    const loaded = [path];
    for (const file of loaded) {
      // A library's name may be its file's with the underscores taken out.
      const word = parse(file).name.split('_').at(-1) as string;
      for (const source of sources) {
        if (source.name !== file && !source.text.includes(word)) continue;
        sources.delete(source);
        const analysis = await analyse(source, this.settings);
        if (!analysis.files.has(path)) continue;
        dependents.push(analysis);
        loaded.push(source.name);
      }
    }
    return dependents;
  }

  /** Every program that is open, in the folders, or near the path; each is named by its absolute path. */
  sources(near?: string): Source[] {
    const paths = new Set([...(this.settings.unsaved?.keys() ?? []), ...(near ? this.neighboursOf(near) : [])]);
    for (const folder of this.folders) {
      for (const path of programsBelow(folder)) if (paths.add(path).size >= LIMITS.workspaceFiles) break;
    }
    return [...paths].flatMap((path) => this.read(path) ?? []);
  }

  private foldersNear(path: string): string[] {
    return [...new Set([dirname(path), dirname(dirname(path)), resolve(this.settings.directory ?? '')])];
  }

  private neighboursOf(path: string): string[] {
    return this.foldersNear(path).flatMap(programsIn).slice(0, LIMITS.workspaceFiles);
  }

  private includersOf(path: string): string[] {
    return this.foldersNear(path).flatMap((folder) => this.mentionsIn(folder).get(basename(path)) ?? []);
  }

  private mentionsIn(folder: string): Map<string, string[]> {
    const known = this.mentions.get(folder);
    if (known !== undefined) return known;
    const byName = new Map<string, string[]>();
    for (const program of programsIn(folder)) {
      for (const name of new Set(this.read(program)?.text.match(QUOTED_FILE))) {
        if (byName.get(name)?.push(program) === undefined) byName.set(name, [program]);
      }
    }
    this.mentions.set(folder, byName);
    return byName;
  }

  /** A program's analysis, with this text for one of its files. Under an editor any other may have changed too. */
  private async analyseWith(program: string, path: string, text: string): Promise<Analysis | undefined> {
    const { kept, settings } = this;
    const last = kept.get(program);
    if (last !== undefined && (last.files.get(path)?.original.text ?? text) === text) return last;
    const source = this.read(program);
    const analysis =
      source && (await analyse(source, { ...settings, unsaved: new Map(settings.unsaved).set(path, text) }));
    if (kept.size >= MOST_KEPT) kept.clear();
    if (analysis !== undefined && settings.unsaved === undefined) kept.set(program, analysis);
    return analysis;
  }

  private read(path: string): Source | undefined {
    const answer = readOnlyHost(this.settings).ask('files.readAll', [path]);
    const language = languageOfPath(path);
    try {
      return 'value' in answer && language ? decodeSource(answer.value as Uint8Array, path, language) : undefined;
    } catch (error) {
      if (error instanceof SourceError) return undefined;
      throw error;
    }
  }
}
