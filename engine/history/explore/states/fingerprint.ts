// A 53-bit hash of all that decides a program's future. It is the same for two runs that have come to the same state by
// different schedules, though each has made its own objects and compiled its own code.

import { Code } from '../../../compiler/code.ts';
import { Environment, Global, LocalScope } from '../../../compiler/scope.ts';
import type { Machine } from '../../../machine/machine.ts';
import { Primitive } from '../../../machine/primitive.ts';
import { Closure, Continuation, Frame } from '../../../machine/procedures.ts';
import { Thread } from '../../../machine/threads/thread.ts';
import { WaitQueue } from '../../../machine/threads/waiting.ts';
import { Liveness } from '../../../machine/translate/liveness.ts';
import { Span } from '../../../source/source.ts';
import { shapeOf } from '../../../values/shapes.ts';
import { Str } from '../../../values/str.ts';
import { Pair } from '../../../values/value.ts';
import { contentsOf, type Fields, fieldsOf } from '../../../values/walker.ts';

/** A larger state would take longer to hash than a run takes. */
const MOST_ITEMS = 30_000;
/** Fields of a thread that the schedule decides, or that are hashed in another way. */
const OWN_WAY = new Set(['ticks', 'request', 'status', 'frame']);

export class TooLarge {}

const FLOAT = new Float64Array(1);
const WORDS = new Int32Array(FLOAT.buffer);

class Hash {
  private one = 0x811c9dc5 | 0;
  private two = 0x2545f491;

  get value(): number {
    return (this.one >>> 0) * 2 ** 21 + (this.two >>> 11);
  }

  word(word: number): void {
    const one = Math.imul(this.one ^ word, 0x85ebca6b);
    const two = Math.imul(this.two + word, 0xc2b2ae35) ^ one;
    this.one = one ^ (one >>> 15);
    this.two = (two << 13) | (two >>> 19);
  }

  number(number: number): void {
    FLOAT[0] = number;
    this.word(WORDS[0]);
    this.word(WORDS[1]);
  }

  text(text: string): void {
    this.word(text.length);
    for (let index = 0; index < text.length; index++) this.word(text.charCodeAt(index));
  }

  scalar(value: unknown): void {
    if (typeof value === 'number') {
      this.word(1);
      this.number(value);
    } else if (typeof value === 'string' || typeof value === 'bigint') {
      this.word(typeof value === 'string' ? 2 : 3);
      this.text(String(value));
    } else this.word(value === undefined ? 4 : value === null ? 5 : value ? 6 : 7);
  }
}

interface Constant {
  readonly hash: number;
  /** What it leads to that can change: a literal list in code, the top level that the code refers to. */
  readonly variables: readonly object[];
}

const constants = new WeakMap<object, Constant>();

function isConstant(object: object): boolean {
  if (object instanceof Str) return object.immutable;
  if (object instanceof Environment) return object.library !== undefined;
  return object instanceof Code || object instanceof Global || shapeOf(object)?.frozen === true;
}

/** A global stands for its name here. Its value is hashed with its environment. */
function constantOf(object: object): Constant {
  const known = constants.get(object);
  if (known !== undefined) return known;
  const hash = new Hash();
  const variables = new Set<object>();
  const add = (item: unknown, isOwn: boolean): void => {
    if (typeof item !== 'object' || item === null) hash.scalar(item);
    else if (isConstant(item)) {
      const part = constantOf(item);
      hash.number(part.hash);
      for (const variable of part.variables) variables.add(variable);
    } else if (isOwn && Array.isArray(item)) {
      hash.word(item.length);
      for (const each of item) add(each, true);
    } else variables.add(item);
  };
  hash.text(object.constructor.name);
  if (object instanceof Code) {
    add(object.span, true);
    for (const { op, to, from, args, target } of object.isLibrary ? [] : object.instructions)
      for (const word of [op, to, from, target, ...args]) hash.word(word);
    for (const constant of object.isLibrary ? [object.name] : object.constants) add(constant, false);
  } else for (const part of partsOfConstant(object)) add(part, true);
  const constant = { hash: hash.value, variables: [...variables] };
  constants.set(object, constant);
  return constant;
}

