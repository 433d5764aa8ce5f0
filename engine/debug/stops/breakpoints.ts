// The user's breakpoints and watches. They outlive a restart; their hits belong to one run.

import { compareMoments, type Moment } from '../../history/moment.ts';
import type { Source } from '../../source/source.ts';
import type { Breakpoint, BreakpointSpec } from '../protocol/index.ts';
import type { Sources } from '../sources.ts';
import type { WatchTarget } from './watches.ts';

const REMEMBERED_HITS = 10_000;

/** When a breakpoint was hit, so that its count is right at any moment and no hit is counted twice. */
export class Hits {
  private moments: Moment[] = [];
  private forgotten = 0;

  countAt(moment: Moment): number {
    let low = 0;
    let high = this.moments.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compareMoments(this.moments[middle], moment) <= 0) low = middle + 1;
      else high = middle;
    }
    return this.forgotten + low;
  }

  /** Whether the hit is new. */
  add(moment: Moment): boolean {
    const place = this.countAt(moment) - this.forgotten;
    if (place === 0 ? this.forgotten > 0 : compareMoments(this.moments[place - 1], moment) === 0) return false;
    this.moments.splice(place, 0, moment);
    if (this.moments.length > REMEMBERED_HITS * 2) this.forgotten += this.moments.splice(0, REMEMBERED_HITS).length;
    return true;
  }

  dropAfter(moment: Moment): void {
    this.moments.length = this.countAt(moment) - this.forgotten;
  }
}

/** After a replay the cell is another, and any variable of that name will do. */
export type Watched = WatchTarget & { readonly replays: number };

export interface ActiveBreakpoint {
  readonly id: number;
  spec: BreakpointSpec;
  stale: boolean;
  note: string | undefined;
  hits: Hits;
  watched: Watched | undefined;
}

export class BreakpointTable {
  /** Grows with each change, which may come while the program runs. */
  revision = 0;
  private readonly byId = new Map<number, ActiveBreakpoint>();
  private count = 0;

  get all(): ActiveBreakpoint[] {
    return [...this.byId.values()];
  }

  add(spec: BreakpointSpec, sources: Sources, watched: Watched | undefined): ActiveBreakpoint {
    if (spec.line === undefined && !spec.function && !spec.watch)
      throw new Error('a breakpoint needs a line, a function or a name');
    if (spec.line !== undefined && !(Number.isInteger(spec.line) && spec.line >= 1))
      throw new Error('lines count from 1');
    const breakpoint = { id: this.count + 1, spec, stale: false, note: undefined, hits: new Hits(), watched };
    locate(breakpoint, sources);
    // One that was saved is kept, so that the user can see what became of it.
    if (breakpoint.stale && spec.lineText === undefined) throw new Error(breakpoint.note);
    this.byId.set(++this.count, breakpoint);
    return breakpoint;
  }

  get(id: number): ActiveBreakpoint {
    const breakpoint = this.byId.get(id);
    if (breakpoint === undefined) throw new Error(`there is no breakpoint ${id}`);
    return breakpoint;
  }

  change(id: number, change: BreakpointSpec): ActiveBreakpoint {
    const breakpoint = this.get(id);
    const { condition, hits, log, enabled } = { ...breakpoint.spec, ...definedPartOf(change) };
    breakpoint.spec = {
      ...breakpoint.spec,
      condition: condition || undefined,
      hits: hits || undefined,
      log: log || undefined,
      enabled,
    };
    return breakpoint;
  }

  delete(id: number): void {
    this.byId.delete(this.get(id).id);
  }

  /** A file has been read, for the first time or again. */
  relocate(sources: Sources): void {
    for (const breakpoint of this.byId.values()) locate(breakpoint, sources);
  }
}

export function viewOf({ id, spec, stale, note, hits }: ActiveBreakpoint, now: Moment): Breakpoint {
  return { ...spec, id, enabled: spec.enabled !== false, hitCount: hits.countAt(now), stale, note };
}

function definedPartOf(spec: BreakpointSpec): BreakpointSpec {
  return Object.fromEntries(Object.entries(spec).filter(([, value]) => value !== undefined));
}

function locate(breakpoint: ActiveBreakpoint, sources: Sources): void {
  const { spec } = breakpoint;
  if (spec.line === undefined) return;
  const source = spec.file === undefined ? sources.get(undefined) : sources.find(spec.file);
  if (source === undefined) {
    breakpoint.note = `${spec.file} is not loaded yet`;
    return;
  }
  // While a file does not parse, its breakpoints wait where they are.
  if (sources.formsOf(source).length === 0 && source.text.trim() !== '') {
    breakpoint.spec = { ...spec, file: source.name };
    return;
  }
  const wanted = followLine(source, spec.line, spec.lineText);
  const line = sources.nextLineWithCode(source, wanted);
  breakpoint.stale = line === undefined;
  if (line === undefined) {
    breakpoint.spec = { ...spec, file: source.name };
    breakpoint.note = `${source.name} has no code at or after line ${wanted}`;
    return;
  }
  breakpoint.spec = {
    ...spec,
    file: source.name,
    line,
    column: line === wanted ? spec.column : undefined,
    lineText: source.lineText(line),
  };
  breakpoint.note = line === wanted ? undefined : `line ${wanted} has no code, so it moved to line ${line}`;
}

/** The nearest line that reads as the remembered one did, or the same line number if none does. */
function followLine(source: Source, line: number, text: string | undefined): number {
  const wanted = text?.trim();
  if (!wanted) return line;
  for (let distance = 0; distance < Math.max(line, source.lineCount); distance++) {
    for (const candidate of [line + distance, line - distance]) {
      if (candidate >= 1 && candidate <= source.lineCount && source.lineText(candidate).trim() === wanted)
        return candidate;
    }
  }
  return line;
}
