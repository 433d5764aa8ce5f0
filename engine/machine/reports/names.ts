// The program's own names for threads, locks, signals and continuations. It finds them by looking from variables a few
// steps into what they hold, within a budget, and changes nothing. Globals come first, then the oldest frames, because
// their names last longest.

import type { Named } from '../../compiler/code.ts';
import { Global } from '../../compiler/scope.ts';
import { HashTable } from '../../values/hash-table.ts';
import { Str } from '../../values/str.ts';
import { Cell, type Describable, Flonum, Pair, Sym, type Value } from '../../values/value.ts';
import { framesOf, type Registers } from '../control/dynamic.ts';
import type { Member } from '../language.ts';
import type { Machine } from '../machine.ts';
import { Closure, Entity, type Frame } from '../procedures.ts';
import { Thread } from '../threads/thread.ts';

/** Without a name of its own, a part goes by the name of the whole. */
export interface Part {
  readonly name?: string;
  readonly value: Value;
}

/** An object that stands for others, as a promise does for its thread. */
export interface Composite {
  parts(): Part[];
}

interface Path {
  readonly value: object;
  readonly parent: Path | undefined;
  /** An index, a member's name, or a variable's. */
  readonly step: number | string;
  readonly isVariable: boolean;
  readonly depth: number;
}

const DEEPEST = 3;
const MOST_ITEMS = 20_000;
const MOST_MEMBERS = 50;
const MOST_FRAMES = 2_000;
/** A collection that has this many plain values in a row is taken to hold nothing else. */
const MOST_PLAIN_ITEMS = 100;
const LONGEST_NAME = 60;
const HIDDEN = /^(?:%|__.+__$)/;

const isPlain = (value: Value): boolean =>
  typeof value !== 'object' ||
  value === null ||
  value instanceof Str ||
  value instanceof Sym ||
  value instanceof Flonum;

/** The variables in scope in a frame, outermost first. */
export function variablesOf(frame: Frame, withHidden = false): Member[] {
  const { code } = frame.closure;
  const inScope: Named[] = [];
  for (let named = code.instructions[frame.pc].scope; named !== undefined; named = named.outer) inScope.push(named);
  const variables: Member[] = [];
  for (const { name, operand, boxed, hidden } of inScope.reverse()) {
    const held: Value | undefined = frame.read(operand);
    const value = boxed && held instanceof Cell ? held.value : held;
    if (value !== undefined && (withHidden || !hidden)) variables.push({ name, value });
  }
  return variables;
}

export class Names {
  private readonly found = new Map<object, Path>();
  private readonly seen = new Set<object>();
  private readonly usesOfName = new Map<string, number>();
  private pending: Path[] = [];
  private budget = 0;

  /** `effort` bounds the values looked at from globals, and again from frames. */
  constructor(
    private readonly machine: Machine,
    private readonly isWanted: (object: object) => boolean,
    private readonly effort = 30_000,
  ) {
    this.searchGlobals();
    this.budget = effort;
    for (const thread of machine.state.threads) {
      if (this.budget <= 0) break;
      this.searchFrames(thread);
    }
  }

  /** The wanted objects that have a name. */
  objects(): Iterable<object> {
    return this.found.keys();
  }

  /** Also tries the variables that these procedures close over. */
  searchClosures(procedures: Iterable<Value>): void {
    this.budget = this.effort;
    for (const procedure of procedures) this.searchClosure(procedure);
  }

  /** A closed-over variable is qualified by its owner only if several have its name. */
  find(object: object): string | undefined {
    const path = this.found.get(object);
    if (path === undefined) return undefined;
    const short = spell(path, false);
    return this.usesOfName.get(short) === 1 ? short : spell(path, true);
  }

  /** The name that it was made with, else the program's, else what it is. */
  of(object: object): string {
    const { name } = object as { name?: unknown };
    if (name instanceof Str || name instanceof Sym)
      return (name instanceof Str ? name.text : name.name).slice(0, LONGEST_NAME);
    if (object instanceof Thread && object.id === 1) return 'main';
    // A bare number would pass for a count, and `thread 2` for the thread with that id.
    if (object instanceof Thread && name !== false)
      return `thread named ${this.machine.languages[0].show(object.name, LONGEST_NAME)}`;
    return this.find(object) ?? (object as Partial<Describable>).describe?.() ?? 'an object';
  }

  private searchGlobals(): void {
    this.budget = this.effort;
    const { program, realm } = this.machine.state;
    for (const { environment } of new Set([program, realm])) {
      for (const binding of environment.bindings.values()) {
        if (!(binding instanceof Global) || !binding.defined || binding.value === undefined) continue;
        if (!HIDDEN.test(binding.symbol.name)) this.offer(binding.value, undefined, binding.symbol.name, true);
      }
    }
    this.drain();
  }

