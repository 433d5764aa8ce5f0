// Where the user has been: bookmarks, and the stops that `undo` and `redo` return to.

import { compareMoments, type Moment } from '../../history/moment.ts';
import type { Mark } from '../../history/trace/format.ts';
import { isMarkName } from '../../history/trace/parts.ts';
import { LIMITS } from '../../source/limits.ts';
import { nearest } from '../../source/nearest.ts';
import type { Selection } from '../protocol/index.ts';
import type { Halt } from './goal.ts';

export interface Stop {
  readonly moment: Moment;
  readonly selection: Selection;
  readonly halt: Halt;
}

const MOST_STOPS = 1000;

export class Journey {
  marks: Mark[];
  /** The next stop continues the last motion, as the steps of `step 5` do. */
  joinsNext = false;
  private present: Omit<Stop, 'selection'> | undefined = undefined;
  private behind: Stop[] = [];
  private ahead: Stop[] = [];

  constructor(marks: readonly Mark[]) {
    this.marks = [...marks];
  }

  /** `selection` is the one that the last stop was left with. */
  arrived(moment: Moment, halt: Halt, selection: Selection): void {
    const { present, joinsNext } = this;
    Object.assign(this, { present: { moment, halt }, joinsNext: false });
    if (present === undefined || joinsNext || compareMoments(present.moment, moment) === 0) return;
    this.behind = [...this.behind.slice(1 - MOST_STOPS), { ...present, selection }];
    this.ahead = [];
  }

  /** The stop to go back or forward to. The arrival there is no new motion. */
  turn(direction: 'undo' | 'redo', selection: Selection): Stop {
    const [from, to] = direction === 'undo' ? [this.behind, this.ahead] : [this.ahead, this.behind];
    const stop = from.pop();
    if (stop === undefined || this.present === undefined) throw new Error(`there is no motion to ${direction}`);
    to.push({ ...this.present, selection });
    this.joinsNext = true;
    return stop;
  }

  mark(name: string, note: string, moment: Moment): Mark {
    if (!isMarkName(name))
      throw new Error("a mark's name is one word that does not begin with a digit, and not start or end");
    if (name.length + note.length > LIMITS.markLength)
      throw new Error(`a mark's name and note have at most ${LIMITS.markLength.toLocaleString('en-US')} characters`);
    const mark = { name, note, moment };
    const others = this.marks.filter((each) => each.name !== name);
    if (others.length >= LIMITS.marks)
      throw new Error(`there can be at most ${LIMITS.marks.toLocaleString('en-US')} marks`);
    this.marks = [...others, mark].sort((a, b) => compareMoments(a.moment, b.moment));
    return mark;
  }

  markNamed(name: string): Mark {
    const mark = this.marks.find((each) => each.name === name);
    if (mark !== undefined) return mark;
    const near = nearest(name, [...this.marks.map((each) => each.name), 'start', 'end']);
    throw new Error(`there is no mark ${name}${near === undefined ? '' : `; did you mean ${near}?`}`);
  }

  dropAfter(moment: Moment): void {
    const isKept = (each: { readonly moment: Moment }): boolean => compareMoments(each.moment, moment) <= 0;
    Object.assign(this, {
      marks: this.marks.filter(isKept),
      behind: this.behind.filter(isKept),
      ahead: this.ahead.filter(isKept),
    });
  }
}
