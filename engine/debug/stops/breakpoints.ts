// The user's breakpoints and watches. They outlive a restart; their hits belong to one run.

import type { Moment } from '../../history/moment.ts';
import { Placement } from '../placing/placement.ts';
import type { Breakpoint, BreakpointSpec } from '../protocol/index.ts';
import type { Sources } from '../sources.ts';
import type { Occurrences } from '../watching/occurrences.ts';
import type { Place } from '../watching/places.ts';
import { Hits } from './hits.ts';

export interface ActiveBreakpoint {
  readonly id: number;
  spec: BreakpointSpec;
  readonly placement: Placement;
  stale: boolean;
  pending: boolean;
  note: string | undefined;
  hits: Hits;
  /** What a watch's text stands for in this run. */
  watched: Place | undefined;
  /** Kept between runs of the program, with the code that is compiled for them, while `spec` stays the same. */
  watching?: { readonly spec: BreakpointSpec; readonly occurrences: Occurrences };
}

export class BreakpointTable {
  /** Grows with each change, which may come while the program runs. */
  revision = 0;
  private readonly byId = new Map<number, ActiveBreakpoint>();
  private count = 0;

  get all(): ActiveBreakpoint[] {
    return [...this.byId.values()];
  }

  add(spec: BreakpointSpec, sources: Sources, watched: Place | undefined): ActiveBreakpoint {
    if (spec.line === undefined && !spec.function && !spec.watch)
      throw new Error('a breakpoint needs a line, a function or a name');
    if (spec.line !== undefined && !(Number.isInteger(spec.line) && spec.line >= 1))
      throw new Error('lines count from 1');
    const breakpoint = {
      id: this.count + 1,
      spec,
      placement: new Placement(spec),
      stale: false,
      pending: false,
      note: undefined,
      hits: new Hits(),
      watched,
    };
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

  /** The run's history from this moment on is gone; without one, all of it. */
  forget(moment?: Moment): void {
    for (const breakpoint of this.byId.values()) {
      const { watched, hits } = breakpoint;
      if (moment === undefined) breakpoint.hits = new Hits();
      else hits.dropAfter(moment);
      const foundAt = watched !== undefined && 'holder' in watched ? watched.holder.anchor.tick : 0;
      if (moment === undefined || foundAt >= moment.tick)
        Object.assign(breakpoint, { watched: undefined, watching: undefined });
    }
  }

  /** A file has been read, for the first time or again. Gives the breakpoints whose user should hear of it. */
  relocate(sources: Sources): ActiveBreakpoint[] {
    return this.all.filter((breakpoint) => locate(breakpoint, sources));
  }
}

export function viewOf({ id, spec, stale, pending, note, hits }: ActiveBreakpoint, now: Moment): Breakpoint {
  return { ...spec, id, enabled: spec.enabled !== false, hitCount: hits.countAt(now), stale, pending, note };
}

function definedPartOf(spec: BreakpointSpec): BreakpointSpec {
  return Object.fromEntries(Object.entries(spec).filter(([, value]) => value !== undefined));
}

/** Whether there is something new to tell its user. */
function locate(breakpoint: ActiveBreakpoint, sources: Sources): boolean {
  const { spec, note: earlier } = breakpoint;
  if (spec.watch !== undefined) return false;
  const { where, stale, pending, note } = breakpoint.placement.update(sources);
  const placed = { ...spec, ...where };
  if (JSON.stringify(placed) !== JSON.stringify(spec)) breakpoint.spec = placed;
  Object.assign(breakpoint, { stale, pending, note });
  return note !== undefined && note !== earlier && !pending;
}
