// The program's files as the analysis sees them: with those that the run has not loaded yet, and their neighbours.

import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { Analysis } from '../../analysis/analysis.ts';
import { type Names, namesOf } from '../../analysis/queries/names.ts';
import { type Heading, outlineOf } from '../../analysis/queries/outline.ts';
import type { File } from '../../analysis/surveyor.ts';
import { programsBelow } from '../../analysis/workspace.ts';
import { failureOf } from '../../host/system-errors.ts';
import { loadLanguages } from '../../languages/program.ts';
import { decodeSource } from '../../source/decode.ts';
import { languageOfPath } from '../../source/languages.ts';
import { LIMITS } from '../../source/limits.ts';
import type { Source, Span } from '../../source/source.ts';
import { placeOf } from '../place.ts';
import type { Definition, Finding, Place } from '../protocol/index.ts';
import type { Run } from '../run.ts';

const DEEPEST_FOLDER = 3;
const projects = new WeakMap<Run, Project>();

export function projectOf(run: Run): Project {
  const project = projects.get(run) ?? new Project(run);
  projects.set(run, project);
  return project;
}

export function offsetOf(source: Source, line: number, column: number): number {
  const before = [...source.lineText(line).slice(0, column * 2)].slice(0, column - 1);
  return source.lineStart(line) + before.join('').length;
}

class Project {
  /** By absolute path. */
  private readonly opened = new Map<string, Source>();
  private analysed: { analysis: Analysis; fileCount: number } | undefined;

  constructor(private readonly run: Run) {}

  /** As the run read it, if it has; otherwise from the disk. A trace has only its own. */
  source(file: string): Source {
    const { sources, trace } = this.run;
    if (trace !== undefined || sources.find(file) !== undefined) return sources.get(file);
    const paths = [resolve(sources.directory, file), resolve(this.home, file)];
    const known = paths.map((path) => this.opened.get(path)).find(Boolean);
    if (known !== undefined) return known;
    let failure: unknown;
    for (const path of paths) {
      try {
        const language = languageOfPath(path) ?? this.run.machine.languages[0].name;
        const source = decodeSource(readFileSync(path), this.nameOf(path), language);
        this.opened.set(path, source);
        return source;
      } catch (error) {
        failure ??= error;
      }
    }
    throw new Error(`cannot open ${file}: ${failureOf(failure).error}`);
  }

  files(): string[] {
    const { sources, trace } = this.run;
    const names = new Set([
      ...sources.names,
      ...[...(this.analysis?.files.keys() ?? [])].map((path) => this.nameOf(path)),
    ]);
    for (const path of trace === undefined ? programsBelow(this.home, DEEPEST_FOLDER) : []) {
      if (names.add(this.nameOf(path)).size >= LIMITS.workspaceFiles) break;
    }
    return [...names];
  }

  /** A trace's files become known only as its run loads them, so what seems undefined there may not be. */
  findings(): Finding[] {
    const findings = this.run.trace === undefined ? (this.analysis?.findings ?? []) : [];
    return findings.map(({ span, message }) => ({ place: this.placeOf(span), message }));
  }

  outline(): Definition[] {
    const { analysis } = this;
    if (analysis === undefined) return [];
    return [...analysis.files.values()].flatMap((file) => {
      const hasMethods = analysis.languageOf(file).notation.memberOperator === '->';
      const listed = ({ kind, name, children }: Heading, owner?: Heading): Definition[] => [
        {
          name: kind === 'method' && owner && hasMethods ? `${owner.name.text}->${name.text}` : name.text,
          place: this.placeOf(name),
          isFunction: kind === 'function' || kind === 'method',
        },
        ...children.flatMap((child) => listed(child, { kind, name, children, whole: name })),
      ];
      return outlineOf(namesOf(analysis), file).flatMap((heading) => listed(heading));
    });
  }

  /** A file that the program does not load is analysed by itself. */
  async cursorAt({ file: name, line, column }: Place): Promise<{ names: Names; file: File; offset: number }> {
    const source = this.source(name);
    const own = this.analysis?.files.get(resolve(this.run.sources.directory, source.name));
    const analysis =
      (own && this.analysis) ?? new Analysis(source, await loadLanguages(source.language), this.settings);
    const file = own ?? analysis.main;
    return { names: namesOf(analysis), file, offset: offsetOf(file.original, line, column) };
  }

  placeOf(span: Span): Place {
    return { ...placeOf(span), file: this.nameOf(resolve(this.run.sources.directory, span.source.name)) };
  }

  private get home(): string {
    const { directory, main } = this.run.sources;
    return main === undefined ? directory : dirname(resolve(directory, main.name));
  }

  /** The run's own name for it, or one in the style of the main file's. */
  private nameOf(path: string): string {
    const { sources } = this.run;
    const loaded = sources.names.find((name) => resolve(sources.directory, name) === path);
    return loaded ?? (isAbsolute(sources.main?.name ?? '') ? path : relative(sources.directory, path));
  }

  private get settings() {
    const { sources, machine, trace } = this.run;
    const { directory, names } = sources;
    const unsaved = new Map(names.map((name) => [resolve(directory, name), sources.get(name).text]));
    return { directory, unsaved, includePaths: machine.options.includePaths, textOf: trace && (() => undefined) };
  }

  private get analysis(): Analysis | undefined {
    const { sources, machine, trace } = this.run;
    const fileCount = trace === undefined ? 0 : sources.names.length;
    if (sources.main !== undefined && this.analysed?.fileCount !== fileCount) {
      this.analysed = { analysis: new Analysis(sources.main, machine.languages, this.settings), fileCount };
    }
    return this.analysed?.analysis;
  }
}
