// For each way in which a value can have come to a place, the search for the event that brought it.

import { type Code, constantOperand, type Instruction, Op, SELF } from '../../compiler/code.ts';
import { type Global, hasItsName } from '../../compiler/scope.ts';
import { type Moment, startOfTick } from '../../history/moment.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Primitive } from '../../machine/primitive.ts';
import type { PrimitiveTap, Probe, Tap } from '../../machine/probes/probe.ts';
import { Closure, Continuation } from '../../machine/procedures.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { isSameKey, type Key } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import type { Execution } from '../motion/execution.ts';
import type { Subject } from '../motion/goal.ts';
import { windowsBefore } from '../motion/search.ts';
import { lastBefore, Notes } from '../watching/backwards.ts';
import type { Followed } from '../watching/followed.ts';
import type { FrameMark } from '../watching/frames.ts';
import { type Anchor, anchorAtMoment, isSameCode, mapAnchor, type Site } from '../watching/sightings.ts';
import { type Invocation, isCall, Lookout, type Note, type Pass, parameterCount } from './events.ts';

const MOST_SENDS = 1_000_000;

const tapsOf =
  (tapsAt: (instruction: Instruction, before: Site) => Tap | Tap[] | false) =>
  (code: Code): Tap[] =>
    code.instructions.flatMap((instruction, pc) => tapsAt(instruction, { code, pc, after: false }) || []);

/** The instruction that wrote a slot; for a parameter, the first tick of its call. */
export function slotWrite(
  execution: Execution,
  frame: FrameMark,
  slot: number,
  limit: Anchor<unknown>,
): Promise<Pass | undefined> {
  const lookout = new Lookout(execution);
  const isHere = (depth: number): boolean => frame.isAt(depth);
  const isParameter = slot < parameterCount(frame.code);
  /** A loop that hands a parameter on as it is adds nothing to its story. */
  let handsOn = false;
  const handing = ({ code, pc }: Site, callee: number): Tap => ({
    pc,
    operands: [callee],
    see(depth, called): undefined {
      if (isHere(depth)) handsOn = called instanceof Closure && called.code === code && !code.hasRest;
    },
  });
  const isNewCall = (depth: number): boolean => {
    if (!isHere(depth)) return false;
    const isNew = !handsOn;
    handsOn = false;
    return isNew;
  };
  const tapsIn = tapsOf(({ op, to, from, args, tail, target }, site) => {
    if (op === Op.Tick) return site.pc === 0 && isParameter && lookout.tap({ ...site, after: true }, [], isNewCall);
    if (op === Op.Repeat) {
      const source: number | undefined = slot < to ? undefined : args[slot - to];
      if (target === 0) return (source ?? slot) === slot && handing(site, SELF);
      return source !== undefined && source !== slot && lookout.tap(site, [], isHere);
    }
    return [
      ...(op === Op.Call && tail && args[slot] === slot ? [handing(site, from)] : []),
      ...(to === slot ? [lookout.tap({ ...site, after: op === Op.Call || op === Op.CallGlobal }, [], isHere)] : []),
    ];
  });
  const probe: Probe = { needsDepth: true, tapsIn: (code) => (isSameCode(code, frame.code) ? tapsIn(code) : []) };
  return lookout.lastBefore(limit, probe, lookout.notes.inFrame(execution, frame)) as Promise<Pass | undefined>;
}

/** The last thing that a thread did which can give a call its result: a return, a primitive or a continuation's call. */
export function producer(
  execution: Execution,
  threadId: number,
  limit: Anchor<unknown>,
): Promise<Pass | Invocation | undefined> {
  const lookout = new Lookout(execution);
  const isOwn = (): boolean => execution.machine.thread.id === threadId;
  const jumps = (_: number, callee: Value): boolean => callee instanceof Continuation && isOwn();
  return lookout.lastBefore(limit, {
    tapsIn: tapsOf(({ op, from }, site) =>
      op === Op.Return ? lookout.tap(site, [], isOwn) : op === Op.Call && lookout.tap(site, [from], jumps),
    ),
    tapOn: (primitive) => lookout.tapOn(primitive, isOwn),
  });
}

