// The calls that meet a condition on their result. That is known only when they return, which is not in the order in
// which they began, so the earliest of them are sorted out as they come.

import type { Code } from '../../compiler/code.ts';
import type { Probe, Tap } from '../../machine/probes/probe.ts';
import { LIMITS } from '../../source/limits.ts';
import type { Value } from '../../values/value.ts';
import type { Goal, Halt } from '../motion/goal.ts';
import type { Run } from '../run.ts';
import { type Expression, frozen, type Placed } from '../watching/expression.ts';
import { type OpenCall, OpenCalls } from '../watching/open-calls.ts';
import type { Page } from './page.ts';

export interface Candidate {
  readonly tick: number;
  readonly failure: string | undefined;
}

interface Call extends OpenCall {
  readonly placed: Placed;
  readonly values: Value[];
}

const ENOUGH: Halt = { reason: 'goto', message: 'the page is full' };
const TOO_MANY: Halt = { reason: 'error', message: 'too many open calls' };

/** Those of the page, in the order of time. */
export async function findByResult(
  run: Run,
  { stretch }: Page,
  sitesIn: (code: Code) => readonly number[],
  condition: Expression,
): Promise<Candidate[]> {
  const { machine, execution } = run;
  const { firstTick, skip, size, tally } = stretch;
  let earliest: Candidate[] = [];
  /** No call after this tick is on the page. */
  let latest = Infinity;
  const sortOut = (): void => {
    earliest = earliest.sort((a, b) => a.tick - b.tick).slice(0, skip + size);
    if (earliest.length === skip + size) latest = earliest.at(-1)?.tick ?? -1;
  };
  const found = (tick: number, failure?: string): void => {
    tally?.add(tick);
    if (tick < latest && earliest.push({ tick, failure }) >= (skip + size) * (latest === Infinity ? 1 : 2)) sortOut();
  };
  const isEnough = (): boolean => tally === undefined && latest < Infinity && calls.count === 0;
  const unsure: [Call, Value][] = [];
  const decide = (): void => {
    for (const [{ tick, placed, values }, result] of unsure.splice(0)) {
      const looked = placed.look([...values, result]);
      if ('error' in looked || looked.isTrue) found(tick, 'error' in looked ? looked.error : undefined);
    }
  };
  const calls: OpenCalls<Call> = new OpenCalls(machine, (call, ending, result) => {
    const holds = ending === 'returned' && testWith(call, result as Value);
    if (holds === undefined) unsure.push([call, result as Value]);
    else if (holds) found(call.tick);
    return holds === undefined || isEnough();
  });
  const tapAt = (code: Code, pc: number): Tap => {
    const placed = condition.at(code, pc);
    const hasBoxes = placed.isBoxed.includes(true);
    const see = (depth: number, ...values: Value[]): boolean => {
      const { tick } = machine;
      if (tick < firstTick || (tally === undefined && tick > latest)) return false;
      calls.open({ tick, depth, placed, values: hasBoxes ? frozen(values, placed.isBoxed) : values });
      return calls.count > LIMITS.callsAwaitingResult;
    };
    return { pc, operands: placed.operands, see };
  };
  const probe: Probe = {
    needsDepth: true,
    tapsIn: (code) => (code.isLibrary ? [] : sitesIn(code).map((pc) => tapAt(code, pc))),
  };
  const goal: Goal = {
    probes: [probe],
    begins: () => void condition.refresh(),
    atInstruction() {
      decide();
      return calls.count > LIMITS.callsAwaitingResult ? TOO_MANY : isEnough() ? ENOUGH : undefined;
    },
  };
  if ((await execution.scan([calls, goal], Math.max(firstTick, stretch.fromTick), stretch.until)) === TOO_MANY) {
    const most = LIMITS.callsAwaitingResult.toLocaleString('en-US');
    throw new Error(`more than ${most} calls wait for one result, as those of a long loop do; ask without result`);
  }
  decide();
  sortOut();
  return earliest.slice(skip);
}

function testWith({ placed, values }: Call, result: Value): boolean | undefined {
  if (values.length === 0) return placed.test(result);
  return values.length === 1 ? placed.test(values[0], result) : placed.test(...values, result);
}
