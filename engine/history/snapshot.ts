// Every mutable object of a program with its fields. Restoring writes them back in place, so identity is kept and
// `eq?` tables and translated code stay valid. Finding the objects costs far more than comparing them, so a snapshot
// of a large heap can hold just what differs from an earlier one: its base.

import { Code } from '../compiler/code.ts';
import { Environment, Global } from '../compiler/scope.ts';
import { clock } from '../host/clock.ts';
import type { Machine } from '../machine/machine.ts';
import { shapeOf } from '../values/shapes.ts';
import { Str } from '../values/str.ts';
import { Pair, type Value } from '../values/value.ts';
import { contentsOf, type Fields, fieldsOf, Seen, stillHolds, walk } from '../values/walker.ts';

/** Rough costs, counting the objects that a snapshot alone keeps alive. */
const BYTES_PER_PAIR = 64;
const BYTES_PER_OBJECT = 128;
const BYTES_PER_FIELD = 16;
const SHORT_ARRAY = 16;
const ITEMS_PER_MILLISECOND = 20_000;
const OBJECTS_PER_LOOK = 2048;
/** With changed objects beyond this share of its size, a base saves nothing. */
const MOST_CHANGED = 1 / 8;

export class OutOfTime {}

export function canChange(object: object): boolean {
  if (object instanceof Str) return !object.immutable;
  if (object instanceof Code) return !object.isLibrary;
  if (object instanceof Global) return object.environment.library === undefined;
  if (object instanceof Environment) return object.library === undefined;
  return shapeOf(object)?.frozen !== true;
}

const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

export class Snapshot {
  readonly tick: number;
  bytes = 0;
  /** Each pair, then its car and its cdr. */
  private readonly pairs: Value[] = [];
  /** Each short array, then its length and its items. A copy apiece would cost several times the memory. */
  private readonly shortArrays: unknown[] = [];
  private readonly objects: object[] = [];
  private readonly contents: (unknown[] | Uint8Array)[] = [];

  private constructor(
    private readonly machine: Machine,
    private readonly base?: Snapshot,
  ) {
    this.tick = machine.tick;
  }

  /** Throws `OutOfTime` at the deadline. It leaves the objects that it found in `seen`. */
  static take(machine: Machine, seen: Seen = new Seen(), deadline: number = Infinity): Snapshot {
    return new Snapshot(machine).fill([machine.state], seen, deadline);
  }

  /** The present, with this as its base; undefined if too much has changed. `seen` starts with what this one found. */
  update(seen: Seen, deadline: number): Snapshot | undefined {
    const changed = new Set(this.layers.flatMap((layer) => layer.changedObjects(isUnchanged)));
    if (changed.size * BYTES_PER_PAIR > this.totalBytes * MOST_CHANGED) return undefined;
    return new Snapshot(this.machine, this).fill([...changed], seen, deadline);
  }

  /** Its bases, oldest first, and then itself. */
  get layers(): Snapshot[] {
    return [...(this.base?.layers ?? []), this];
  }

  get totalBytes(): number {
    return this.bytes + (this.base?.totalBytes ?? 0);
  }

  /** Whether the object was part of the program then. It searches them all. */
  holds(object: object): boolean {
    return this.layers.some(({ pairs, shortArrays, objects }) =>
      object instanceof Pair ? pairs.includes(object) : objects.includes(object) || shortArrays.includes(object),
    );
  }

  restore(): void {
    const { machine } = this;
    for (const layer of this.layers) layer.writeBack();
    machine.stack.discard();
    machine.thread = machine.state.running;
    machine.tick = this.tick;
    machine.translations.recheck();
  }

  private writeBack(): void {
    const { pairs, objects, contents } = this;
    for (let index = 0; index < pairs.length; index += 3) {
      const pair = pairs[index] as Pair;
      pair.car = pairs[index + 1];
      pair.cdr = pairs[index + 2];
    }
    this.eachShortArray((array, length, start) => {
      if (array.length !== length) array.length = length;
      for (let index = 0; index < length; index++) array[index] = this.shortArrays[start + index];
    });
    for (let index = 0; index < objects.length; index++) refill(objects[index], contents[index]);
  }