/** The last call that a thread made. A primitive may have made it, unless it must be an instruction. */
export function lastCall(
  execution: Execution,
  threadId: number,
  limit: Anchor<unknown>,
  isInstruction: boolean,
): Promise<Pass | Invocation | undefined> {
  const lookout = new Lookout(execution);
  const isOwn = (): boolean => execution.machine.thread.id === threadId;
  return lookout.lastBefore(limit, {
    tapsIn: tapsOf((each, site) => (isCall(each) || each.op === Op.Repeat) && lookout.tap(site, [], isOwn)),
    // Translated code makes a forwarded call without the primitive.
    tapOn: isInstruction
      ? undefined
      : (primitive) => (primitive.forwards ? undefined : lookout.tapOn(primitive, isOwn)),
  });
}

/** The call of the user's that a frame of the library works for. */
export async function userCall(
  execution: Execution,
  frame: FrameMark,
  limit: Anchor<unknown>,
): Promise<Pass | undefined> {
  const lookout = new Lookout(execution);
  const { notes } = lookout;
  let open: { readonly note: Note; readonly depth: number }[] = [];
  /** Calls this deep have ended by the time of what has been searched. */
  let [bound, lowest] = [frame.depth, frame.depth];
  /** A replay runs on to the end of the limit's tick. */
  let isPastLimit = false;
  const take = (note: Note, depth: number): void => {
    if (isPastLimit || !notes.takes(note.tick)) return;
    lowest = Math.min(lowest, depth);
    while (open.length > 0 && open[open.length - 1].depth >= depth) open.pop();
    if ('code' in note && !note.code.isLibrary) open.push({ note, depth });
    notes.last = open.at(-1)?.note;
  };
  const isBelow = (depth: number): boolean => depth < bound && frame.stack.isRunning;
  const tapsIn = tapsOf((each, site) => isCall(each) && lookout.tap(site, [], isBelow, take));
  const goesOn = (): boolean => {
    [open, bound, isPastLimit] = [[], lowest, false];
    return bound > 1;
  };
  const goal = { subjects: frame.stack.subjects };
  const noticed = mapAnchor(limit, () => {
    isPastLimit = true;
  });
  return (await lookout.lastBefore(noticed, { needsDepth: true, tapsIn }, goal, goesOn)) as Pass | undefined;
}

const isGlobalStore = ({ op }: Instruction): boolean => op === Op.SetGlobal || op === Op.Define;

/** A store in the global of that name, the program's own or a guest's. */
export function globalWrite(
  execution: Execution,
  name: string,
  guest: string | undefined,
  limit: Anchor<unknown>,
): Promise<Pass | undefined> {
  const lookout = new Lookout(execution);
  const tapsIn = tapsOf((each, site) => {
    const global = isGlobalStore(each) ? (site.code.constants[each.target] as Global) : undefined;
    const isIt = (): boolean => global?.environment === execution.machine.state.environmentOf(guest);
    return global?.symbol.name === name && hasItsName(global) && lookout.tap(site, [], isIt);
  });
  return lookout.lastBefore(limit, { tapsIn }) as Promise<Pass | undefined>;
}

