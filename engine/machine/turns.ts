// Decides how long the machine keeps the event loop waiting. Each turn ends by unwinding the stack, and V8 recompiles,
// for the worse, the procedures that it then finds at a new place. So a program that only computes gets long turns,
// and where there is an alarm, they last until the event loop has work.

import { clock } from '../host/clock.ts';
import { alarm, ERRAND_DELAY } from '../host/room/alarm.ts';
import { attempt } from '../host/room/attempt.ts';
import { tenure } from '../host/room/tenure.ts';
import { hasGrownBy, isHalfFull, ownsProcess } from '../host/room/tuning.ts';
import type { Machine } from './machine.ts';

// All times are in milliseconds.
/** With and without host operations under way. */
const BUSY_TURN = 2;
const QUIET_TURN = 40;
/** The most where a signal may have to wait for its end. */
export const USUAL_TURN = 240;
const LONGEST_TURN = 4000;
const NOTABLE_GROWTH = 16 * 2 ** 20;
/** The alarm pays at once in a program that often refuels, and after some time in one that unwinds anyway. */
const REFUELLINGS_FOR_ALARM = 15;
const TIME_FOR_ALARM = 3000;
/** A large program had better not wait for that, since all that it has translated by then is translated again. */
const CODES_FOR_ALARM = 100;
/** Setting it takes longer than many a turn that ends in a wait or a stop. */
const LEAST_FOR_ALARM = 1;

/** Whether a turn that has taken so long is over. `owner` stands for the turn. */
type Timer = (time: number, owner: object) => boolean;

export class Turns {
  /** The alarm is no gain where each turn is cut into many runs. */
  shunsAlarm = false;
  /** In turns that have run to their end, rather than to a wait or a stop. */
  private timeSpent = 0;
  private isAlarmed = false;
  private hasRunOut = false;
  private watchesHeap = false;
  private wasCutShort = false;

  constructor(private readonly machine: Machine) {}

  /** The `interrupt` for one turn, which starts now. */
  next(longest: number = USUAL_TURN): () => boolean {
    const { scheduler, stack } = this.machine;
    const { spilled } = stack;
    const start = clock();
    const timer = this.isAlarmed ? this.underAlarm(longest) : this.byClock(longest);
    const isOver = (): boolean => {
      const now = clock();
      const time = now - start;
      if (scheduler.mover?.hasNews(now) === true || (scheduler.mustPoll && time > BUSY_TURN)) return true;
      if (!timer(time, isOver) && (time <= QUIET_TURN || stack.spilled === spilled)) return false;
      this.timeSpent += time;
      this.hasRunOut = true;
      return true;
    };
    if (this.hasRunOut) timer(0, isOver);
    this.hasRunOut = false;
    return isOver;
  }

  /** Between two turns. What has been translated so far would not hear the alarm, or make objects in another way. */
  review(): void {
    const { stack, translations } = this.machine;
    const wasTenuring = tenure.isOn;
    tenure.review();
    if (tenure.isOn !== wasTenuring) translations.withdrawAll(() => true);
    if (this.isAlarmed) this.watchesHeap = hasGrownBy(NOTABLE_GROWTH) || isHalfFull() || tenure.isLikely;
    if (!this.hasRunOut || !this.wantsAlarm || !alarm.prepare()) return;
    this.isAlarmed = true;
    stack.refuels = false;
    translations.withdrawAll(() => true);
  }

  private get wantsAlarm(): boolean {
    const { stack, translations } = this.machine;
    const pays =
      stack.refuellings >= REFUELLINGS_FOR_ALARM ||
      this.timeSpent >= TIME_FOR_ALARM ||
      translations.count >= CODES_FOR_ALARM;
    return pays && !this.isAlarmed && !this.shunsAlarm && alarm.mayExist;
  }

  private byClock(longest: number): Timer {
    const { machine } = this;
    const { state, questionsAsked } = machine;
    const most = ownsProcess() ? USUAL_TURN : QUIET_TURN;
    let length = QUIET_TURN;
    return (time) => {
      if (time <= Math.min(length, longest)) return false;
      if (time > longest || length >= most || this.wantsAlarm || state.requests.size > 0) return true;
      length += QUIET_TURN;
      return machine.questionsAsked !== questionsAsked || hasGrownBy(NOTABLE_GROWTH);
    };
  }

  private underAlarm(longest: number): Timer {
    const { state, stack, scheduler } = this.machine;
    const hearsEvents = !this.wasCutShort;
    let end: number | undefined;
    this.wasCutShort = false;
    return (time, owner) => {
      if (end !== undefined) {
        this.wasCutShort = hearsEvents && time < end;
        return alarm.owner !== owner || (state.requests.size > 0 && time > QUIET_TURN);
      }
      if (time > Math.min(longest, QUIET_TURN)) return true;
      // Threads that take turns come back to the driver anyway.
      if (state.preemptAt !== Infinity || scheduler.mustPoll || (time > 0 && time < LEAST_FOR_ALARM)) return false;
      // A heap that starts to grow is heard of too: V8 posts tasks from the start of a full collection to its end.
      const isCalm = hearsEvents && !this.watchesHeap && !attempt.isInDoubt && state.requests.size === 0;
      end = Math.min(isCalm ? LONGEST_TURN : QUIET_TURN, longest, time > 0 ? ERRAND_DELAY : Infinity);
      alarm.set(owner, stack.dial, end, hearsEvents);
      return false;
    };
  }
}
