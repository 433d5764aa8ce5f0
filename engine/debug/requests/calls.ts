import { compareMoments } from '../../history/moment.ts';
import type { Context } from '../context.ts';
import { Cancelled } from '../motion/execution.ts';
import { Profiler } from '../profile/profiler.ts';
import type { CallLevel, CallParent, CallPath, CallRequests, Profile, Status } from '../protocol/index.ts';
import { PAGE_SIZE, Rows, viewOfRow } from '../questions/answer.ts';
import { pathOfSelected } from '../questions/call-path.ts';
import { Callees, goToCall } from '../questions/callees.ts';
import { isWrittenFunction } from '../stops/sites.ts';
import { findEntry } from '../watching/backwards.ts';
import { anchorAtPresent, markSelected } from '../watching/frames.ts';

const USUAL_REACH = 1_000_000;
const KEPT_LEVELS = 200;

export function callRequests(context: Context): CallRequests {
  const levels = new Map<string, { readonly rows: Rows; readonly past: object }>();

  async function levelOf(parent: CallParent): Promise<Rows> {
    const { run, navigator } = context;
    const key = JSON.stringify(parent);
    const known = levels.get(key);
    if (known?.past === navigator.past && compareMoments(known.rows.until, run.execution.horizon) === 0)
      return known.rows;
    const rows = new Rows(run, new Callees(run, parent, true));
    await context.inquire(() => rows.search());
    if (rows.state !== 'complete') throw new Cancelled();
    if (levels.size >= KEPT_LEVELS) levels.clear();
    levels.set(key, { rows, past: navigator.past });
    return rows;
  }

  return {
    async callsUnder(
      parent: CallParent,
      from: Parameters<CallRequests['callsUnder']>[1] = { row: 1 },
    ): Promise<CallLevel> {
      const rows = await levelOf(parent);
      let first = 'row' in from ? Math.max(1, from.row) : 1;
      if ('tick' in from && rows.total > PAGE_SIZE) {
        const before = await context.atHome(() => context.inquire(() => rows.countUpTo(from.tick)));
        first = Math.max(0, Math.floor((before - 1) / PAGE_SIZE)) * PAGE_SIZE + 1;
      }
      if (!rows.has(first, PAGE_SIZE)) await context.atHome(() => context.inquire(() => rows.fetch(first, PAGE_SIZE)));
      const none = { isTail: false, hasCallees: false, endTick: undefined };
      return {
        total: rows.total,
        rows: rows.atHand(first).map((row, index) => ({ ...viewOfRow(row, first + index), ...(row.call ?? none) })),
      };
    },

    async selectedCall(): Promise<number | undefined> {
      const { run } = context;
      const code = run.selection.kind === 'thread' ? run.activation?.at(-1)?.closure.code : undefined;
      if (code === undefined || !isWrittenFunction(code)) return undefined;
      return context.inquire(() => findEntry(run.execution, markSelected(run), anchorAtPresent(run)));
    },

    async goToCall(tick: number): Promise<Status> {
      const { run } = context;
      const [halt, moment] = await context.inquire(
        async () => [await goToCall(run, tick), run.execution.moment] as const,
      );
      return context.travel(() => context.navigator.jump(moment, halt));
    },

    profile(): Promise<Profile> {
      const { machine, execution, history } = context.run;
      return context.inquire(() =>
        Profiler.of(machine, (profiler) => execution.scan([profiler], history.firstTick, execution.horizon)),
      );
    },

    async callPath(reach: number = USUAL_REACH): Promise<CallPath | undefined> {
      const { run } = context;
      if (run.activation === undefined || run.selection.kind !== 'thread') return undefined;
      return context.inquire(() => pathOfSelected(run, reach));
    },
  };
}
