// `bisect`: halves history to a statement before which an expression was not yet as it is now.

import { type Code, Op } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import { compareMoments, type Moment, startOfTick } from '../../history/moment.ts';
import { activationsOf } from '../../machine/control/stack.ts';
import { Closure, type Frame } from '../../machine/procedures.ts';
import { Cell, type Value } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import { environmentFor, globalNamed, type Local, localsOf } from '../evaluation/variables.ts';
import type { Goal, Halt, Subject } from '../motion/goal.ts';
import { goToLast } from '../motion/search.ts';
import type { Run } from '../run.ts';
import { findChainStart } from '../watching/backwards.ts';
import { Expression, type Looked, namesIn } from '../watching/expression.ts';
import { Followed, Unfollowable } from '../watching/followed.ts';
import { anchorAtPresent, markSelected, StackMark } from '../watching/frames.ts';
import { Passings } from '../watching/occurrences.ts';
import { isData } from '../watching/paths.ts';
import { anchorAtMoment } from '../watching/sightings.ts';

/** The expression with the selected frame's variables, at any moment from `firstTick` on. */
interface Gauge {
  readonly firstTick: number;
  readonly subjects: readonly Subject[];
  /** Undefined where its variables do not exist. It is given the values of the modules' globals. */
  look(globals: (Value | undefined)[]): Looked | undefined;
}

interface Point {
  readonly moment: Moment;
  /** The generator that is running, or else the thread. */
  readonly stack: object;
}

interface Search {
  readonly run: Run;
  readonly expression: Expression;
  readonly globals: ReadonlyMap<string, Followed>;
  readonly present: Moment;
  /** What the expression is at present. */
  readonly isTrue: boolean;
}

interface Change {
  readonly before: Point;
  readonly after: Point;
  /** All that has changed is that its variables have come to exist. */
  readonly wasAbsent: boolean;
}

const FOUND: Halt = { reason: 'goto', message: '' };

/** If it throws, the machine may be anywhere in the past. */
export async function goToCause(run: Run, text: string): Promise<Halt> {
  const { execution, activation, machine } = run;
  const present = execution.moment;
  const now = new Expression(run, text).look(activation);
  if ('error' in now) throw new Error(now.error);
  const names = namesIn(languageFor(machine, activation), text);
  const used = localsOf(activation).filter(({ named }) => names.has(named.name));
  for (const { named } of used) names.delete(named.name);
  const globals = moduleGlobals(run, names);
  const expression = new Expression(run, text, [...globals.keys()]);
  const search: Search = { run, expression, globals, present, isTrue: now.isTrue };
  const own = used.filter(({ isCaptured }) => !isCaptured);
  // An object may have been so before the call that has it now.
  const byIdentity = own.every(({ value }) => isData(value) && !(value instanceof Closure)) && outside(run, expression);
  let change = own.length === 0 ? undefined : await halve(search, await inFrame(run, expression, used));
  if (byIdentity && change?.wasAbsent !== false) {
    try {
      change = (await halve(search, byIdentity)) ?? change;
    } catch (error) {
      if (change === undefined || !(error instanceof Unfollowable)) throw error;
    }
  }
  if (change === undefined) throw new Error(`${text} has been ${now.isTrue} since the start of history`);
  const { before, after } = change;
  const halt: Halt = { reason: 'goto', message: `this statement makes ${text} ${now.isTrue}` };
  const depth = before.stack === after.stack && after.moment.depth > 0 ? after.moment.depth : Infinity;
  await execution.seek(before.moment);
  const stack = StackMark.running(execution, anchorAtPresent(run));
  const found = await goToStatement(run, stack, Math.min(depth, before.moment.depth), after.moment, halt);
  if (found === undefined) throw new Error(`${text} was made ${now.isTrue} before the first statement in history`);
  return found;
}

/** Undefined if it has been so all along. */
async function halve({ run, expression, globals, present, isTrue }: Search, gauge: Gauge): Promise<Change | undefined> {
  let wasAbsent = false;
  const isSo = (): boolean => {
    expression.refresh();
    const values = [...globals.values()].map(({ current }) => (current as Global | undefined)?.value);
    const looked = values.includes(undefined) ? undefined : gauge.look(values);
    if (expression.isCutOff) throw new Error(`${expression.text} takes too long to be evaluated again and again`);
    if (looked !== undefined && 'isTrue' in looked && looked.isTrue === isTrue) return true;
    wasAbsent = looked === undefined;
    return false;
  };
  const following: Goal = { subjects: [...gauge.subjects, ...globals.values()] };
  const isSoAt = async (tick: number): Promise<boolean> => {
    await run.execution.seek(startOfTick(tick), [following]);
    return isSo();
  };
  let [low, high] = [gauge.firstTick, present.tick + 1];
  if (low >= high || (await isSoAt(low))) return undefined;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (await isSoAt(middle)) high = middle;
    else low = middle;
  }
  const [before, after] = await stepToChange(run, following, low, present, isSo);
  return { before, after, wasAbsent };
}

