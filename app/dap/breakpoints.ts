// An editor sends a whole group of breakpoints at each change: a file's, or those on functions. This works
// out the difference, so that a breakpoint that stays keeps its number and its count of hits.

import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Breakpoint, BreakpointSpec, Debugger } from '../../engine/debug/protocol/index.ts';
import type { Sources } from './sources.ts';

/** A breakpoint as the editor wants it. */
export interface Wanted {
  readonly spec: BreakpointSpec;
  readonly hitCondition?: string;
}

export class Breakpoints {
  /** For each group, the session's id of each breakpoint by its JSON. */
  private readonly groups = new Map<string, Map<string, number>>();
  /** What the editor was last told of each. */
  private readonly told = new Map<number, string>();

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
      this.told.delete(id);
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
        breakpoints.push(failure(error as Error));
      }
    }
    return { breakpoints };
  }

  /** The breakpoints that have moved, or come to life, since the editor heard of them. */
  async settled(): Promise<DebugProtocol.Breakpoint[]> {
    if (this.told.size === 0) return [];
    const changed = (await this.session.breakpoints()).filter(
      (breakpoint) => this.told.has(breakpoint.id) && this.told.get(breakpoint.id) !== standingOf(breakpoint),
    );
    return Promise.all(changed.map((breakpoint) => this.describe(breakpoint)));
  }

  /** Those that the editor knows, and that a command has deleted. */
  async deleted(): Promise<DebugProtocol.Breakpoint[]> {
    const present = new Set((await this.session.breakpoints()).map(({ id }) => id));
    const gone = [...this.told.keys()].filter((id) => !present.has(id));
    for (const id of gone) this.told.delete(id);
    return gone.map((id) => ({ id, verified: false }));
  }

  private async set({ spec, hitCondition }: Wanted): Promise<Breakpoint> {
    const { condition, log } = spec;
    return this.session.setBreakpoint({
      ...spec,
      condition: condition?.trim() || undefined,
      log: log || undefined,
      hits: firstHit(hitCondition),
    });
  }

  async describe(breakpoint: Breakpoint): Promise<DebugProtocol.Breakpoint> {
    const { id, file, line, stale, pending, note } = breakpoint;
    this.told.set(id, standingOf(breakpoint));
    const reason = pending ? 'pending' : stale ? 'failed' : undefined;
    const standing = { id, verified: reason === undefined, reason, message: note } as const;
    if (file === undefined || line === undefined) return standing;
    const known = pending ? undefined : await this.sources.describe(file).catch(() => undefined);
    return { ...standing, source: known?.source, line: this.sources.editorLine(line) };
  }
}

export const failure = ({ message }: Error): DebugProtocol.Breakpoint => ({
  verified: false,
  reason: 'failed',
  message,
});

const standingOf = ({ file, line, stale, pending, note }: Breakpoint): string =>
  JSON.stringify([file, line, stale, pending, note]);

export function firstHit(hitCondition: string | undefined): number | undefined {
  if (!hitCondition?.trim()) return undefined;
  const match = /^\s*(>=|>)?\s*(\d+)\s*$/.exec(hitCondition);
  if (match === null) throw new Error('a hit count is N or >= N, to stop from that hit on, or > N');
  return Number(match[2]) + (match[1] === '>' ? 1 : 0);
}
