// The way that the selected call takes through its function: how often it comes to each line, and how often it has.

import type { Code } from '../../compiler/code.ts';
import { positionOf } from '../../compiler/debug-info.ts';
import { compareMoments, startOfTick } from '../../history/moment.ts';
import type { Tap } from '../../machine/probes/probe.ts';
import type { Goal, Halt } from '../motion/goal.ts';
import { sameSpan } from '../motion/stepping.ts';
import { placeOf } from '../place.ts';
import type { CallPath } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { entryOf, sitesOf } from '../stops/sites.ts';
import { findEntry } from '../watching/backwards.ts';
import { anchorAtPresent, markSelected } from '../watching/frames.ts';
import { type OpenCall, OpenCalls } from '../watching/open-calls.ts';

const ENDED: Halt = { reason: 'goto', message: 'the call has ended' };

/** It looks so many ticks back for the call's start, and ahead for its end. */
export async function pathOfSelected(run: Run, reach: number): Promise<CallPath | undefined> {
  const { execution, machine } = run;
  const present = execution.moment;
  const frame = markSelected(run);
  const { home } = frame.code;
  const start = await findEntry(execution, frame, anchorAtPresent(run), present.tick - reach);
  if (start === undefined || frame.code.isLibrary) return undefined;
  const lines: Record<number, { sofar: number; total: number }> = {};
  let own: OpenCall | undefined;
  let hasEnded = false;
  const calls = new OpenCalls<OpenCall>(machine, (call) => (hasEnded ||= call === own));
  const enter = (depth: number): boolean => {
    const call = { tick: machine.tick, depth };
    if (own === undefined ? call.tick !== start : calls.newest !== own) return false;
    hasEnded = depth <= (own?.depth ?? 0);
    own ??= call;
    calls.open(call);
    return hasEnded;
  };
  const tapsIn = (code: Code): Tap[] => {
    if (code.isLibrary || !sameSpan(code.home, home)) return [];
    const { name: file } = home.source;
    const numbers = new Set(
      code.instructions.flatMap(({ span }) =>
        span.source.name === file && span.start >= home.start && span.end <= home.end ? [span.line] : [],
      ),
    );
    const visits = [...numbers].flatMap((line) =>
      sitesOf(code, { file, line }).map((pc): Tap => {
        const counts = lines[line] ?? { sofar: 0, total: 0 };
        lines[line] = counts;
        const see = (depth: number): undefined => {
          if (own === undefined || calls.newest !== own || hasEnded) return;
          const { tick } = machine;
          counts.total++;
          if (tick < present.tick || compareMoments({ tick, depth, pc: positionOf(code, pc) }, present) <= 0)
            counts.sofar++;
        };
        return { pc, operands: [], see };
      }),
    );
    const isOwn = sameSpan(code.span, frame.code.span);
    return isOwn ? [{ pc: entryOf(code), operands: [], see: enter }, ...visits] : visits;
  };
  const goal: Goal = { probes: [{ needsDepth: true, tapsIn }], atInstruction: () => (hasEnded ? ENDED : undefined) };
  await execution.scan(
    [calls, goal],
    start,
    execution.within(startOfTick(Math.min(Number.MAX_SAFE_INTEGER, present.tick + reach))),
  );
  return { place: placeOf(home), lines, hasEnded };
}
