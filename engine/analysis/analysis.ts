// What can be told about a program without running it. It is expanded as a run would expand it, with all that it
// includes and imports, so names mean here exactly what they will mean then.

import { dirname, join } from 'node:path';
import type { Disk } from '../host/read-only-host.ts';
import { loadLanguages } from '../languages/program.ts';
import type { Language } from '../machine/language.ts';
import { Source, Span } from '../source/source.ts';
import { Checker } from './findings.ts';
import type { Finding } from './notes.ts';
import { type File, Surveyor } from './surveyor.ts';

export interface SearchSettings extends Disk {
  readonly includePaths?: readonly string[];
}

export class Analysis {
  readonly surveyor: Surveyor;
  readonly main: File;
  /** By absolute path; the main file is first. */
  readonly files = new Map<string, File>();
  /** By file, then by place. Their spans are in the files' original text. */
  readonly findings: readonly Finding[];

  /** `languages` are those that `loadLanguages` gives for the source. */
  constructor(source: Source, languages: readonly Language[], settings: SearchSettings = {}) {
    // A program may be meant to start in its own folder or the one above, and not in the present one.
    const home = dirname(source.name);
    const includePaths = [
      ...(settings.includePaths ?? []),
      home,
      join(home, 'lib'),
      join(home, '..'),
      join(home, '../lib'),
    ];
    const surveyor = new Surveyor(languages, settings, { args: [source.name], includePaths });
    const { machine, notes } = surveyor;
    this.surveyor = surveyor;
    this.main = machine.add(source);
    this.main.environment = machine.state.environment;
    surveyor.enterFile(source.name, machine.state.environment, () => this.main.forms);
    new Checker(surveyor).check();
    for (const file of machine.files.values()) {
      if (!this.files.has(file.path)) this.files.set(file.path, file);
      for (const { message, span } of file.errors) notes.report('syntax', message, span);
    }
    this.findings = this.inOrder(notes.findings);
  }

  /** The same program, after edits that `settings` holds as unsaved texts. */
  again(settings: SearchSettings): Analysis {
    const { original, path } = this.main;
    const source = new Source(original.name, settings.unsaved?.get(path) ?? original.text, original.language);
    return new Analysis(source, this.surveyor.machine.languages, settings);
  }

  /** The file that a span of any form or finding lies in. */
  fileOf({ source }: Span): File | undefined {
    const { machine } = this.surveyor;
    return this.files.get(machine.files.get(source)?.path ?? machine.pathOf(source.name));
  }

  /** The same place in the text as it was written. */
  original(span: Span): Span {
    const source = this.fileOf(span)?.original;
    return source === undefined || span.end > source.text.length ? span : new Span(source, span.start, span.end);
  }

  languageOf({ original }: File): Language {
    return this.surveyor.machine.language(original.language);
  }

  /** A macro may repeat a fault, and a file may be loaded twice. */
  private inOrder(findings: readonly Finding[]): Finding[] {
    const order = [...this.files.values()];
    const distinct = new Map<string, readonly [number, Finding]>();
    for (const finding of findings) {
      const span = this.original(finding.span);
      const rank = order.indexOf(this.fileOf(span) as File);
      distinct.set(`${span.source.name} ${span.start} ${finding.message}`, [rank, { ...finding, span }]);
    }
    return [...distinct.values()]
      .sort(([rankOfA, a], [rankOfB, b]) => rankOfA - rankOfB || a.span.start - b.span.start)
      .map(([, finding]) => finding);
  }
}

export async function analyse(source: Source, settings?: SearchSettings): Promise<Analysis> {
  return new Analysis(source, await loadLanguages(source.language), settings);
}
