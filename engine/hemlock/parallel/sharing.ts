// The proof that a task may run on another core: a walk over all that it can reach, and one over all that anything
// else can. What both reach must be a channel, a task's handle, or something that does not change.

import { Code, Op } from '../../compiler/code.ts';
import { Environment, Global } from '../../compiler/scope.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure, Frame } from '../../machine/procedures.ts';
import { Thread } from '../../machine/threads/thread.ts';
import { plainFrame } from '../../serial/plain-code.ts';
import type { Source, Span } from '../../source/source.ts';
import { shapeOf } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { Cell, Flonum } from '../../values/value.ts';
import { contentsOf, Seen } from '../../values/walker.ts';
import { assignmentsIn } from '../lowering/program.ts';
import type { Assignments } from '../lowering/scope.ts';
import { declaredTypes } from '../runtime/conversions.ts';
import { isNamespace } from '../runtime/modules.ts';
import { Handle, HemlockArray, HemlockObject } from '../values/containers.ts';
import { Block } from '../values/pointers.ts';
import { emptyDeadSlots, isHeldAtHome, registersOf } from './luggage.ts';

/** Looking at an item of an array costs about this much of looking at an object. */
const ITEM_COST = 1 / 64;
/** Of an object that is only passed on the way. */
const OTHERS_COST = 1 / 2;

export type Verdict =
  /** `own` is everything that the task reaches and is not `shared`. */
  | { readonly kind: 'free'; readonly shared: Set<object>; readonly own: Iterable<object> }
  /** Unless it `isFinal`, the obstacle may go away. */
  | { readonly kind: 'bound'; readonly reason: string; readonly isFinal: boolean }
  | { readonly kind: 'large' };

/** The variable through which an object was reached. */
interface Holder {
  readonly name: string;
  readonly source: Source;
  readonly isDirect: boolean;
}

class Stop {
  constructor(readonly verdict: Verdict) {}
}

/** A file is compiled a statement at a time, so only its text can tell what it has yet to assign. */
function assignmentOf(kind: keyof Assignments, name: string, source: Source): Span | undefined {
  return source.language === 'hemlock' ? assignmentsIn(source)[kind].get(name) : undefined;
}

function bound(reason: string, isFinal: boolean): never {
  throw new Stop({ kind: 'bound', reason, isFinal });
}

const isConstant = (object: object): boolean => shapeOf(object)?.frozen === true;

/** What the program can change, if it can reach it. */
const isChangeable = (object: object): boolean =>
  object instanceof Str
    ? !object.immutable
    : [Cell, HemlockArray, HemlockObject, Block].some((type) => object instanceof type);

/** It gives up after looking at about `budget` objects, and tells how many it did. */
export function examine(machine: Machine, task: Thread, budget: number): Verdict & { cost: number } {
  const examination = new Examination(machine, task, budget);
  try {
    return { ...examination.run(), cost: examination.cost };
  } catch (thrown) {
    if (thrown instanceof Stop) return { ...thrown.verdict, cost: examination.cost };
    throw thrown;
  }
}

class Examination {
  /** In the order of a breadth-first walk. */
  private readonly reached = new Map<object, Holder | undefined>();
  /** What the task reaches, but others could through it. */
  private readonly globals: object[] = [];
  private readonly handles: object[] = [];
  /** The cells that nothing but the task's own frames can hold. */
  private readonly unexposed = new Set<unknown>();
  cost = 0;

  constructor(
    private readonly machine: Machine,
    private readonly task: Thread,
    private readonly budget: number,
  ) {}

  run(): Verdict {
    this.globals.push(declaredTypes(this.machine));
    for (const root of [...registersOf(this.task), ...this.globals]) this.reach(root, undefined);
    for (const [object, holder] of this.reached) this.lookInside(object, holder);
    // Walking everything else is the costly part, and needless if the task has nothing that could be changed.
    const shared = new Set<object>();
    this.takeShared(
      this.walk(this.globals, (object) => this.reached.has(object) && !isHeldAtHome(object)),
      shared,
    );
    const isExposed = (object: object): boolean => isChangeable(object) && !this.unexposed.has(object);
    if ([...this.reached.keys()].some(isExposed)) {
      const roots = [this.machine.state, ...this.handles, ...this.globals];
      this.takeShared(
        this.walk(roots, (object) => object !== this.task && !isConstant(object)),
        shared,
      );
    }
    return { kind: 'free', shared, own: this.reached.keys() };
  }

  private takeShared(others: Seen, shared: Set<object>): void {
    for (const [object, holder] of this.reached) {
      if (!others.has(object)) continue;
      this.checkShared(object, holder);
      this.reached.delete(object);
      shared.add(object);
    }
  }

  private spend(cost: number): void {
    this.cost += cost;
    if (this.cost > this.budget) throw new Stop({ kind: 'large' });
  }

  private reach(item: unknown, holder: Holder | undefined): void {
    if (typeof item !== 'object' || item === null || item instanceof Flonum || this.reached.has(item)) return;
    this.spend(1);
    if (!isConstant(item) && this.machine.libraries.nameOf(item) === undefined) this.reached.set(item, holder);
  }

