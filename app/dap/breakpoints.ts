// An editor sends a whole group of breakpoints at each change: a file's, those on functions, those on data. This works
// out the difference, so that a breakpoint that stays keeps its number and its count of hits.

import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Breakpoint, BreakpointSpec, Debugger, Selection } from '../../engine/debug/protocol/index.ts';
import type { Sources } from './sources.ts';

/** A breakpoint as the editor wants it. */
export interface Wanted {
  readonly spec: BreakpointSpec;
  readonly hitCondition?: string;
  /** The frame in which a watched name is looked up. */
  readonly selection?: Selection;
}

export class Breakpoints {
  /** For each group, the session's id of each breakpoint by its JSON. */
  private readonly groups = new Map<string, Map<string, number>>();
  /** Those whose file the program has not loaded yet. */
  private readonly pending = new Set<number>();

  constructor(
    private readonly session: Debugger,
    private readonly sources: Sources,
  ) {}

  async replace(group: string, wanted: readonly Wanted[]): Promise<{ breakpoints: DebugProtocol.Breakpoint[] }> {
    const ids = this.groups.get(group) ?? new Map<string, number>();
    this.groups.set(group, ids);
    const keys = wanted.map((each) => JSON.stringify(each));
    const present = new Map((await this.session.breakpoints()).map((breakpoint) => [breakpoint.id, breakpoint]));
    for (const [key, id] of ids) {
      if (keys.includes(key)) continue;
      ids.delete(key);
      if (present.has(id)) await this.session.deleteBreakpoint(id);
    }
    const breakpoints: DebugProtocol.Breakpoint[] = [];
    for (const [index, key] of keys.entries()) {
      try {
        const breakpoint = present.get(ids.get(key) ?? 0) ?? (await this.set(wanted[index]));
        ids.set(key, breakpoint.id);
        present.set(breakpoint.id, breakpoint);
        breakpoints.push(await this.describe(breakpoint));
      } catch (error) {
        breakpoints.push({ verified: false, reason: 'failed', message: (error as Error).message });
      }
    }
    return { breakpoints };
  }

  /** The pending breakpoints whose file has been loaded since the editor heard of them. */
  async settled(): Promise<DebugProtocol.Breakpoint[]> {
    if (this.pending.size === 0) return [];
    const waiting = (await this.session.breakpoints()).filter(({ id }) => this.pending.has(id));
    const described = await Promise.all(waiting.map((breakpoint) => this.describe(breakpoint)));
    return described.filter(({ reason }) => reason !== 'pending');
  }

  private async set({ spec, hitCondition, selection }: Wanted): Promise<Breakpoint> {
    if (selection !== undefined) await this.session.select(selection);
    const { condition, log } = spec;
    return this.session.setBreakpoint({
      ...spec,
      condition: condition?.trim() || undefined,
      log: log || undefined,
      hits: firstHit(hitCondition),
    });
  }

  private async describe({ id, file, line, stale, note }: Breakpoint): Promise<DebugProtocol.Breakpoint> {
    if (file === undefined || line === undefined) return { id, verified: true, message: note };
    const known = await this.sources.describe(file).catch(() => undefined);
    if (known === undefined) this.pending.add(id);
    else this.pending.delete(id);
    const reason = known === undefined ? 'pending' : stale ? 'failed' : undefined;
    return {
      id,
      verified: reason === undefined,
      reason,
      message: note,
      source: known?.source,
      line: this.sources.editorLine(line),
    };
  }
}

function firstHit(hitCondition: string | undefined): number | undefined {
  if (!hitCondition?.trim()) return undefined;
  const match = /^\s*(>=|>)?\s*(\d+)\s*$/.exec(hitCondition);
  if (match === null) throw new Error('a hit count is N or >= N, to stop from that hit on, or > N');
  return Number(match[2]) + (match[1] === '>' ? 1 : 0);
}
