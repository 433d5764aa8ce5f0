// Hash tables (SRFI 69's, Scheme's hashes and Eval's dicts are one type) and sets, in insertion order. Entries live in
// a JavaScript Map under the first key object stored. Keys that are equal without being identical find that object
// through an index: strings by their text, boxed numbers and structures by a hash of their content.

import { LIMITS } from '../source/limits.ts';
import { isEqual, isStructured, isUnordered, type Unordered } from './equality.ts';
import { fail } from './errors.ts';
import { equalHash } from './hashing.ts';
import { RecordValue } from './records.ts';
import { registerShape } from './shapes.ts';
import { Str } from './str.ts';
import { Complex, Flonum, Pair, Ratio, Sym, type Value } from './value.ts';

export type KeyEquivalence = 'equal' | 'eqv';

export class HashTable implements Unordered {
  /** The procedures that a program made the table with, or false. Only lib/hash-tables.scm looks inside. */
  procedures: Value = false;
  private items = new Map<Value, Value>();
  private keysByText: Map<string, Str> | undefined = undefined;
  /** A bucket is replaced rather than changed, so copies of a table can share it. */
  private keysByHash: Map<number, readonly Value[]> | undefined = undefined;

  constructor(readonly equivalence: KeyEquivalence = 'equal') {}

  get size(): number {
    return this.items.size;
  }

  get(key: Value): Value | undefined {
    return this.items.get(isPlainKey(key) ? key : this.storedKey(key));
  }

  has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  set(key: Value, value: Value): void {
    if (this.items.size >= LIMITS.tableEntries && !this.has(key)) fail('limit', 'too many entries in one table');
    this.items.set(isPlainKey(key) ? key : this.storeKey(key), value);
  }

  delete(key: Value): boolean {
    if (isPlainKey(key)) return this.items.delete(key);
    const stored = this.storedKey(key);
    if (!this.items.delete(stored)) return false;
    this.forgetKey(stored);
    return true;
  }

  clear(): void {
    this.items.clear();
    this.keysByText = undefined;
    this.keysByHash = undefined;
  }

  keys(): IterableIterator<Value> {
    return this.items.keys();
  }

  values(): IterableIterator<Value> {
    return this.items.values();
  }

  entries(): IterableIterator<[Value, Value]> {
    return this.items.entries();
  }

  copy(): HashTable {
    const copy = new HashTable(this.equivalence);
    copy.procedures = this.procedures;
    copy.items = new Map(this.items);
    copy.keysByText = this.keysByText && new Map(this.keysByText);
    copy.keysByHash = this.keysByHash && new Map(this.keysByHash);
    return copy;
  }

  alignWith(other: HashTable): Value[] | undefined {
    if (this.size !== other.size) return undefined;
    const aligned: Value[] = [];
    for (const [key, value] of this.items) {
      const otherKey = other.likelyKey(key);
      const otherValue = other.items.get(otherKey);
      if (otherValue === undefined) return undefined;
      aligned.push(key, otherKey, value, otherValue);
    }
    return aligned;
  }

  /** A lone candidate is not compared here, so that tables nested as keys do not make `equal?` recurse. */
  private likelyKey(key: Value): Value {
    const bucket = this.isHashed(key) ? this.keysByHash?.get(equalHash(key)) : undefined;
    return bucket?.length === 1 ? bucket[0] : this.storedKey(key);
  }

  /** The object that an entry for this key is stored under; the key itself when there is none. */
  private storedKey(key: Value): Value {
    if (key instanceof Str) return this.keysByText?.get(key.text) ?? key;
    if (this.keysByHash === undefined || !this.isHashed(key) || this.items.has(key)) return key;
    return this.keysByHash.get(equalHash(key))?.find((stored) => isEqual(stored, key)) ?? key;
  }

  /** As `storedKey`, but a new key is added to its index. */
  private storeKey(key: Value): Value {
    if (key instanceof Str && this.equivalence === 'equal') {
      this.keysByText ??= new Map();
      const stored = this.keysByText.get(key.text);
      if (stored === undefined) this.keysByText.set(key.text, key);
      return stored ?? key;
    }
    if (!this.isHashed(key) || this.items.has(key)) return key;
    this.keysByHash ??= new Map();
    const code = equalHash(key);
    const bucket = this.keysByHash.get(code);
    const stored = bucket?.find((candidate) => isEqual(candidate, key));
    if (stored === undefined) this.keysByHash.set(code, bucket === undefined ? [key] : [...bucket, key]);
    return stored ?? key;
  }

  private forgetKey(key: Value): void {
    if (key instanceof Str) this.keysByText?.delete(key.text);
    else if (this.isHashed(key)) {
      const code = equalHash(key);
      const others = this.keysByHash?.get(code)?.filter((stored) => stored !== key) ?? [];
      if (others.length > 0) this.keysByHash?.set(code, others);
      else this.keysByHash?.delete(code);
    }
  }

  private isHashed(key: Value): boolean {
    if (key instanceof Flonum || key instanceof Ratio || key instanceof Complex) return true;
    if (this.equivalence === 'eqv' || typeof key !== 'object' || key === null) return false;
    if (key instanceof Pair || Array.isArray(key) || key instanceof Uint8Array || key instanceof RecordValue)
      return true;
    return isUnordered(key) || (isStructured(key) && key.equalParts() !== undefined);
  }
}

function isPlainKey(key: Value): boolean {
  return typeof key !== 'object' || key instanceof Sym;
}

export class HashSet implements Unordered {
  private readonly members = new HashTable();

  constructor(members: Iterable<Value> = []) {
    for (const member of members) this.add(member);
  }

  get size(): number {
    return this.members.size;
  }

  has(member: Value): boolean {
    return this.members.has(member);
  }

  add(member: Value): void {
    this.members.set(member, true);
  }

  delete(member: Value): boolean {
    return this.members.delete(member);
  }

  keys(): IterableIterator<Value> {
    return this.members.keys();
  }

  alignWith(other: HashSet): Value[] | undefined {
    return this.members.alignWith(other.members);
  }
}

/** A table of alternating keys and values; the caller checks that their number is even. */
export function tableOf(items: readonly Value[]): HashTable {
  const table = new HashTable();
  for (let at = 0; at < items.length; at += 2) table.set(items[at], items[at + 1]);
  return table;
}

registerShape('hash-table', HashTable);
registerShape('set', HashSet);
