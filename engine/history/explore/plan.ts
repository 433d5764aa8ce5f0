// What the search asks of one run, and what it learns. All of it is plain data, so that a worker can make the run.

import type { ForcedSwitch } from '../../machine/threads/script.ts';
import type { JournalEntry } from '../journal.ts';
import type { Moment } from '../moment.ts';
import type { Ending } from '../trace/ending.ts';

/** A place in one thread's own progress, which stays the same when other threads run sooner or later. */
export interface Point {
  readonly thread: number;
  readonly steps: number;
  /** How often it has been switched out since its last step. */
  readonly pauses: number;
  /** It is pre-empted before its next step. Otherwise its turn ends there by itself. */
  readonly isStep: boolean;
}

/** A departure from round robin. */
export interface Choice extends Point {
  readonly next: number;
}

export interface Contact {
  /** Objects are numbered as the run first touches them. */
  readonly holder: number;
  readonly kind: string;
  readonly key: string | number | undefined;
  readonly isWrite: boolean;
}

/** What a thread does next, from some point of a run. */
export interface Move {
  readonly thread: number;
  readonly contacts: readonly Contact[];
  /** How many objects had numbers at that point. The later numbers mean other objects in other runs. */
  readonly known: number;
  /** It ends the program or another thread. */
  readonly endsOthers: boolean;
}

export type Plan =
  /** Round robin, but for these choices. */
  | { readonly kind: 'script'; readonly choices: readonly Choice[] }
  /** The last choice leaves an earlier run at its event number `index`. Other runs cover the moves of the sleepers. */
  | {
      readonly kind: 'branch';
      readonly choices: readonly Choice[];
      readonly index: number;
      readonly sleepers: readonly Move[];
    }
  /** After these choices, it goes on as a `StateWalk` says. */
  | { readonly kind: 'walk'; readonly choices: readonly Choice[] }
  | {
      readonly kind: 'sample';
      readonly seed: number;
      /** The visits of a site at which the running thread falls behind all others. */
      readonly delays: readonly (readonly [site: number, visit: number])[];
      /** The chance of a random switch at each step. */
      readonly restlessness: number;
    };

/** An event of a run, in place of which another thread must be tried: any one of those in each list. */
export interface Fork {
  readonly index: number;
  readonly point: Point;
  /** How many of the run's choices come before it. */
  readonly choiceCount: number;
  readonly move: Move;
  readonly alternatives: number[][];
}

export interface Analysis {
  readonly forks: readonly Fork[];
  /** The move with which the branch began. */
  readonly first: Move | undefined;
  /** For each of the plan's sleepers, the event that woke it. */
  readonly wokenAt: readonly number[];
  /** Why there may be more forks than these. */
  readonly gap: Gap | undefined;
}

export type Gap = 'long' | 'world';

export interface Failure {
  readonly kind: 'error' | 'deadlock' | 'status' | 'test' | 'endless' | 'race';
  readonly report: string;
}

export interface RaceReport {
  /** The same for a race between the same two pieces of source. */
  readonly id: string;
  readonly text: string;
}

export interface StoryLine {
  readonly thread: string;
  /** `file:line` */
  readonly place: string;
  readonly text: string;
  readonly moment: Moment;
  /** How many lines are left out before it. */
  readonly skipped: number;
}

export interface Recording {
  readonly switches: readonly ForcedSwitch[];
  readonly entries: readonly JournalEntry[];
  readonly ending: Ending;
}

/** The step that starts the first thread. All runs are alike up to there. */
export interface Opening {
  readonly tick: number;
  readonly step: number;
}

export interface Trial {
  /** It was given up, as it could only repeat what other runs cover. */
  readonly isRedundant: boolean;
  readonly failure: Failure | undefined;
  readonly ticks: number;
  readonly threads: number;
  /** Of a run that came to its end. */
  readonly output: { readonly hash: number; readonly text: string } | undefined;
  readonly choices: readonly Choice[];
  readonly races: readonly RaceReport[];
  readonly analysis: Analysis | undefined;
  /** Of a script: how often each site touched something, once there were threads. */
  readonly sites: ReadonlyMap<number, number>;
  readonly changesWorld: boolean;
  /** An error has ended a task or a promise that nothing has waited for. */
  readonly hasLostError: boolean;
  readonly opening: Opening | undefined;
  readonly recording: Recording;
  /** Only from a rehearsal that tells it. */
  readonly story: readonly StoryLine[];
}

/** What holds for every run of one search. */
export interface Terms {
  /** After so many ticks, turns are fair. */
  readonly fairAfter: number;
  readonly tickLimit: number;
  /** In milliseconds, for the outside world. */
  readonly longestWait: number;
  readonly findsRaces: boolean;
  /** Unless the plain run loses an error too, that is a failure. */
  readonly mindsLostErrors: boolean;
  readonly opening: Opening | undefined;
}