/** Those of the names that stand for a module's globals, which a replay from before its import makes anew. */
function moduleGlobals(run: Run, names: Iterable<string>): Map<string, Followed> {
  const { execution, machine, selection } = run;
  const globals = new Map<string, Followed>();
  for (const name of names) {
    const find = (): Global | undefined => globalNamed(environmentFor(machine, run.activationAt(selection)), name);
    const global = find();
    if (!global?.defined || global.environment.library !== undefined) continue;
    if (machine.state.realmWith(global.environment) !== undefined) continue;
    globals.set(name, new Followed(execution, global, anchorAtMoment(execution, execution.moment, find), name));
  }
  return globals;
}

/** The last instruction at which it is not so, from that tick on, and the next. */
async function stepToChange(
  run: Run,
  following: Goal,
  tick: number,
  present: Moment,
  isSo: () => boolean,
): Promise<[Point, Point]> {
  const { execution, machine } = run;
  const here = (): Point => ({ moment: execution.moment, stack: machine.thread.generator ?? machine.thread });
  await execution.seek(startOfTick(tick), [following]);
  let before = here();
  const atInstruction = (): Halt | undefined => {
    if (isSo()) return FOUND;
    before = here();
    return undefined;
  };
  if (compareMoments(before.moment, present) < 0)
    await execution.run([following, { watchDepth: Infinity, atInstruction }], present);
  return [before, here()];
}

function goToStatement(
  run: Run,
  stack: StackMark,
  depth: number,
  before: Moment,
  halt: Halt,
): Promise<Halt | undefined> {
  const { execution } = run;
  const sitesIn = ({ instructions }: Code): number[] =>
    instructions.flatMap(({ op }, pc) => (op === Op.Statement ? [pc] : []));
  const statements = new Passings(run, sitesIn, undefined);
  statements.needsDepth = true;
  statements.subjects = stack.subjects;
  statements.listener = {
    count: (at, pc) => at <= depth && stack.isRunning && execution.wantsStop(at, pc),
    meet: () => halt,
  };
  return goToLast(execution, [statements], before, halt);
}

/** For an expression of globals, of variables that a function closes over, and of objects, which outlive its calls. */
function outside(run: Run, expression: Expression): Gauge {
  const { execution, machine, selection, activation, history } = run;
  const [frame] = activation ?? [];
  const operands = frame === undefined ? [] : expression.at(frame.closure.code, frame.pc).operands;
  const isProgram = environmentFor(machine, activation) === machine.state.program.environment;
  if (frame === undefined || (operands.length === 0 && isProgram))
    return { firstTick: history.firstTick, subjects: [], look: (globals) => expression.look(undefined, () => globals) };
  const present = execution.moment;
  const held = operands.map((operand) => {
    const value = frame.read(operand);
    const again = anchorAtMoment(execution, present, () => run.activationAt(selection)?.[0].read(operand) as object);
    return isData(value) ? new Followed(execution, value, again, `a variable of ${expression.text}`) : value;
  });
  const { code } = frame.closure;
  const { pc } = frame;
  return {
    firstTick: history.firstTick,
    subjects: held.filter((each) => each instanceof Followed),
    look(globals) {
      const values = held.map((each) => (each instanceof Followed ? (each.current as Value | undefined) : each));
      const { isBoxed, look } = expression.at(code, pc);
      // One that has not been made is an error only if the expression comes to use it.
      const made = values.map((value, at) => (value === undefined && isBoxed[at] ? new Cell(undefined) : value));
      return look([...made, ...globals]);
    },
  };
}

/** For one of the selected call's own variables. The calls that it replaced by tail calls count as the same. */
async function inFrame(run: Run, expression: Expression, used: readonly Local[]): Promise<Gauge> {
  const mark = markSelected(run);
  const start = mark.code.kind === 'top' ? undefined : await findChainStart(run.execution, mark, anchorAtPresent(run));
  const look: Gauge['look'] = (globals) => {
    const frame = mark.find();
    if (frame === undefined || (start !== undefined && run.machine.tick <= start)) return undefined;
    for (const activation of activationsOf({ frame: mark.stack.newest, generator: null })) {
      if (!activation.includes(frame as Frame)) continue;
      const visible = localsOf(activation);
      const isVisible = ({ lexical, named }: Local): boolean =>
        visible.some((each) => each.named.name === named.name && each.lexical?.place === lexical?.place);
      return used.every(isVisible) ? expression.look(activation, () => globals) : undefined;
    }
    return undefined;
  };
  return { firstTick: start ?? run.history.firstTick, subjects: mark.stack.subjects, look };
}
