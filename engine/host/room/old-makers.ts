// Has pairs and records made in V8's old generation. V8 does that only for a literal whose objects it has seen survive,
// and for whatever optimised code makes to be stored in such a literal. The store need never run.

import { recordClasses } from '../../values/records.ts';
import { Pair, type Value } from '../../values/value.ts';
import { collectGarbage } from '../heap.ts';

type Make = (...fields: Value[]) => object;

/** A class whose `length` is the number of its fields. */
interface Made {
  readonly length: number;
  make: Make;
}

interface Pin {
  readonly earlier: Pin | null;
}

/** V8 forgets the lesson when less than a tenth of the heap survives a full collection. */
export const FORGETFUL_SURVIVAL = 0.11;
/** V8 judges a literal once it has made a hundred objects. */
const EXAMPLES = 200;
/** Somewhat fewer words than a page of the heap holds. */
const WORDS_PER_PIN = 24_000;
const HEADER_WORDS = 3;

class OldMakers {
  /** Whether the makers that have been trained make objects old. */
  areOn = false;
  /**
   * A chain with a link on each page that has been filled since the last `unpin`. V8 gives an empty page back to the
   * system, and getting it again costs more than filling it.
   */
  pins: Pin | null = null;
  wordsToPin = 0;
  /** While they are trained. */
  examples: object | null = null;
  private readonly usual = new Map<Made, Make>();
  /** Makes each text unique, so that V8 judges it afresh. */
  private count = 0;

  /** It takes only once the young generation has its full size. */
  train(): void {
    this.examples = {};
    for (const type of [Pair, ...recordClasses()] as Made[]) {
      if (!this.usual.has(type)) this.usual.set(type, type.make);
      type.make = this.makerOf(type);
      for (let round = 0; round < 2 * EXAMPLES; round++) {
        this.areOn = round % 2 === 1;
        this.wordsToPin = 0;
        type.make(...new Array(type.length).fill(null));
      }
    }
    collectGarbage('minor');
    this.examples = null;
    this.unpin();
  }

  get pinCount(): number {
    let count = 0;
    for (let pin = this.pins; pin !== null; pin = pin.earlier) count++;
    return count;
  }

  unpin(): void {
    this.pins = null;
  }

  dismiss(): void {
    for (const [type, make] of this.usual) type.make = make;
    this.unpin();
  }

  private makerOf(type: Made): Make {
    const fields = Array.from({ length: type.length }, (_, index) => `f${index}`);
    const text = `'use strict'; // ${++this.count}
      return (${fields}) => {
        if (makers.areOn === false) return new Type(${fields});
        if ((makers.wordsToPin -= ${HEADER_WORDS + fields.length}) < 0) {
          makers.wordsToPin = ${WORDS_PER_PIN};
          makers.pins = { earlier: makers.pins };
        }
        const made = new Type(${fields});
        if (makers.examples !== null) makers.examples = { made, earlier: makers.examples };
        return made;
      };`;
    return new Function('Type', 'makers', text)(type, this);
  }
}

export const oldMakers = new OldMakers();
