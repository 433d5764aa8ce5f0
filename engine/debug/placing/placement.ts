// Where a breakpoint stands among the files that are loaded, and what its user should be told of that.

import { Global } from '../../compiler/scope.ts';
import { procedureName } from '../../machine/procedures.ts';
import { nearest } from '../../source/nearest.ts';
import type { Source } from '../../source/source.ts';
import { Sym } from '../../values/value.ts';
import { globalsOf } from '../evaluation/variables.ts';
import { answersTo, type BreakpointSpec, type PlacedSpec } from '../protocol/index.ts';
import type { Sources } from '../sources.ts';
import { isEntryOf } from '../stops/sites.ts';
import { followEdit, followText } from './edits.ts';
import { lineToStopAt, stopsAtColumn } from './lines.ts';
import { plainlyDefines } from './plain-definitions.ts';

/** Its place in one file, as that file read then. */
interface Spot {
  readonly text: string;
  readonly line: number;
  readonly column: number | undefined;
  readonly lineText: string | undefined;
}

interface Standing {
  readonly spot: Spot;
  /** The text for which this was worked out. A stale breakpoint keeps its spot in an earlier one. */
  readonly text: string;
  readonly line: number;
  readonly stale: boolean;
  readonly note: string | undefined;
}

export interface Placed {
  readonly where: Pick<PlacedSpec, 'file' | 'line' | 'column' | 'lineText' | 'others'>;
  readonly stale: boolean;
  readonly pending: boolean;
  readonly note: string | undefined;
}

export class Placement {
  /** By the file's real path. */
  private readonly standings = new Map<string, Standing>();

  constructor(private readonly asked: BreakpointSpec) {}

  /** After a file has been read, for the first time or again. */
  update(sources: Sources): Placed {
    const { file, line, function: name } = this.asked;
    if (line === undefined) {
      const note = name === undefined ? undefined : whyNoFunction(sources, name);
      return { where: {}, stale: false, pending: note !== undefined, note };
    }
    const files = file === undefined ? [sources.get(undefined)] : sources.matching(file);
    if (files.length === 0) return { where: {}, stale: false, pending: true, note: `${file} is not loaded yet` };
    const all = files.map((source) => ({ file: source.name, ...this.standingIn(sources, source, line) }));
    const live = all.filter(({ stale }) => !stale);
    const [first, ...others] = live.length > 0 ? live : all.slice(0, 1);
    const { column, lineText } = first.spot;
    const alike = others.filter((other) => sources.realPath(other.file) !== sources.realPath(first.file));
    const several =
      alike.length > 0 &&
      `${file} names several files, so it also stops at ${alike.map((each) => `${each.file}:${each.line}`).join(', ')}`;
    return {
      where: {
        file: first.file,
        line: first.line,
        column,
        lineText,
        others: others.length > 0 ? others.map((other) => ({ file: other.file, line: other.line })) : undefined,
      },
      stale: first.stale,
      pending: false,
      note: [first.note, several].filter(Boolean).join('; ') || undefined,
    };
  }

  private standingIn(sources: Sources, source: Source, askedLine: number): Standing {
    const path = sources.realPath(source.name);
    const known = this.standings.get(path);
    if (known?.text === source.text) return known;
    const { column, lineText } = this.asked;
    const spot = known?.spot ?? { text: lineText === undefined ? source.text : '', line: askedLine, column, lineText };
    const standing = stand(sources, source, spot);
    this.standings.set(path, standing);
    return standing;
  }
}

function stand(sources: Sources, source: Source, spot: Spot): Standing {
  const { text, name } = source;
  // While a file does not parse, its breakpoints wait where they are.
  if (sources.formsOf(source).length === 0 && text.trim() !== '') {
    return { spot, text, line: spot.line, stale: false, note: undefined };
  }
  const { line: wanted, isSure } =
    spot.text === text
      ? { line: spot.line, isSure: true }
      : spot.text === ''
        ? followText(text, spot.line, spot.lineText ?? '')
        : followEdit(spot.text, text, spot.line);
  if (!isSure) {
    const note = `line ${spot.line} was \`${spot.lineText?.trim()}\`, and it is not clear which line that is now`;
    return { spot, text, line: Math.min(wanted, source.lineCount), stale: true, note };
  }
  const line = lineToStopAt(sources, source, wanted);
  if (line === undefined) {
    return { spot, text, line: wanted, stale: true, note: `${name} has no code at or after line ${wanted}` };
  }
  const lineText = source.lineText(line);
  const isEdited = spot.lineText !== undefined && spot.lineText.trim() !== source.lineText(wanted).trim();
  const keepsColumn = line === wanted && spot.column !== undefined && stopsAtColumn(sources, source, line, spot.column);
  const notes = [
    isEdited && `its line has been edited${wanted === spot.line ? '' : `, and is now line ${wanted}`}`,
    line !== wanted && `line ${wanted} has no code${line < wanted ? ' of its own' : ''}, so it moved to line ${line}`,
    line === wanted &&
      spot.column !== undefined &&
      !keepsColumn &&
      `no statement or call starts at column ${spot.column}, so it stops at the line`,
  ];
  const note = notes.filter(Boolean).join('; ') || undefined;
  return {
    spot: { text, line, column: keepsColumn ? spot.column : undefined, lineText },
    text,
    line,
    stale: false,
    note,
  };
}

function whyNoFunction(sources: Sources, name: string): string | undefined {
  const { libraries, state, languages } = sources.machine;
  const word = name.split(/->|\./).at(-1) ?? name;
  for (const source of sources.names.map((file) => sources.get(file))) {
    if (plainlyDefines(sources.formsOf(source), name)) return undefined;
    const forms = sources.runnableFormsOf(source).filter(({ span }) => span.text.includes(word));
    if (
      sources
        .previewOf(source)
        .codeOf(forms)
        .some((code) => isEntryOf(code, name))
    )
      return undefined;
  }
  const globals = new Map(globalsOf(state.program.environment));
  const value = globals.get(name);
  const title = value === undefined ? undefined : procedureName(value);
  if (title !== undefined)
    return answersTo(title, name) ? undefined : `${name} holds the function ${title}; stop at that`;
  const definitions = sources.definitions();
  if (definitions.some((each) => answersTo(each.name, name)))
    return `${name} is defined, but no function has that name`;
  if (libraries.find(languages[0].name, Sym.of(name)) instanceof Global)
    return `${name} is built in; stop at a line that calls it`;
  const functions = definitions
    .filter(({ isFunction }) => isFunction)
    .flatMap((each) => [each.name, ...each.name.split('->').slice(1)]);
  const near = nearest(name, functions);
  return `no function ${name} is in the files loaded so far${near === undefined ? '' : `; did you mean ${near}?`}`;
}
