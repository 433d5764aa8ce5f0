// A debugged closure also holds the enclosing variables that it does not mention. In a tail loop that passes closures
// on, each would so keep all those before it. But a closure that only such variables lead to can never run, so nobody
// will ask what it could see: cutting its own extra variables ends every chain at its second link.

import { Code } from '../compiler/code.ts';
import { clock } from '../host/clock.ts';
import { settledBytes } from '../host/heap.ts';
import type { Machine } from '../machine/machine.ts';
import { Closure } from '../machine/procedures.ts';
import { Cell, type Value } from '../values/value.ts';
import { Seen, walk } from '../values/walker.ts';
import { canChange, OutOfTime } from './snapshot.ts';

/** The shares of the running time for looking for chains, and for cutting them while the program keeps making them. */
const LOOKING_SHARE = 0.03;
const CUTTING_SHARE = 0.25;
/** In milliseconds. */
const LEAST_ALLOWANCE = 5;
const LEAST_WAIT = 0.5;
/** Nothing is looked for before the heap has grown by this much. */
const LEAST_GROWTH = 16 * 2 ** 20;
const OBJECTS_PER_LOOK = 1024;

export class Pruner {
  /** Running time since the last try. */
  private waited = 0;
  private wait = 0;
  private leastSettled = Infinity;
  private hasCut = false;

  constructor(private readonly machine: Machine) {}

  /** How long the next turn may be. A chain that is cut early dies young, which spares V8 copying it. */
  get longestTurn(): number {
    return this.hasCut ? this.wait - this.waited : Infinity;
  }

  /** The machine has run for so many milliseconds, and its stacks are in its threads. */
  ran(milliseconds: number): void {
    this.waited += milliseconds;
    if (this.waited < this.wait || !(this.hasCut || this.hasGrown())) return;
    const start = clock();
    const allowance = LEAST_ALLOWANCE + this.waited * (this.hasCut ? 2 * CUTTING_SHARE : LOOKING_SHARE);
    const cuts = prune(this.machine, start + allowance);
    const cost = clock() - start;
    // A try that a collection made late says nothing, so the next goes on at its pace.
    this.hasCut = cuts === undefined ? this.hasCut : cuts > 0;
    const share = this.hasCut ? CUTTING_SHARE : LOOKING_SHARE;
    this.wait = Math.max(LEAST_WAIT, (cuts === undefined ? 2 * cost : cost) / share);
    this.waited = 0;
    this.leastSettled = Infinity;
  }

  private hasGrown(): boolean {
    const settled = settledBytes();
    this.leastSettled = Math.min(this.leastSettled, settled);
    return settled >= this.leastSettled + LEAST_GROWTH;
  }
}

/** How many values it let go of; undefined if the deadline came first. */
export function prune(machine: Machine, deadline: number = Infinity): number | undefined {
  const seen = new Seen();
  let count = 0;
  let cuts = 0;
  const walkWithout = (roots: readonly object[], onExtra: (closure: Closure, index: number) => void): void =>
    walk(roots, seen, isEntered, (object, contents) => {
      if (++count % OBJECTS_PER_LOOK === 0 && clock() > deadline) throw new OutOfTime();
      if (object instanceof Closure && contents !== undefined) leaveOutExtras(object, contents, onExtra);
    });
  try {
    const extras = new Set<Value>();
    walkWithout([machine.state], (closure, index) => extras.add(closure.captured(index)));
    walkWithout([[...extras]], (closure, index) => {
      const cell = closure.captured(index) as Cell;
      const held = cell.value;
      if (typeof held !== 'object' || held === null || !isEntered(held) || seen.has(held)) return;
      closure.setCaptured(index, new Cell(undefined));
      cuts++;
    });
    return cuts;
  } catch (thrown) {
    if (thrown instanceof OutOfTime) return undefined;
    throw thrown;
  }
}

const isEntered = (object: object): boolean => !(object instanceof Code) && canChange(object);

/** Makes `contents`, which the walk goes on with, what the closure would hold under `run`. */
function leaveOutExtras(
  closure: Closure,
  contents: unknown[],
  onExtra: (closure: Closure, index: number) => void,
): void {
  const { captures, debug } = closure.code;
  if (debug === undefined || debug.enclosing.length === 0) return;
  contents.length = 0;
  for (let index = 0; index < captures.length; index++) contents.push(closure.captured(index));
  for (const [offset, variable] of debug.enclosing.entries()) {
    if (!debug.operands.has(variable)) onExtra(closure, captures.length + offset);
  }
}
