import { Source } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import type { Context } from '../context.ts';
import { placeOf } from '../place.ts';
import { stopsBetween } from '../placing/lines.ts';
import type { Breakpoint, BreakpointRequests, BreakpointSpec, CatchMode, Place } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { viewOf } from '../stops/breakpoints.ts';
import { projectOf } from '../views/project.ts';
import { findPlace } from '../watching/places.ts';

export function breakpointRequests(context: Context): BreakpointRequests {
  return {
    async setBreakpoint(spec: BreakpointSpec): Promise<Breakpoint> {
      const { execution, sources } = context.run;
      checkCondition(context.run, spec.condition);
      const place = spec.watch === undefined ? undefined : findPlace(context.run, spec.watch);
      if (place !== undefined && 'holder' in place && context.isBusy) {
        throw new Error(`the program is running; pause it to watch ${spec.watch}`);
      }
      const breakpoint = context.breakpoints.add(spec, sources, place);
      context.breakpointsChanged();
      return viewOf(breakpoint, execution.moment);
    },

    async changeBreakpoint(id: number, change: BreakpointSpec): Promise<Breakpoint> {
      checkCondition(context.run, change.condition);
      const breakpoint = context.breakpoints.change(id, change);
      context.breakpointsChanged();
      return viewOf(breakpoint, context.run.execution.moment);
    },

    async deleteBreakpoint(id: number): Promise<void> {
      context.breakpoints.delete(id);
      context.breakpointsChanged();
    },

    async breakpoints(): Promise<Breakpoint[]> {
      return context.breakpoints.all.map((breakpoint) => viewOf(breakpoint, context.run.execution.moment));
    },

    async breakpointPlaces(file: string, firstLine: number, lastLine: number): Promise<Place[]> {
      return stopsBetween(context.run.sources, projectOf(context.run).source(file), firstLine, lastLine).map(placeOf);
    },

    async setCatch(mode: CatchMode): Promise<void> {
      context.navigator.catchMode = mode;
    },
  };
}

/** A condition that does not parse is refused now, not when the breakpoint is hit. */
function checkCondition({ machine, sources }: Run, condition: string | undefined): void {
  if (!condition || sources.main === undefined || sources.names.length > 1) return;
  try {
    machine.languages[0].parse(new Source('<condition>', condition, sources.main.language), { interactive: true });
  } catch (error) {
    throw error instanceof SourceError ? new Error(`in the condition: ${error.message}`) : error;
  }
}
