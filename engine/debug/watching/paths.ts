// Walks the data that a value is made of, remembering how it came to each object, so that the same way can be taken
// in another replay.

import { Code } from '../../compiler/code.ts';
import { Environment, Global } from '../../compiler/scope.ts';
import { Closure, Frame } from '../../machine/procedures.ts';
import { type Key, keysOf, partOf } from '../../values/parts.ts';
import { shapeOf } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { Pair, type Value } from '../../values/value.ts';

export type Path = readonly Key[];

const PAIR_KEYS = ['car', 'cdr'];

/** Whether it is an object of the program's that can be changed, or that holds one. */
export function isData(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Pair || Array.isArray(value)) return true;
  if (value instanceof Str) return !value.immutable;
  if (value instanceof Code || value instanceof Frame || value instanceof Global || value instanceof Environment) {
    return false;
  }
  return shapeOf(value)?.frozen !== true;
}

export function follow(root: Value | undefined, path: Path): Value | undefined {
  let reached = root;
  for (const key of path) reached = typeof reached === 'object' && reached !== null ? partOf(reached, key) : undefined;
  return reached;
}

/** Breadth first, and each object once, under the first root that led to it. */
export class Paths<Root> {
  readonly objects: object[] = [];
  private readonly indexes = new Map<object, number>();
  /** For each object, the index of the one that holds it, or -1; and its key there, or its root. */
  private readonly holders: number[] = [];
  private readonly keys: (Key | Root)[] = [];

  constructor(
    private readonly most: number,
    public entersClosures: boolean = true,
  ) {}

  get isFull(): boolean {
    return this.objects.length >= this.most;
  }

  has(value: unknown): boolean {
    return this.indexes.has(value as object);
  }

  /** Adds the values and what lies within them, until it is full or has `wanted`. */
  add(roots: Iterable<readonly [Root, Value | undefined]>, wanted?: object): this {
    let next = this.objects.length;
    for (const [root, value] of roots) this.reach(value, -1, root);
    for (; next < this.objects.length && !this.isFull && !this.has(wanted); next++) {
      const object = this.objects[next];
      if (object instanceof Closure && !this.entersClosures) continue;
      for (const key of object instanceof Pair ? PAIR_KEYS : keysOf(object)) this.reach(partOf(object, key), next, key);
    }
    return this;
  }

  to(object: object): { readonly root: Root; readonly path: Path } | undefined {
    let index = this.indexes.get(object);
    if (index === undefined) return undefined;
    const path: Key[] = [];
    for (; this.holders[index] >= 0; index = this.holders[index]) path.push(this.keys[index] as Key);
    return { root: this.keys[index] as Root, path: path.reverse() };
  }

  private reach(value: unknown, holder: number, key: Key | Root): void {
    if (!isData(value) || this.indexes.has(value)) return;
    this.indexes.set(value, this.objects.push(value) - 1);
    this.holders.push(holder);
    this.keys.push(key);
  }
}