/** A store in a variable, or a primitive that may have written the part. There is none before the holder is made. */
export function partWrite(
  execution: Execution,
  holder: Followed,
  key: Key,
  limit: Anchor<unknown>,
): Promise<Pass | Invocation | undefined> {
  const lookout = new Lookout(execution);
  const isIt = (_: number, variable: Value): boolean => variable === holder.current;
  const tapsIn = tapsOf((each, site) => {
    if (key !== 'value') return false;
    if (each.op === Op.SetCell) return lookout.tap(site, [each.from], isIt);
    return isGlobalStore(each) && lookout.tap(site, [constantOperand(each.target)], isIt);
  });
  const tapOn = (primitive: Primitive): PrimitiveTap | undefined => {
    const { access, flow } = primitive;
    if (flow?.stores !== undefined) {
      return lookout.tapOn(primitive, (...args) => {
        const part = flow.part?.(execution.machine, args);
        return part !== undefined && part.holder === holder.current && part.key === key;
      });
    }
    if (access?.kind !== 'write' && access?.kind !== 'move') return undefined;
    return lookout.tapOn(primitive, (...args) => {
      const { current } = holder;
      if (current === undefined || access.holder(...args) !== current) return false;
      return access.key === undefined || isSameKey(current, access.key(...args), key);
    });
  };
  const goesOn = (tick: number): boolean => typeof holder.birth !== 'object' || holder.birth.at.tick < tick;
  return lookout.lastBefore(limit, { tapsIn, tapOn }, { subjects: [holder] }, goesOn);
}

/** The last call of a primitive for which this held. */
export function lastInvocation(
  execution: Execution,
  holds: (machine: Machine, primitive: Primitive, args: Value[]) => boolean,
  limit: Anchor<unknown>,
): Promise<Invocation | undefined> {
  const lookout = new Lookout(execution);
  const tapOn = (primitive: Primitive): PrimitiveTap | undefined =>
    primitive.takesMachine
      ? lookout.tapOn(primitive, (...args) => holds(execution.machine, primitive, args))
      : undefined;
  return lookout.lastBefore(limit, { tapOn }) as Promise<Invocation | undefined>;
}

/** The last error that a thread raised. */
export async function lastRaise(
  execution: Execution,
  threadId: number,
  limit: Anchor<unknown>,
): Promise<Anchor<Value | undefined> | undefined> {
  const notes = new Notes<Moment>();
  const atEvent = ({ id, event }: Thread): undefined => {
    if (id === threadId && event !== 'change') notes.note(execution.moment);
  };
  const moment = await lastBefore(execution, limit, [{ atEvent }], notes);
  return moment && anchorAtMoment(execution, moment, () => execution.machine.thread.incoming);
}

/** Knows the sends to one channel. */
export interface Sends {
  readonly subjects: readonly Subject[];
  maySend(primitive: Primitive): boolean;
  isToChannel(primitive: Primitive, args: Value[]): boolean;
  /** A send counts only once it has reached this operation, if there is one. */
  readonly operation?: string;
}

/** The send whose value a receive took, when so many values were waiting; less than one if it had to wait. */
export async function matchingSend(
  execution: Execution,
  channel: Sends,
  receive: Invocation,
  backlog: number,
  delivery: Anchor<unknown>,
): Promise<Invocation | undefined> {
  for (const start of windowsBefore(execution, startOfTick(receive.tick))) {
    const lookout = new Lookout(execution);
    const sends: Note[] = [];
    let wanted: number | undefined;
    const take = (note: Note): void => {
      if (note.tick >= start && sends.push(note) > 2 * MOST_SENDS && wanted === undefined) sends.splice(0, MOST_SENDS);
    };
    let begun: Note | undefined;
    const begin = (note: Note): void => {
      if (channel.operation === undefined) take(note);
      else begun = note;
    };
    const tapOn = (primitive: Primitive): PrimitiveTap | undefined => {
      if (!channel.maySend(primitive)) return undefined;
      const accepts = (...args: Value[]): boolean => {
        begun = undefined;
        return channel.isToChannel(primitive, args);
      };
      return lookout.tapOn(primitive, accepts, begin);
    };
    const reached = (operation: string): void => {
      if (begun !== undefined && operation === channel.operation) take(begun);
    };
    const received = receive.probe(() => {
      wanted = sends.length - backlog;
    });
    const goal = { probes: [received, { tapOn, reached }], subjects: channel.subjects };
    const note = await delivery.reach([goal], start, (): Note | undefined => sends[wanted ?? -1]);
    if (note !== undefined) return lookout.eventOf(note) as Invocation;
  }
  return undefined;
}
