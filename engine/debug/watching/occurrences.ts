// Something that happens again and again in a run: a line is reached, a function is called, a place changes.
// Breakpoints and questions listen to the same occurrences, so they cannot disagree. The condition is tested and the
// occurrence counted in a tap; the stack unwinds only for one that the listener wants to meet.

import { Code } from '../../compiler/code.ts';
import { positionOf } from '../../compiler/debug-info.ts';
import type { Probe, Tap } from '../../machine/probes/probe.ts';
import type { Sieve } from '../../machine/probes/sieve.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Value } from '../../values/value.ts';
import type { Goal, Halt, Subject } from '../motion/goal.ts';
import type { Run } from '../run.ts';
import type { Expression, Looked } from './expression.ts';

export interface Listener {
  readonly counter?: Counter;
  /** It has happened at this depth and position in the present tick. True asks for `meet`. */
  count(depth: number, pc: number, failure?: string): boolean;
  /** The machine stands at the occurrence. `failure` is the error of a condition that could not be evaluated. */
  meet(failure: string | undefined): Halt | undefined;
}

/** While its `count` is below `quietUntil`, an occurrence only adds one to that, and the listener need not be told. */
export interface Counter {
  count: number;
  readonly quietUntil: number;
}

const DEAF: Listener = { count: () => false, meet: () => undefined };

export abstract class Occurrences implements Goal {
  listener: Listener = DEAF;
  subjects: Subject[] = [];
  /** Whether the listener uses the depth. */
  needsDepth = false;
  private probe: Probe | undefined = undefined;
  /** What a tap has left for `atInstruction`. */
  private pending: 'holds' | 'unsure' | undefined = undefined;
  private leaps = -1;

  constructor(
    protected readonly run: Run,
    protected readonly condition: Expression | undefined,
  ) {}

  get probes(): Probe[] {
    const owner = this;
    this.probe ??= {
      get needsDepth() {
        return owner.needsDepth;
      },
      tapsIn: (code) => this.tapsIn(code),
      tapOn: this.tapOn?.bind(this),
    };
    return [this.probe];
  }

  begins(): void {
    if (this.condition?.refresh()) this.probe = undefined;
    if (this.leaps !== this.run.execution.leaps) this.forget();
    this.leaps = this.run.execution.leaps;
  }

  atInstruction(): Halt | undefined {
    const { pending } = this;
    this.pending = undefined;
    return pending === undefined ? undefined : pending === 'holds' ? this.listener.meet(undefined) : this.decide();
  }

  watchesChange(_changed: object): boolean {
    return false;
  }

  atEvent(_thread: Thread): Halt | undefined {
    return undefined;
  }

  /** An expression's value at the occurrence that is being met. */
  look(expression: Expression): Looked {
    return expression.look(this.run.newestActivation, () => this.extras());
  }

  protected abstract tapsIn(code: Code): Tap[];

  protected tapOn?: Probe['tapOn'];

  /** The values of the names that the expressions have besides the program's. */
  protected extras(): (Value | undefined)[] {
    return [];
  }

  /** The machine has not come here by running on. */
  protected forget(): void {
    this.pending = undefined;
  }

  /** For a tap, which returns what this does. `holds` is undefined if the condition has to be looked at slowly. */
  protected happens(depth: number, pc: number, holds: boolean | undefined): boolean {
    if (holds === false || (holds === true && !this.listener.count(depth, pc))) return false;
    this.pending = holds ? 'holds' : 'unsure';
    return true;
  }

  /** For an occurrence that the machine stands at. */
  protected decide(): Halt | undefined {
    const looked = this.condition && this.look(this.condition);
    const failure = looked !== undefined && 'error' in looked ? looked.error : undefined;
    if (looked !== undefined && 'isTrue' in looked && !looked.isTrue) return undefined;
    const { depth, pc } = this.run.execution.moment;
    return this.listener.count(depth, pc, failure) ? this.listener.meet(failure) : undefined;
  }
}

/** Each pass of the instructions that `sitesIn` chooses. */
export class Passings extends Occurrences {
  constructor(
    run: Run,
    private readonly sitesIn: (code: Code) => readonly number[],
    condition: Expression | undefined,
  ) {
    super(run, condition);
  }

  protected tapsIn(code: Code): Tap[] {
    if (code.isLibrary) return [];
    return this.sitesWithNames(code).map((pc): Tap => {
      const position = positionOf(code, pc);
      if (this.condition === undefined)
        return { pc, operands: [], sieve: this.counting, see: (depth) => this.happens(depth, position, true) };
      const { operands, test, sieve } = this.condition.at(code, pc);
      return { pc, operands, sieve, see: (depth, ...values) => this.happens(depth, position, test(...values)) };
    });
  }

  private readonly counting: Sieve = ({ references, skip }) =>
    `if ((r = ${references.to(this)}.listener.counter) !== undefined && r.count < r.quietUntil) { r.count++; ${skip} }`;

  /** A condition that names a variable of a loop or a function on the line is meant for where that is in scope. */
  private sitesWithNames(code: Code): readonly number[] {
    const { condition } = this;
    const sites = this.sitesIn(code);
    if (condition === undefined || sites.length === 0) return sites;
    const countsIn = (each: Code): number[] => [
      ...this.sitesIn(each).map((pc) => condition.countLocalsAt(each, pc)),
      ...each.constants.flatMap((inner) => (inner instanceof Code ? countsIn(inner) : [])),
    ];
    const most = Math.max(...countsIn(code));
    return sites.filter((pc) => condition.countLocalsAt(code, pc) === most);
  }
}
