// One unbroken time of making objects old. Now and then they are made young again, on trial, to see whether they still
// live long. All sizes are in bytes.

import { cpuSeconds } from '../clock.ts';
import { collectGarbage, generations, MEGABYTE, settledBytes, youngSurvival } from '../heap.ts';
import { FORGETFUL_SURVIVAL, oldMakers } from './old-makers.ts';
import { Pace } from './pace.ts';
import { holdBackCollector } from './tuning.ts';

/** Of what is young, through one collection. */
const HIGH_SURVIVAL = 0.4;
const FIRST_TRIAL_GAP = 128 * MEGABYTE;
/** Small collections in a row that may disappoint: on trial by how little survives, and otherwise by how much. */
const PATIENCE = { onTrial: 6, otherwise: 2 };
/** A program that fills fewer pages with pairs and records in so many seconds keeps data of other kinds. */
const START = { time: 0.2, pins: 5 };
/** A program that takes so many seconds of CPU time to keep so many bytes has turned to other work. */
const IDLE = { time: 1.5, bytes: 16 * MEGABYTE };

export class Spell {
  /** Whether it has got past its start, and taken over the timing of full collections. */
  hasTaken = false;
  private isOnTrial = false;
  private disappointments = 0;
  private readonly pace: Pace;
  /** With what the old generation had taken in by then. */
  private lastBusy: { at: number; kept: number };
  private keptWhenJudged = 0;
  private lastTrial = { kept: 0, gap: FIRST_TRIAL_GAP };

  constructor() {
    oldMakers.train();
    this.makeOld();
    this.pace = new Pace(settledBytes());
    this.lastBusy = { at: cpuSeconds(), kept: 0 };
  }

  goesOn(): boolean {
    const { pace } = this;
    if (!this.hasTaken) return this.starts();
    const growth = pace.noteTurn(settledBytes(), !this.isOnTrial);
    if (pace.kept > this.lastBusy.kept + IDLE.bytes) this.lastBusy = { at: cpuSeconds(), kept: pace.kept };
    if (cpuSeconds() > this.lastBusy.at + IDLE.time) return false;
    if (pace.wantsCollection) this.collect();
    else if (this.isOnTrial && growth > HIGH_SURVIVAL * generations().room) this.judgeTrial(true);
    else this.judge(youngSurvival());
    if (!this.isOnTrial && pace.kept > this.lastTrial.kept + this.lastTrial.gap) this.beginTrial();
    return this.disappointments <= (this.isOnTrial ? PATIENCE.onTrial : PATIENCE.otherwise);
  }

  end(): void {
    oldMakers.dismiss();
    if (!this.hasTaken) return;
    holdBackCollector(false);
    // Only a collection makes V8 plan the next one.
    collectGarbage();
  }

  private starts(): boolean {
    if (oldMakers.pinCount < START.pins) return cpuSeconds() < this.lastBusy.at + START.time;
    this.hasTaken = true;
    holdBackCollector(true);
    this.collect();
    return true;
  }

  private judge(survival: number | undefined): void {
    if (survival === undefined) return;
    if (this.isOnTrial) this.judgeTrial(survival >= HIGH_SURVIVAL);
    // What is made before V8 has optimised the makers is young, and is little beside the rest.
    else this.judgeMakers(survival < HIGH_SURVIVAL || this.pace.kept > this.keptWhenJudged + 2 * generations().room);
    this.keptWhenJudged = this.pace.kept;
  }

  private judgeTrial(livesLong: boolean): void {
    if (livesLong) {
      const gap = this.lastTrial.gap * (this.disappointments > 0 ? 2 : 3);
      this.lastTrial = { kept: this.pace.kept, gap };
      this.makeOld();
    }
    this.disappointments = livesLong ? 0 : this.disappointments + 1;
  }

  /** V8 may have forgotten its lesson. If another does not help, what survives is of other kinds. */
  private judgeMakers(help: boolean): void {
    this.disappointments = help ? 0 : this.disappointments + 1;
    if (this.disappointments !== 1) return;
    oldMakers.train();
    this.makeOld();
  }

  private collect(): void {
    const before = settledBytes();
    collectGarbage();
    const live = settledBytes();
    oldMakers.unpin();
    if (live < before * FORGETFUL_SURVIVAL) oldMakers.train();
    this.pace.noteCollection(live);
    this.lastBusy.at = cpuSeconds();
  }

  private makeOld(): void {
    oldMakers.areOn = true;
    this.isOnTrial = false;
    // What is still young would count against the makers.
    collectGarbage('minor');
    collectGarbage('minor');
  }

  private beginTrial(): void {
    oldMakers.areOn = false;
    this.isOnTrial = true;
    this.disappointments = 0;
  }
}
