// V8 copies an object twice before it counts as old, which costs several times as much as making it. While most of what
// a program makes lives long, its pairs and records are therefore made old.

import { cpuSeconds } from '../clock.ts';
import { generations, MEGABYTE } from '../heap.ts';
import { collectorTime, type Stretch } from './collector-time.ts';
import { Spell } from './spell.ts';
import { mayHoldBackCollector } from './tuning.ts';

/** Of the time, for small collections. */
const COSTLY_SHARE = 0.25;
/** Of the young generation, by each of them. It is a half where everything survives. */
const LEAST_PROMOTED = 0.25;
/** So much must have lived long, the first time. */
const FIRST_EVIDENCE = 44 * MEGABYTE;
/** In seconds of CPU time. */
const EVIDENCE_LASTS = 1.5;

class Tenure {
  private spell: Spell | undefined = undefined;
  /** Bytes that have been promoted of late. */
  private evidence = 0;
  private weighedAt = 0;
  private wantedEvidence = FIRST_EVIDENCE;

  /** While it is, code must make pairs and records by their classes' `make`. */
  get isOn(): boolean {
    return this.spell !== undefined;
  }

  /** Whether most of what is made lives long, so that a larger young generation would not help. */
  get isLikely(): boolean {
    return this.isOn || (this.evidence >= FIRST_EVIDENCE / 2 && cpuSeconds() < this.weighedAt + EVIDENCE_LASTS);
  }

  /** Between two turns of the machine, and often while it `isLikely`. */
  review(): void {
    if (this.spell?.goesOn() === false) this.end(this.spell);
    else if (this.spell === undefined && mayHoldBackCollector()) this.weigh(collectorTime.takeStretch());
  }

  private weigh(stretch: Stretch | undefined): void {
    if (stretch === undefined) return;
    const { share, promoted, capacity } = stretch;
    const livesLong = share >= COSTLY_SHARE && promoted >= LEAST_PROMOTED * capacity;
    this.evidence = livesLong ? this.evidence + promoted : this.evidence / 2;
    this.weighedAt = cpuSeconds();
    if (this.evidence < Math.max(this.wantedEvidence, 2 * generations().room)) return;
    this.spell = new Spell();
  }

  private end(spell: Spell): void {
    spell.end();
    this.spell = undefined;
    this.evidence = 0;
    this.wantedEvidence *= 2;
    if (spell.hasTaken) collectorTime.forget();
    else collectorTime.beginStretch();
  }
}

export const tenure = new Tenure();