  private lookInside(object: object, holder: Holder | undefined): void {
    if (isHeldAtHome(object)) this.handles.push(object);
    else if (object instanceof Code) this.lookInCode(object);
    else if (object instanceof Frame) this.lookInFrame(object);
    else if (object instanceof Closure) {
      const { captures, span } = object.code;
      for (const [index, { name, hidden }] of captures.entries()) {
        this.reach(object.captured(index), hidden ? holder : { name, source: span.source, isDirect: true });
      }
      for (const part of [object.code, object.others]) this.reach(part, undefined);
    } else if (object instanceof Handle && !('block' in object)) {
      bound(`it holds ${withName(`a ${object.typeName}`, holder)}`, false);
    } else if (ArrayBuffer.isView(object)) this.spend((object.byteLength * ITEM_COST) / 64);
    else if (!(object instanceof Str || object instanceof Global)) {
      const inner = holder?.isDirect && !(object instanceof Cell) ? { ...holder, isDirect: false } : holder;
      const contents = Array.isArray(object) ? object : contentsOf(object);
      this.spend(contents.length * ITEM_COST);
      for (const item of contents) this.reach(item, inner);
    }
  }

  private lookInFrame(frame: Frame): void {
    const { closure, slots, pc, parent } = frame;
    emptyDeadSlots(this.machine, frame);
    const { instructions, span, isLibrary } = closure.code;
    for (let named = instructions[pc || 1].scope; named !== undefined && !isLibrary; named = named.outer) {
      if (!named.hidden) this.reach(slots[named.operand], { name: named.name, source: span.source, isDirect: true });
    }
    if (!isLibrary && !instructions.some(({ op }) => op === Op.MakeClosure)) {
      for (const { op, to } of instructions)
        if (op === Op.NewCell && slots[to] instanceof Cell) this.unexposed.add(slots[to]);
    }
    for (const item of [closure, ...slots, parent]) this.reach(item, undefined);
  }

  private lookInCode({ constants, instructions, span: { source } }: Code): void {
    for (const { op, target, span } of instructions) {
      if (op === Op.SetGlobal)
        bound(`it assigns the global ${(constants[target] as Global).symbol.name} (${span})`, true);
    }
    for (const constant of constants) {
      if (constant instanceof Code) this.reach(constant, undefined);
      if (!(constant instanceof Global) || constant.environment.library !== undefined) continue;
      const { name } = constant.symbol;
      const assignment = assignmentOf('globals', name, source);
      if (assignment !== undefined) bound(`it reads the global ${name}, which is assigned at ${assignment}`, true);
      const value = this.machine.libraries.valueOf(constant);
      if (value === undefined) bound(`it uses ${name}, which is not defined`, false);
      this.globals.push(constant);
      this.reach(constant, undefined);
      this.reach(value, { name, source, isDirect: true });
    }
  }

  private walk(roots: readonly object[], enters: (object: object) => boolean): Seen {
    const seen = new Seen();
    const pending = [...roots];
    for (let object = pending.pop(); object !== undefined; object = pending.pop()) {
      if (!enters(object) || !seen.add(object)) continue;
      const contents = this.insidesOf(object);
      this.spend(OTHERS_COST + contents.length * ITEM_COST);
      for (const item of contents) if (typeof item === 'object' && item !== null) pending.push(item);
    }
    return seen;
  }

  /** Only what the program could yet get at. */
  private insidesOf(object: object): readonly unknown[] {
    if (Array.isArray(object)) return object;
    if (object instanceof Str) return [];
    if (object instanceof Code) return object.constants;
    if (object instanceof Environment && object.library !== undefined) return [];
    if (object instanceof Frame) return [object.closure, object.parent, ...plainFrame(this.machine, object).slots];
    if (object instanceof Thread && (object.frame !== null || object.hasEnded)) {
      return contentsOf(object).filter((item) => item !== object.thunk);
    }
    // The heap lists blocks for the report of leaks, and lends some to C.
    return shapeOf(object)?.name === 'hemlock-heap' ? [(object as { shared: unknown }).shared] : contentsOf(object);
  }

  private checkShared(object: object, holder: Holder | undefined): void {
    const share = (what: string): never => bound(`it shares ${withName(what, holder)}`, false);
    if (object instanceof HemlockArray) share('an array');
    if (object instanceof Block) share(object.kind === 'buffer' ? 'a buffer' : 'a block of memory');
    if (object instanceof HemlockObject) {
      const isEnum = declaredTypes(this.machine).get(object.typeName ?? '') === null;
      if (!isEnum && !isNamespace(this.machine, object)) share('an object');
    }
    if (!(object instanceof Cell)) return;
    if (!holder?.isDirect) share('a variable');
    const { name, source } = holder as Holder;
    const assignment = assignmentOf('locals', name, source);
    if (assignment !== undefined) bound(`it shares the variable ${name}, which is assigned at ${assignment}`, false);
    if (object.value === undefined) bound(`it uses ${name}, which is not defined`, false);
  }
}

function withName(what: string, holder: Holder | undefined): string {
  return holder === undefined ? what : `${what}, through ${holder.name}`;
}
