// `eqv?` and `equal?`. The second keeps its own stack and ends on cycles: it alternates a long stretch of plain
// comparison with a short one that remembers which objects it has assumed equal, so acyclic data pays little.

import { allowPauseAtTimes } from './long-work.ts';
import { RecordValue } from './records.ts';
import { Str } from './str.ts';
import { Complex, Flonum, Pair, Ratio, type Structured, Sym, type Value } from './value.ts';

/** A collection that `equal?` compares without regard to order. */
export interface Unordered {
  keys(): Iterable<Value>;
  /** The parts of the two that must be equal, in alternation; `undefined` when they already differ. */
  alignWith(other: this): Value[] | undefined;
}

const SMALL_DATA = 200;
const DIFFERENT = -1;
const TOO_LARGE = -2;
const PLAIN_STRETCH = 1000;
const CAREFUL_STRETCH = 40;

export function isStructured(value: object): value is Structured {
  return (value as Partial<Structured>).equalParts !== undefined;
}

export function isUnordered(value: object): value is Unordered {
  return (value as Partial<Unordered>).alignWith !== undefined;
}

export function isEqv(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a instanceof Flonum) return b instanceof Flonum && Object.is(a.value, b.value);
  if (a instanceof Ratio) return b instanceof Ratio && a.numerator === b.numerator && a.denominator === b.denominator;
  return a instanceof Complex && b instanceof Complex && isEqv(a.real, b.real) && isEqv(a.imaginary, b.imaginary);
}

export function isEqual(a: Value, b: Value): boolean {
  const left = compareSmall(a, b, SMALL_DATA);
  return left === TOO_LARGE ? compareDeeply(a, b) : left !== DIFFERENT;
}

/** Most comparisons end within a few pairs, and need no stack of their own. Gives what is left of `credit`. */
function compareSmall(first: Value, second: Value, credit: number): number {
  let a = first;
  let b = second;
  let left = credit;
  while (a !== b) {
    if (typeof a !== 'object' || typeof b !== 'object') return DIFFERENT;
    if (!(a instanceof Pair)) {
      const verdict = compareShallowly(a, b);
      return verdict === undefined ? TOO_LARGE : verdict ? left : DIFFERENT;
    }
    if (!(b instanceof Pair)) return DIFFERENT;
    if (left-- === 0) return TOO_LARGE;
    if (a.car !== b.car) {
      left = typeof a.car === 'object' ? compareSmall(a.car, b.car, left) : DIFFERENT;
      if (left < 0) return left;
    }
    a = a.cdr;
    b = b.cdr;
  }
  return left;
}

/** `undefined` means that the two are of one class and their parts decide. */
function compareShallowly(a: Value, b: Value): boolean | undefined {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null || a instanceof Sym) return false;
  if (a instanceof Pair) return b instanceof Pair ? undefined : false;
  if (a instanceof Str) return b instanceof Str && a.equals(b);
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length ? undefined : false;
  if (a instanceof Uint8Array) return b instanceof Uint8Array && Buffer.compare(a, b) === 0;
  if (a instanceof RecordValue) return b instanceof RecordValue && a.type === b.type ? undefined : false;
  if (isStructured(a) || isUnordered(a)) return a.constructor === b.constructor ? undefined : false;
  return isEqv(a, b);
}

function compareDeeply(first: Value, second: Value): boolean {
  const pending: Value[] = [first, second];
  let assumed: Map<object, object> | undefined;
  let credit = PLAIN_STRETCH;
  while (pending.length > 0) {
    allowPauseAtTimes();
    const b = pending.pop() as object;
    const a = pending.pop() as object;
    if (--credit < 0) {
      assumed ??= new Map();
      if (!unite(assumed, a, b)) {
        credit = 0;
        continue;
      }
      if (credit < -CAREFUL_STRETCH) credit = PLAIN_STRETCH;
    }
    if (!queueParts(pending, a, b)) return false;
  }
  return true;
}

/** The queueing functions give false on finding a difference. */
function queue(pending: Value[], a: Value, b: Value): boolean {
  const verdict = compareShallowly(a, b);
  if (verdict === undefined) pending.push(a, b);
  return verdict !== false;
}

function queueParts(pending: Value[], a: object, b: object): boolean {
  if (a instanceof Pair) return queue(pending, a.cdr, (b as Pair).cdr) && queue(pending, a.car, (b as Pair).car);
  if (isUnordered(a)) {
    const aligned = a.alignWith(b as Unordered);
    if (aligned === undefined) return false;
    for (let at = 0; at < aligned.length; at += 2) if (!queue(pending, aligned[at], aligned[at + 1])) return false;
    return true;
  }
  const left = orderedParts(a);
  const right = orderedParts(b);
  if (left === undefined || right === undefined || left.length !== right.length) return false;
  for (let at = left.length - 1; at >= 0; at--) if (!queue(pending, left[at], right[at])) return false;
  return true;
}

/** What `equal?` compares in a vector, a record or a structured object. */
export function orderedParts(value: object): Value[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof RecordValue) return value.fields as Value[];
  return isStructured(value) ? value.equalParts() : undefined;
}

/** Joins two classes of a union-find forest; false if they were one already. */
function unite(parents: Map<object, object>, a: object, b: object): boolean {
  const rootOfA = rootOf(parents, a);
  const rootOfB = rootOf(parents, b);
  if (rootOfA !== rootOfB) parents.set(rootOfA, rootOfB);
  return rootOfA !== rootOfB;
}

function rootOf(parents: Map<object, object>, member: object): object {
  let node = member;
  for (let parent = parents.get(node); parent !== undefined; parent = parents.get(node)) {
    const grandparent = parents.get(parent) ?? parent;
    parents.set(node, grandparent);
    node = grandparent;
  }
  return node;
}