  /** Whether the program could tell the present from this snapshot, which has no base. */
  differs(): boolean {
    return this.changedObjects(looksSame).length > 0;
  }

  private changedObjects(isSame: typeof isUnchanged): object[] {
    const { pairs, shortArrays, objects, contents } = this;
    const changed: object[] = [];
    for (let index = 0; index < pairs.length; index += 3) {
      const pair = pairs[index] as Pair;
      if (pair.car !== pairs[index + 1] || pair.cdr !== pairs[index + 2]) changed.push(pair);
    }
    this.eachShortArray((array, length, start) => {
      let same = 0;
      while (same < length && Object.is(array[same], shortArrays[start + same])) same++;
      if (same < length || array.length !== length) changed.push(array);
    });
    for (let index = 0; index < objects.length; index++) {
      if (!isSame(objects[index], contents[index])) changed.push(objects[index]);
    }
    return changed;
  }

  private eachShortArray(use: (array: unknown[], length: number, start: number) => void): void {
    const { shortArrays } = this;
    for (let at = 0; at < shortArrays.length; at += 2 + (shortArrays[at + 1] as number)) {
      use(shortArrays[at] as unknown[], shortArrays[at + 1] as number, at + 2);
    }
  }

  private fill(roots: readonly object[], seen: Seen, deadline: number): this {
    let count = 0;
    walk(roots, seen, canChange, (object, contents) => {
      if (++count % OBJECTS_PER_LOOK === 0 && clock() > deadline) throw new OutOfTime();
      if (object instanceof Pair) {
        this.pairs.push(object, object.car, object.cdr);
        this.bytes += BYTES_PER_PAIR;
      } else if (Array.isArray(object) && object.length <= SHORT_ARRAY) {
        this.shortArrays.push(object, object.length);
        for (let index = 0; index < object.length; index++) this.shortArrays.push(object[index]);
        this.bytes += BYTES_PER_PAIR + object.length * BYTES_PER_FIELD;
      } else if (ArrayBuffer.isView(object)) {
        this.objects.push(object);
        this.contents.push(bytesOf(object).slice());
        this.bytes += BYTES_PER_OBJECT + object.byteLength;
      } else {
        // Copying cannot be interrupted, so a long array is not begun without the time for it.
        if (Array.isArray(object) && clock() + object.length / ITEMS_PER_MILLISECOND > deadline) throw new OutOfTime();
        const saved = contents ?? contentsOf(object);
        this.objects.push(object);
        this.contents.push(saved);
        this.bytes += BYTES_PER_OBJECT + saved.length * BYTES_PER_FIELD;
      }
    });
    return this;
  }
}

function refill(object: object, contents: unknown[] | Uint8Array): void {
  if (contents instanceof Uint8Array) bytesOf(object as ArrayBufferView).set(contents);
  else if (Array.isArray(object)) {
    object.length = contents.length;
    for (let index = 0; index < contents.length; index++) object[index] = contents[index];
  } else if (object instanceof Map) {
    object.clear();
    for (let index = 0; index < contents.length; index += 2) object.set(contents[index], contents[index + 1]);
  } else if (object instanceof Set) {
    object.clear();
    for (const item of contents) object.add(item);
  } else {
    // Fields keep their order, and one that was added later comes last and is unset again.
    const names = fieldsOf(object);
    for (let index = 0; index < names.length; index++) (object as Fields)[names[index]] = contents[index];
  }
}

function isUnchanged(object: object, saved: unknown[] | Uint8Array): boolean {
  if (saved instanceof Uint8Array) return Buffer.compare(bytesOf(object as ArrayBufferView), saved) === 0;
  return stillHolds(object, saved);
}

/** Reading fills caches: a built-in's global, a string's length. A string that changes does so in its array of points. */
function looksSame(object: object, saved: unknown[] | Uint8Array): boolean {
  if (object instanceof Global && !object.defined) return true;
  if (object instanceof Str && Array.isArray(saved))
    return saved.some(ArrayBuffer.isView) || saved.includes(object.text);
  return isUnchanged(object, saved);
}
