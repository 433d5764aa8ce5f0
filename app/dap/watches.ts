// Data breakpoints. A place is found once, at the stop where it was chosen, so a watch that the editor turns off or gives
// a condition is kept and changed, not set anew.

import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Breakpoint, Debugger, Selection } from '../../engine/debug/protocol/index.ts';
import { type Breakpoints, failure, firstHit } from './breakpoints.ts';

interface Chosen {
  readonly place: string;
  readonly selection?: Selection;
}

export class Watches {
  /** Each of these is by the `dataId` that the editor knows. */
  private readonly offered = new Map<string, Chosen>();
  private readonly ids = new Map<string, number>();
  private stops = 0;

  constructor(
    private readonly session: Debugger,
    private readonly breakpoints: Breakpoints,
  ) {}

  forget(): void {
    this.offered.clear();
    this.stops++;
  }

  offer(place: string, selection: Selection): DebugProtocol.DataBreakpointInfoResponse['body'] {
    const dataId = JSON.stringify({ place, selection, stop: this.stops });
    this.offered.set(dataId, { place, selection });
    return { dataId, description: place, accessTypes: ['write'], canPersist: false };
  }

  async replace(wanted: readonly DebugProtocol.DataBreakpoint[]): Promise<{ breakpoints: DebugProtocol.Breakpoint[] }> {
    const present = new Set((await this.session.breakpoints()).map(({ id }) => id));
    for (const [dataId, id] of this.ids) {
      if (present.has(id)) await this.session.changeBreakpoint(id, { enabled: false });
      else this.ids.delete(dataId);
    }
    const breakpoints: DebugProtocol.Breakpoint[] = [];
    for (const each of wanted)
      breakpoints.push(await this.set(each).then((watch) => this.breakpoints.describe(watch), failure));
    return { breakpoints };
  }

  private async set({
    dataId,
    accessType,
    condition,
    hitCondition,
  }: DebugProtocol.DataBreakpoint): Promise<Breakpoint> {
    if (accessType !== undefined && accessType !== 'write') throw new Error('only changes can be watched, not reads');
    const rules = { condition: condition?.trim() || undefined, hits: firstHit(hitCondition) };
    const id = this.ids.get(dataId);
    if (id !== undefined)
      return this.session.changeBreakpoint(id, {
        condition: rules.condition ?? '',
        hits: rules.hits ?? 0,
        enabled: true,
      });
    // An id that the adapter did not make is taken for a place.
    const chosen = dataId.startsWith('{') ? this.offered.get(dataId) : { place: dataId };
    if (chosen === undefined) throw new Error('that place was chosen at an earlier stop; choose it again');
    if (chosen.selection !== undefined) await this.session.select(chosen.selection);
    const watch = await this.session.setBreakpoint({ watch: chosen.place, ...rules });
    this.ids.set(dataId, watch.id);
    return watch;
  }
}
