// The races of one run, in words. A place is named when its race is found, since what leads to it may be gone by the
// end of the run, and a thread at the end, since it may not have been given to a variable yet.

import type { Instruction } from '../../../compiler/code.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { Thread } from '../../../machine/threads/thread.ts';
import type { Key } from '../../../values/parts.ts';
import { type Race, RaceDetector, type Sighting } from '../../races/detector.ts';
import { Naming, type Site } from '../../races/naming.ts';
import type { RaceReport } from '../plan.ts';

export class RaceNotes {
  readonly detector: RaceDetector;
  readonly holders = new Set<object>();
  private readonly found = new Map<string, { race: Race; place: string | undefined }>();
  private readonly sites: Site[] = [];
  private readonly numbers = new Map<Instruction, number>();
  private readonly threads = new Map<number, Thread>();

  /** A search meets the same races in run after run, and finding names is slow, so all its runs share `known`. */
  constructor(
    private readonly machine: Machine,
    private readonly known: Map<string, RaceReport>,
  ) {
    this.detector = new RaceDetector(machine, (race) => this.note(race));
  }

  touch(holder: object, key: Key | undefined, isWrite: boolean, site: Site): void {
    const { detector, numbers } = this;
    const { thread } = this.machine;
    if (thread.id !== detector.thread) this.threads.set(thread.id, thread);
    if (!detector.begin()) return;
    if (!numbers.has(site.instruction)) numbers.set(site.instruction, this.sites.push(site) - 1);
    detector.touch(detector.shadows.shadowOf(holder), key, isWrite, numbers.get(site.instruction) as number);
  }

  reports(): RaceReport[] {
    let naming: Naming | undefined;
    return [...this.found].map(([id, { race, place }]) => {
      const known = this.known.get(id);
      if (known !== undefined) return known;
      naming ??= new Naming(this.machine, this.holders);
      const { holder, key, first, second } = race;
      const name = place ?? naming.describe(holder, key, this.sites[second.site]);
      const report = { id, text: `race on ${name}: ${this.tell(naming, first)}, and ${this.tell(naming, second)}` };
      this.known.set(id, report);
      return report;
    });
  }

  private note(race: Race): void {
    const { holder, key, first, second } = race;
    const id = [first, second]
      .map(({ site, isWrite }) => `${this.sites[site].instruction.span} ${isWrite}`)
      .sort()
      .join();
    this.holders.add(holder);
    if (this.found.has(id)) return;
    const naming = this.known.has(id) ? undefined : new Naming(this.machine, new Set([holder]));
    this.found.set(id, { race, place: naming?.place(holder, key, this.sites[second.site]) });
  }

  private tell(naming: Naming, { thread, isWrite, site }: Sighting): string {
    const name = naming.of(this.threads.get(thread) as Thread);
    return `${name} ${isWrite ? 'writes' : 'reads'} it at ${this.sites[site].instruction.span}`;
  }
}
