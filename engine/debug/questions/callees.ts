// The calls that one call makes, or with which a thread's stacks begin: `callees`, and each level of the tree of calls.

import type { Code } from '../../compiler/code.ts';
import { startOfTick } from '../../history/moment.ts';
import type { Frame } from '../../machine/procedures.ts';
import type { Halt } from '../motion/goal.ts';
import type { CallParent } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { entryOf, isWrittenFunction } from '../stops/sites.ts';
import { findChainStart, findEntry } from '../watching/backwards.ts';
import { anchorAtPresent, markSelected } from '../watching/frames.ts';
import { Passings } from '../watching/occurrences.ts';
import { type OpenCall, OpenCalls } from '../watching/open-calls.ts';
import { isSameCode } from '../watching/sightings.ts';
import { callText, endingText } from './calls.ts';
import type { Page, Row, RowSource } from './page.ts';

interface Call extends OpenCall {
  readonly row?: Row;
  readonly code?: Code;
}

const entriesOf = (run: Run): Passings => {
  const entries = new Passings(run, (code) => (isWrittenFunction(code) ? [entryOf(code)] : []), undefined);
  entries.needsDepth = true;
  return entries;
};

export class Callees implements RowSource {
  readonly noun = ['call', 'calls'] as const;
  /** Of the parent's frame, once a search has seen it. */
  private depth = 0;
  private hasGenerators = false;

  /** In a tree, a tail call follows the call that made it, so that a loop does not nest. */
  constructor(
    private readonly run: Run,
    private readonly parent: CallParent,
    private readonly isTree: boolean,
  ) {}

  async search(page: Page): Promise<void> {
    const { run, parent, isTree } = this;
    const { machine, history } = run;
    const firstTick = 'call' in parent ? parent.call : history.firstTick;
    // A later page starts at a row, where the parent is known to be open. Other generators' stacks would not be known.
    const fromTick = this.hasGenerators ? firstTick : Math.max(firstTick, page.stretch.fromTick);
    const calls = new OpenCalls<Call>(machine, (call, ending, value) => {
      const { row, code } = call;
      if (call === own) page.isExhausted = true;
      if (row?.call === undefined || code === undefined) return page.isDone;
      row.text = row.text.replace(/…$/, () => endingText(run, code, ending, value));
      if (ending !== 'running') row.call.endTick ??= machine.tick;
      return page.close(row);
    });
    let own: Call | undefined;
    let isTail = false;
    const isChild = (depth: number, newest: Call | undefined): boolean => {
      isTail = newest !== undefined && depth <= newest.depth;
      if (newest === undefined) {
        if (!('thread' in parent) || parent.thread !== machine.thread.id) return false;
        this.hasGenerators ||= machine.thread.generator !== null;
        return true;
      }
      if (newest === own) page.isExhausted ||= isTail && isTree;
      else if (newest.row?.call !== undefined && isTail) newest.row.call.endTick = machine.tick - 1;
      else if (newest.row?.call !== undefined) newest.row.call.hasCallees = true;
      return !page.isExhausted && (newest === own || (isTail && isTree));
    };
    const entries = new Passings(
      run,
      (code) => (code.kind === 'top' || isWrittenFunction(code) ? [entryOf(code)] : []),
      undefined,
    );
    const functions = entriesOf(run);
    entries.needsDepth = true;
    entries.listener = {
      count: (depth) => {
        if (own !== undefined || !('call' in parent) || machine.tick !== fromTick) return false;
        if (fromTick === firstTick) this.depth = depth;
        own = { tick: firstTick, depth: this.depth };
        calls.open(own);
        return false;
      },
      meet: () => undefined,
    };
    functions.listener = {
      count(depth) {
        const { tick } = machine;
        const { newest } = calls;
        if (tick < fromTick || (newest === own && tick === own?.tick)) return false;
        if (!isChild(depth, newest)) return page.isExhausted && page.isDone;
        if (page.count(tick)) return true;
        if (!isTail || newest === own || newest?.row !== undefined) calls.open({ tick, depth });
        return false;
      },
      meet() {
        if (page.isExhausted) return undefined;
        const { depth, closure } = machine.thread.frame as Frame;
        const row = Object.assign(page.open(`${callText(run)} …`), {
          call: { isTail, hasCallees: false, endTick: undefined },
        });
        calls.open({ tick: machine.tick, depth, row, code: closure.code });
        return undefined;
      },
    };
    await page.scan([calls, ...('call' in parent ? [entries] : []), functions], fromTick).finally(() => calls.finish());
  }
}