  private searchFrames(registers: Registers): void {
    const frames: Frame[] = [];
    for (const frame of framesOf(registers)) {
      if (--this.budget < 0 || frames.length === MOST_FRAMES) break;
      if (!frame.closure.code.isLibrary) frames.push(frame);
    }
    for (const frame of frames.reverse()) {
      this.searchClosure(frame.closure);
      for (const { name, value } of variablesOf(frame)) {
        this.offer(value, undefined, name, true);
        this.drain();
      }
    }
  }

  private searchClosure(procedure: Value): void {
    if (procedure instanceof Closure) this.offerCaptured(procedure, undefined);
    this.drain();
  }

  private offer(value: Value, parent: Path | undefined, step: number | string, isVariable = false): void {
    if (--this.budget < 0 || isPlain(value) || this.seen.has(value as object)) return;
    const depth = parent === undefined ? 0 : parent.depth + 1;
    this.reach({ value: value as object, parent, step, isVariable, depth });
  }

  private reach(path: Path): void {
    const { value } = path;
    if (this.seen.has(value)) return;
    this.seen.add(value);
    if (this.isWanted(value)) {
      const name = spell(path, false);
      this.found.set(value, path);
      this.usesOfName.set(name, (this.usesOfName.get(name) ?? 0) + 1);
    }
    if (path.depth < DEEPEST) this.pending.push(path);
    for (const part of partsOf(value)) {
      if (part.name !== undefined) this.offer(part.value, path, part.name);
      else if (!isPlain(part.value)) this.reach({ ...path, value: part.value as object });
    }
  }

  private drain(): void {
    // The list grows as it is read, which makes the search breadth-first.
    for (const path of this.pending) if (this.budget > 0) this.lookInside(path);
    this.pending = [];
  }

  private lookInside(path: Path): void {
    const { value } = path;
    if (value instanceof Closure) this.offerCaptured(value, path);
    else if (value instanceof Pair || Array.isArray(value) || value instanceof HashTable) this.offerItems(value, path);
    else if (!(value instanceof Thread || value instanceof Uint8Array)) {
      for (const member of this.machine.languages[0].members(value, 0, MOST_MEMBERS)) {
        const index = /^\[?(\d+)\]?$/.exec(member.name);
        this.offer(member.value, path, index === null ? member.name : Number(index[1]));
      }
    }
  }

  private offerCaptured(closure: Closure, parent: Path | undefined): void {
    if (closure.code.isLibrary) return;
    for (const { name, hidden } of closure.code.captures) {
      const value = hidden ? undefined : closure.variable(name);
      if (value !== undefined) this.offer(value, parent, name, true);
    }
  }

  private offerItems(collection: Pair | Value[] | HashTable, path: Path): void {
    let count = 0;
    let plainInARow = 0;
    for (const [key, item] of entriesOf(collection)) {
      plainInARow = isPlain(item) ? plainInARow + 1 : 0;
      if (plainInARow > MOST_PLAIN_ITEMS || ++count > MOST_ITEMS || this.budget < 0) return;
      this.offer(item, path, typeof key === 'number' ? key : this.keyName(key));
    }
  }

  private keyName(key: Value): string {
    if (key instanceof Str) return key.text.slice(0, LONGEST_NAME);
    return key instanceof Sym ? key.name : this.machine.languages[0].show(key, LONGEST_NAME);
  }
}

function partsOf(object: object): Part[] {
  if (object instanceof Entity) return [{ value: object.data }];
  const composite = object as Partial<Composite>;
  return typeof composite.parts === 'function' ? composite.parts() : [];
}

function* entriesOf(collection: Pair | Value[] | HashTable): Iterable<readonly [Value, Value]> {
  if (!(collection instanceof Pair)) return yield* collection.entries();
  let rest: Value = collection;
  for (let index = 0; rest instanceof Pair; rest = rest.cdr) yield [index++, rest.car];
}

function spell({ parent, step, isVariable }: Path, qualified: boolean): string {
  if (parent === undefined || (isVariable && !qualified)) return String(step);
  return spell(parent, qualified) + (typeof step === 'number' ? `[${step}]` : `.${step}`);
}

/** `thread payer`, or `thread 3`. Reports may be written often, so it looks only a little way. */
export function threadTitle(machine: Machine, thread: Thread): string {
  if (thread.quiet && thread.name === false) return thread.describe();
  const name = new Names(machine, (object) => object === thread, thread.name === false ? 1_000 : 0).of(thread);
  return name.startsWith('thread ') ? name : `thread ${name}`;
}
