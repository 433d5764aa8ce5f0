// A stream of random numbers: the xoshiro128** generator, whose whole state is four words of program data. So a
// snapshot restores it, and a replay draws the same numbers. It is not fit for secrets.

import { registerShape } from '../shapes.ts';
import type { Describable, Integer } from '../value.ts';
import { bitLength, normalize } from './integers.ts';

const WORD = 2 ** 32;
const STATE_WORDS = 4;
const STATE_BYTES = 4 * STATE_WORDS;
const GOLDEN_RATIO = 0x9e3779b9;

const rotateLeft = (word: number, count: number): number => (word << count) | (word >>> (32 - count));

/** MurmurHash3's finaliser: each bit of the result depends on every bit of the word. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

export class RandomSource implements Describable {
  private readonly words = new Uint32Array(STATE_WORDS);

  constructor(seed: string) {
    this.reseed(seed);
  }

  /** Equal texts give equal streams. */
  reseed(seed: string): void {
    for (let index = 0; index < STATE_WORDS; index++) {
      let hash = Math.imul(index + 1, GOLDEN_RATIO);
      for (let at = 0; at < seed.length; at++) hash = scramble(hash + seed.charCodeAt(at));
      this.words[index] = hash;
    }
    // A state of all zeros would never change.
    this.words[0] |= 1;
  }

  save(): Uint8Array {
    return Uint8Array.from({ length: STATE_BYTES }, (_, at) => this.words[at >> 2] >>> (8 * (at & 3)));
  }

  /** False, and no change, for bytes that `save` cannot have given. */
  restore(bytes: Uint8Array): boolean {
    if (bytes.length !== STATE_BYTES || bytes.every((byte) => byte === 0)) return false;
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    for (let index = 0; index < STATE_WORDS; index++) this.words[index] = view.getUint32(4 * index, true);
    return true;
  }

  /** Strictly between 0 and 1. */
  real(): number {
    return ((this.word() >>> 12) * WORD + this.word() + 0.5) / 2 ** 52;
  }

  /** From 0 to just below a positive bound. Draws that would favour some results are thrown away. */
  integerBelow(bound: Integer): Integer {
    if (typeof bound === 'bigint' || bound > WORD) return this.largeIntegerBelow(BigInt(bound));
    const fairEnd = WORD - (WORD % bound);
    for (;;) {
      const draw = this.word();
      if (draw < fairEnd) return draw % bound;
    }
  }

  describe(): string {
    return 'random-source';
  }

  private largeIntegerBelow(bound: bigint): Integer {
    const bits = bitLength(bound - 1n);
    for (;;) {
      const words = Array.from({ length: Math.ceil(bits / 32) }, () => this.word().toString(16).padStart(8, '0'));
      const draw = BigInt.asUintN(bits, BigInt(`0x${words.join('')}`));
      if (draw < bound) return normalize(draw);
    }
  }

  private word(): number {
    const { words } = this;
    const result = Math.imul(rotateLeft(Math.imul(words[1], 5), 7), 9) >>> 0;
    const shifted = words[1] << 9;
    words[2] ^= words[0];
    words[3] ^= words[1];
    words[1] ^= words[2];
    words[0] ^= words[3];
    words[2] ^= shifted;
    words[3] = rotateLeft(words[3], 11);
    return result;
  }
}

/** Stands for the running machine's own source, because a built-in name must be a constant. */
export class DefaultRandomSource implements Describable {
  describe(): string {
    return 'random-source default';
  }
}

registerShape('random-source', RandomSource);
registerShape('default-random-source', DefaultRandomSource, { frozen: true });