function partsOfConstant(object: object): unknown[] {
  if (object instanceof Span) return [object.source.name, object.start, object.end];
  if (object instanceof Global) return [object.symbol, object.environment];
  if (object instanceof Environment) return [object.library];
  if (object instanceof Primitive) return [object.name];
  if (object instanceof Str) return [object.text];
  return object instanceof LocalScope ? [] : contentsOf(object);
}

const tags = new Map<unknown, number>();

class Fingerprint extends Hash {
  private readonly numbers = new Map<object, number>();
  private readonly pending: object[] = [];
  private items = 0;

  add(item: unknown): void {
    if (++this.items > MOST_ITEMS) throw new TooLarge();
    if (typeof item !== 'object' || item === null) this.scalar(item);
    else if (item instanceof Pair || !isConstant(item)) this.refer(item);
    else {
      const { hash, variables } = constantOf(item);
      this.word(8);
      this.number(hash);
      for (const variable of variables) this.refer(variable);
    }
  }

  finish(): number {
    // The list grows as it is read.
    for (const object of this.pending) this.open(object);
    return this.value;
  }

  /** Objects are numbered in the order in which they are reached. */
  private refer(object: object): void {
    let number = this.numbers.get(object);
    if (number === undefined) {
      number = this.pending.push(object);
      this.numbers.set(object, number);
    }
    this.word(-number);
  }

  private open(object: object): void {
    const tag = tags.get(object.constructor) ?? tags.size;
    tags.set(object.constructor, tag);
    this.word(tag);
    if (object instanceof Pair) this.all([object.car, object.cdr]);
    else if (object instanceof Closure)
      this.all([object.code, object.first, object.second, object.third, object.others]);
    else if (object instanceof Frame) this.frame(object, false);
    else if (object instanceof Thread) this.thread(object);
    else if (object instanceof Environment) this.environment(object);
    else if (object instanceof WaitQueue) this.all(object.waiting);
    else if (object instanceof Str) this.text(this.weighed(object.text));
    else if (object instanceof Continuation) this.all(contentsOf(object).filter((part) => part !== object.tick));
    else if (ArrayBuffer.isView(object)) {
      const bytes = this.weighed(new Uint8Array(object.buffer, object.byteOffset, object.byteLength));
      this.word(bytes.length);
      for (const byte of bytes) this.word(byte);
    } else this.all(Array.isArray(object) ? object : contentsOf(object));
  }

  private weighed<T extends { readonly length: number }>(sequence: T): T {
    this.items += sequence.length >> 2;
    if (this.items > MOST_ITEMS) throw new TooLarge();
    return sequence;
  }

  private all(items: readonly unknown[]): void {
    this.word(items.length);
    for (let index = 0; index < items.length; index++) this.add(items[index]);
  }

  /** A slot that is never read again may hold anything. */
  private frame({ closure, pc, slots, parent }: Frame, isAboutToRun: boolean): void {
    const liveness = Liveness.of(closure.code);
    this.all([closure, pc, parent]);
    const live = isAboutToRun ? liveness.beforeRunning(pc) : liveness.whileWaiting(pc);
    for (const slot of live) this.add(slots[slot]);
  }

  private thread(thread: Thread): void {
    const { status, frame, incoming } = thread;
    this.text(status === 'running' ? 'ready' : status);
    for (const name of fieldsOf(thread)) if (!OWN_WAY.has(name)) this.add((thread as unknown as Fields)[name]);
    if (frame !== null) this.frame(frame, incoming === undefined);
  }

  private environment({ bindings }: Environment): void {
    for (const binding of bindings.values()) {
      if (!(binding instanceof Global) || !binding.defined || binding.environment.library !== undefined) continue;
      this.add(binding.symbol);
      this.add(binding.value);
    }
    this.word(0);
  }
}

/**
 * The stack must be on the heap. `outside` has what counts besides the machine's state. It leaves out the order of the
 * ready queue. Throws `TooLarge`.
 */
export function fingerprintOf({ state }: Machine, outside: readonly unknown[]): number {
  const fingerprint = new Fingerprint();
  const threads = [...state.threads].sort((a, b) => a.id - b.id);
  try {
    for (const root of [outside, threads, state.program, state.guests, state.threadCount, state.threadFailures])
      fingerprint.add(root);
    return fingerprint.finish();
  } catch (thrown) {
    // A constant is nested too deeply.
    throw thrown instanceof RangeError ? new TooLarge() : thrown;
  }
}
