// The schedules that the systematic search has tried and has yet to try. Those with the fewest pre-emptions go first,
// since few bugs need more than two. Once none is left, every order of conflicting events has been run.

import type { Analysis, Choice, Fork, Gap, Move, Plan, Point, Trial } from './plan.ts';

/** It bounds the memory of a search that cannot be completed. */
const MOST_BRANCHES = 200_000;

/** A point at which more than one thread is tried. */
interface Junction {
  readonly path: Path;
  readonly index: number;
  readonly point: Point;
  readonly choiceCount: number;
  /** The moves that other runs cover: those that slept here, and those that have been made from here. */
  readonly covered: Move[];
  /** The threads of those moves, and those that are yet to be tried. */
  readonly threads: Set<number>;
  isBusy: boolean;
}

/** A run that has been made. The junctions after the one where it branched off are its own. */
interface Path {
  readonly origin: Junction | undefined;
  readonly choices: readonly Choice[];
  readonly sleepers: readonly Move[];
  readonly wokenAt: readonly number[];
  readonly junctions: Map<number, Junction>;
}

export interface Branch {
  readonly plan: Plan & { kind: 'branch' };
  readonly junction: Junction | undefined;
}

interface Untried {
  readonly junction: Junction;
  readonly thread: number;
}

export class SearchTree {
  gap: Gap | undefined = undefined;
  /** By the number of pre-emptions, each oldest first from `head` on. */
  private readonly levels: { untried: Untried[]; head: number }[] = [];
  private count = 0;
  private hasBegun = false;

  get isExhausted(): boolean {
    return this.hasBegun && this.count === 0;
  }

  /** Up to so many runs that can be made side by side. Each must be given to `learn` before more are taken. */
  take(most: number): Branch[] {
    if (!this.hasBegun) {
      this.hasBegun = true;
      return [{ plan: { kind: 'branch', choices: [], index: 0, sleepers: [] }, junction: undefined }];
    }
    const branches: Branch[] = [];
    for (const level of this.levels) {
      // A second run from one junction must know the move of the first.
      while (branches.length < most && level.untried[level.head]?.junction.isBusy === false) {
        branches.push(branchOf(level.untried[level.head++]));
        this.count--;
      }
      if (level.head === level.untried.length) [level.untried, level.head] = [[], 0];
    }
    return branches;
  }

  learn({ plan, junction }: Branch, { analysis, choices }: Trial): void {
    const { forks, first, wokenAt, gap } = analysis as Analysis;
    this.gap ??= gap;
    if (junction !== undefined) {
      junction.isBusy = false;
      if (first !== undefined) junction.covered.push(first);
    }
    const path: Path = { origin: junction, choices, sleepers: plan.sleepers, wokenAt, junctions: new Map() };
    for (const fork of forks) {
      const at = junctionOf(path, fork);
      for (const threads of fork.alternatives) if (!threads.some((id) => at.threads.has(id))) this.add(at, threads[0]);
    }
  }

  private add(junction: Junction, thread: number): void {
    if (this.count >= MOST_BRANCHES) {
      this.gap ??= 'long';
      return;
    }
    junction.threads.add(thread);
    const { path, choiceCount, point } = junction;
    let preemptions = Number(point.isStep);
    for (let index = 0; index < choiceCount; index++) if (path.choices[index].isStep) preemptions++;
    while (this.levels.length <= preemptions) this.levels.push({ untried: [], head: 0 });
    this.levels[preemptions].untried.push({ junction, thread });
    this.count++;
  }
}

function branchOf({ junction, thread }: Untried): Branch {
  const { path, choiceCount, point, index, covered } = junction;
  junction.isBusy = true;
  const choices = [...path.choices.slice(0, choiceCount), { ...point, next: thread }];
  return { plan: { kind: 'branch', choices, index, sleepers: [...covered] }, junction };
}

function junctionOf(latest: Path, { index, point, choiceCount, move }: Fork): Junction {
  let path = latest;
  while (path.origin !== undefined && index <= path.origin.index) path = path.origin.path;
  const known = path.junctions.get(index);
  if (known !== undefined) return known;
  const covered = [...path.sleepers.filter((_, at) => path.wokenAt[at] >= index), move];
  const threads = new Set(covered.map(({ thread }) => thread));
  const junction = { path, index, point, choiceCount, covered, threads, isBusy: false };
  path.junctions.set(index, junction);
  return junction;
}
