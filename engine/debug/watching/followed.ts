// One object of the program, followed through replays. A replay makes it anew, unless it starts from a checkpoint that
// holds it. So it is known by its incarnations so far and, once that is needed, by where it is made.

import type { Checkpoint } from '../../history/history.ts';
import type { Probe } from '../../machine/probes/probe.ts';
import type { Execution } from '../motion/execution.ts';
import type { Subject } from '../motion/goal.ts';
import { type Birth, findBirth } from './births.ts';
import { follow } from './paths.ts';
import { type Anchor, probeAt } from './sightings.ts';

const MOST_INCARNATIONS = 64;

/** The object was not made by the program's own run, so it cannot be told from others in a replay. */
export class Unfollowable extends Error {}

export class Followed implements Subject {
  /** What it is in the present replay; undefined before it is made. */
  current: object | undefined;
  birth: Birth | 'ancient' | undefined = undefined;
  probes: Probe[] = [];
  onMade: (() => void) | undefined = undefined;
  private incarnations: object[];
  private replay: number;

  /** `object` is what the anchor gives in the present replay. */
  constructor(
    private readonly execution: Execution,
    object: object,
    readonly anchor: Anchor<object | undefined>,
    private readonly title: string,
  ) {
    this.current = object;
    this.incarnations = [object];
    this.replay = execution.replays;
  }

  isKnown(): boolean {
    const { replays, restored, machine } = this.execution;
    if (this.replay !== replays) {
      this.replay = replays;
      this.current = this.heldBy(restored);
    }
    return this.current !== undefined || this.isMadeAfter(machine.tick);
  }

  canStartFrom(checkpoint: Checkpoint): boolean {
    return this.isMadeAfter(checkpoint.snapshot.tick) || this.heldBy(checkpoint) !== undefined;
  }

  async reachBack(): Promise<void> {
    if (this.birth !== undefined) return;
    const birth = await findBirth(this.execution, this.incarnations, this.anchor);
    if (birth === 'unknown') {
      throw new Unfollowable(`${this.title} cannot be followed into the past: the program's own code did not make it`);
    }
    this.birth = birth;
    if (birth === 'ancient') return;
    const probe = probeAt(this.execution, birth.at, [birth.operand], (_, [made]) => {
      this.current = follow(made, birth.path) as object;
      this.incarnations.push(this.current);
      if (this.incarnations.length > MOST_INCARNATIONS) this.forgetUnheld();
      this.onMade?.();
    });
    this.probes = [probe];
  }

  private isMadeAfter(tick: number): boolean {
    return typeof this.birth === 'object' && tick < this.birth.at.tick;
  }

  private heldBy({ snapshot }: Checkpoint): object | undefined {
    return this.incarnations.findLast((object) => snapshot.holds(object));
  }

  private forgetUnheld(): void {
    const { history } = this.execution;
    this.incarnations = this.incarnations.filter((object) => object === this.current || history.holds(object));
  }
}
