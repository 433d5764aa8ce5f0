// The lowest layer of the format: variable-length naturals, floats, byte strings, and text that is stored only once.

import { LIMITS } from '../source/limits.ts';
import { fail } from '../values/errors.ts';
import { damaged } from './format.ts';

/** Gives numbers to things in the order they are first met, and can forget the latest ones. */
export class Numbering<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<Item, number>();

  numberOf(item: Item): number | undefined {
    return this.numbers.get(item);
  }

  add(item: Item): void {
    if (this.items.length >= LIMITS.serializedObjects) fail('limit', 'too many objects to serialize');
    this.numbers.set(item, this.items.push(item) - 1);
  }

  truncate(count: number): void {
    for (const item of this.items.splice(count)) this.numbers.delete(item);
  }
}

export class ByteWriter {
  private buffer = Buffer.allocUnsafe(1024);
  private length = 0;
  private readonly texts = new Numbering<string>();

  get written(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Gives a function that takes back whatever is written from now on. */
  mark(): () => void {
    const { length } = this;
    const textCount = this.texts.items.length;
    return () => {
      this.length = length;
      this.texts.truncate(textCount);
    };
  }

  /** Seven bits a byte, lowest first. */
  natural(value: number): void {
    this.reserve(8);
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.buffer[this.length++] = (rest % 128) + 128;
    this.buffer[this.length++] = rest;
  }

  float(value: number): void {
    this.reserve(8);
    this.length = this.buffer.writeDoubleLE(value, this.length);
  }

  bytes(bytes: Uint8Array): void {
    this.natural(bytes.length);
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** 0 and its UTF-8 the first time; from then on its number, counted from 1. */
  text(text: string): void {
    const number = this.texts.numberOf(text);
    this.natural(number === undefined ? 0 : number + 1);
    if (number !== undefined) return;
    this.texts.add(text);
    this.bytes(Buffer.from(text));
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    if (this.length + count > LIMITS.sequenceLength) fail('limit', 'too much data to serialize');
    const larger = Buffer.allocUnsafe(2 * this.length + count);
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}

export class ByteReader {
  private readonly buffer: Buffer;
  private position = 0;
  private readonly texts: string[] = [];

  constructor(bytes: Uint8Array) {
    this.buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get atEnd(): boolean {
    return this.position === this.buffer.length;
  }

  natural(): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 56; weight *= 128) {
      const byte = this.buffer[this.advance(1)];
      value += (byte & 127) * weight;
      if (byte < 128 && Number.isSafeInteger(value)) return value;
    }
    return damaged('a number is too large');
  }

  float(): number {
    return this.buffer.readDoubleLE(this.advance(8));
  }

  /** A view of the input. */
  bytes(): Buffer {
    const start = this.advance(this.natural());
    return this.buffer.subarray(start, this.position);
  }

  text(): string {
    const number = this.natural() || this.texts.push(this.bytes().toString());
    return this.texts[number - 1] ?? damaged('a reference to missing text');
  }

  private advance(count: number): number {
    if (this.position + count > this.buffer.length) damaged('cut short');
    this.position += count;
    return this.position - count;
  }
}
