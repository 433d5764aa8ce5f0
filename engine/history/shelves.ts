// How a snapshot stores objects with their contents. Most lie flat, one after another, in a few long arrays: a copy
// apiece would cost several times the memory, and comparing them with the present several times the time.

import { shapeOf } from '../values/shapes.ts';
import { contentsOf, fieldsOf, stillHolds } from '../values/walker.ts';

export type Contents = unknown[] | Uint8Array;
export type Changed = (object: object, saved: Contents) => void;

export interface Shelf {
  /** What the shelf itself takes, without the objects. */
  readonly bytes: number;
  holds(object: object): boolean;
  /** It may leave out the objects that are `superseded`. */
  eachChanged(use: Changed, superseded: ReadonlySet<object>): void;
}

const SLOT_BYTES = 8;
const ARRAY_BYTES = 48;
const LARGE = 1000;
const FIRST_CHUNK = 256;
const LONGEST_CHUNK = 2 ** 15;

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** Chunks are made at their full length, since an array that grows leaves its size again in garbage. */
abstract class FlatShelf implements Shelf {
  bytes = 0;
  protected chunk: unknown[] = [];
  protected end = 0;
  private readonly filled: unknown[][] = [];

  holds(object: object): boolean {
    return this.chunk.includes(object) || this.filled.some((chunk) => chunk.includes(object));
  }

  eachChanged(use: Changed): void {
    for (const chunk of this.filled) this.compare(chunk, chunk.length, use);
    this.compare(this.chunk, this.end, use);
  }

  protected abstract compare(chunk: unknown[], end: number, use: Changed): void;

  /** Makes room in `chunk`, and gives where it starts. */
  protected reserve(slots: number): number {
    if (this.end + slots > this.chunk.length) {
      const length = Math.min(LONGEST_CHUNK, Math.max(FIRST_CHUNK, this.chunk.length * 2, slots));
      this.chunk.length = this.end;
      this.filled.push(this.chunk);
      this.chunk = new Array(length).fill(undefined);
      this.end = 0;
      this.bytes += length * SLOT_BYTES;
    }
    this.end += slots;
    return this.end - slots;
  }
}

/** Each array, then its length and its items. */
export class ShortArrays extends FlatShelf {
  static readonly LONGEST = 64;

  add(array: unknown[]): void {
    const at = this.reserve(2 + array.length);
    const { chunk } = this;
    chunk[at] = array;
    chunk[at + 1] = array.length;
    for (let index = 0; index < array.length; index++) chunk[at + 2 + index] = array[index];
  }

  protected compare(chunk: unknown[], end: number, use: Changed): void {
    for (let at = 0; at < end; ) {
      const array = chunk[at] as unknown[];
      const length = chunk[at + 1] as number;
      at += 2;
      let same = 0;
      while (same < length && Object.is(array[same], chunk[at + same])) same++;
      if (same < length || array.length !== length) use(array, chunk.slice(at, at + length));
      at += length;
    }
  }
}

/** Code of its own for each class, because V8 reads a field ten times faster where it has seen only one. */
interface Layout {
  readonly width: number;
  /** False if the object has other fields than its class's first. */
  fits(object: object): boolean;
  save(object: object, chunk: unknown[], at: number): void;
  compare(chunk: unknown[], end: number, use: Changed): void;
}

const layouts = new Map<unknown, Layout>();

function layoutLike(sample: object): Layout {
  const names = fieldsOf(sample);
  const fields = names.map((_, index) => ({ now: `object[name${index}]`, saved: `chunk[at + ${index + 1}]` }));
  const width = names.length + 1;
  const isOpen = shapeOf(sample)?.fields === undefined;
  const fits = 'let count = 0; for (const name in object) if (name !== names[count++]) return false;';
  const body = `${names.map((_, index) => `const name${index} = names[${index}];`).join('')}
    return {
      width: ${width},
      fits(object) { ${isOpen ? `${fits} return count === names.length;` : 'return true;'} },
      save(object, chunk, at) { chunk[at] = object; ${fields.map(({ now, saved }) => `${saved} = ${now};`).join('')} },
      compare(chunk, end, use) {
        for (let at = 0; at < end; at += ${width}) {
          const object = chunk[at];
          if (${fields.map(({ now, saved }) => `!Object.is(${now}, ${saved}) || `).join('')}false)
            use(object, chunk.slice(at + 1, at + ${width}));
        }
      },
    };`;
  return new Function('names', body)(names) as Layout;
}

/** Instances of one registered class: each, then its fields. */
export class Instances extends FlatShelf {
  private readonly layout: Layout;

  constructor(sample: object) {
    super();
    const prototype = Object.getPrototypeOf(sample);
    this.layout = layouts.get(prototype) ?? layoutLike(sample);
    layouts.set(prototype, this.layout);
  }

  /** False if it does not belong here. */
  add(object: object): boolean {
    const { layout } = this;
    if (!layout.fits(object)) return false;
    const at = this.reserve(layout.width);
    layout.save(object, this.chunk, at);
    return true;
  }

  protected compare(chunk: unknown[], end: number, use: Changed): void {
    this.layout.compare(chunk, end, use);
  }
}

/** Anything at all, with a copy apiece. */
export class Copies implements Shelf {
  bytes = 0;
  readonly large: object[] = [];
  private readonly objects: object[] = [];
  private readonly contents: Contents[] = [];

  add(object: object, known: unknown[] | undefined): void {
    const saved = ArrayBuffer.isView(object) ? bytesOf(object).slice() : (known ?? contentsOf(object));
    if (saved.length > LARGE) this.large.push(object);
    this.objects.push(object);
    this.contents.push(saved);
    this.bytes +=
      saved instanceof Uint8Array ? 4 * ARRAY_BYTES + saved.length : ARRAY_BYTES + saved.length * SLOT_BYTES;
    this.bytes += 3 * SLOT_BYTES;
  }

  holds(object: object): boolean {
    return this.objects.includes(object);
  }

  eachChanged(use: Changed, superseded: ReadonlySet<object>): void {
    const { objects, contents } = this;
    for (let index = 0; index < objects.length; index++) {
      const object = objects[index];
      const saved = contents[index];
      if (saved.length > LARGE && superseded.has(object)) continue;
      const isSame =
        saved instanceof Uint8Array
          ? Buffer.compare(bytesOf(object as ArrayBufferView), saved) === 0
          : stillHolds(object, saved);
      if (!isSame) use(object, saved);
    }
  }
}