const beforeHistory = (): Error => new Error('the selected call began before the start of history');

/** The selected call; the thread, for its top level. */
async function selectedCall(run: Run): Promise<CallParent> {
  const frame = markSelected(run);
  if (frame.code.isLibrary) throw new Error("the selected frame is the library's; select one of the program's");
  // Each statement at top level has a frame of its own, and the stack shows them as one.
  const caller = run.activationAt({ ...run.selection, frame: run.selection.frame + 1 });
  if (frame.code.kind === 'top' && caller === undefined) return { thread: frame.stack.threadId };
  const call = await findEntry(run.execution, frame, anchorAtPresent(run));
  if (call === undefined) throw beforeHistory();
  return { call };
}

export async function calleesOfSelected(run: Run): Promise<RowSource> {
  const hasNoFrame = run.activation === undefined && run.selection.kind === 'thread';
  return new Callees(run, hasNoFrame ? { thread: run.selection.id } : await selectedCall(run), false);
}

/** Undefined for the top level, which starts with the program. */
export async function goToStartOfSelected(run: Run): Promise<Halt | undefined> {
  const { execution, machine } = run;
  const frame = markSelected(run);
  const parent = await selectedCall(run);
  if (!('call' in parent)) return undefined;
  const entry = new Passings(run, (code) => (isSameCode(code, frame.code) ? [entryOf(code)] : []), undefined);
  entry.listener = {
    count: () => machine.tick === parent.call,
    meet: () => ({ reason: 'goto', message: `the start of ${frame.code.name ?? 'the call'}` }),
  };
  const halt = await execution.scan([entry], parent.call, execution.within(startOfTick(parent.call + 1)));
  if (halt === undefined) throw beforeHistory();
  return halt;
}

/** The calls that led to the selected one by tail calls, whose frames it has taken the place of. */
export async function droppedBeforeSelected(run: Run): Promise<RowSource> {
  const { execution, machine } = run;
  const frame = markSelected(run);
  const present = anchorAtPresent(run);
  const lastTick = await findEntry(execution, frame, present);
  if (lastTick === undefined) throw beforeHistory();
  const firstTick = ((await findChainStart(execution, frame, present)) ?? 0) + 1;
  const entries = entriesOf(run);
  entries.subjects = frame.stack.subjects;
  return {
    noun: ['dropped frame', 'dropped frames'],
    search(page) {
      entries.listener = {
        count(depth) {
          page.isExhausted ||= machine.tick >= lastTick;
          return page.isExhausted || (machine.tick >= firstTick && frame.isAt(depth) && page.count(machine.tick));
        },
        meet: () => void (page.isExhausted || page.add(callText(run))),
      };
      return page.scan([entries], Math.max(firstTick, page.stretch.fromTick));
    },
  };
}

/** Goes to the start of the call that a row of the tree has as its tick. */
export async function goToCall(run: Run, tick: number): Promise<Halt> {
  const { execution, machine } = run;
  const entries = entriesOf(run);
  entries.listener = { count: () => machine.tick === tick, meet: () => ({ reason: 'goto', message: callText(run) }) };
  const halt = await execution.scan([entries], tick, execution.within(startOfTick(tick + 1)));
  if (halt === undefined) throw new Error(`no call begins at tick ${tick}`);
  return halt;
}
