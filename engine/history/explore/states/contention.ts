// Learns, over all runs, before which steps a switch can make a difference: those that touch what another thread touches,
// where one of the two writes and they hold no lock in common. Any other step commutes with all that the other threads
// can do meanwhile.

/** One way in which a place has been touched. */
export interface Use {
  readonly site: number;
  readonly thread: number;
  readonly isWrite: boolean;
  /** A bit for each lock that keeps out whoever holds it for a conflicting use. */
  readonly locks: number;
  /** The place stands for many variables, and the thread has made the one that it touches. */
  readonly isOwn: boolean;
}

const LOCK_BITS = 30;

const isSame = (a: Use, b: Use): boolean =>
  a.site === b.site && a.thread === b.thread && a.isWrite === b.isWrite && a.locks === b.locks && a.isOwn === b.isOwn;

const conflicts = (a: Use, b: Use): boolean =>
  a.thread !== b.thread && (a.isWrite || b.isWrite) && (a.locks & b.locks) === 0 && !(a.isOwn && b.isOwn);

export class Contention {
  /** Grows with each change of `has`. What has been searched before that may have missed a switch. */
  version = 0;
  private isTotal = false;
  private readonly sites = new Set<number>();
  private readonly uses = new Map<unknown, Map<unknown, Use[]>>();
  private readonly bits = new Map<object, number>();

  has(site: number): boolean {
    return this.isTotal || this.sites.has(site);
  }

  add(site: number): void {
    if (this.has(site)) return;
    this.sites.add(site);
    this.version++;
  }

  addAll(): void {
    if (!this.isTotal) this.version++;
    this.isTotal = true;
  }

  /** 0 if there are too many. The lock must be the same object in every run. */
  bitOf(lock: object): number {
    if (!this.bits.has(lock) && this.bits.size < LOCK_BITS) this.bits.set(lock, 1 << this.bits.size);
    return this.bits.get(lock) ?? 0;
  }

  /** It keeps no one out after all. The runs that follow note their uses again, without it. */
  distrust(lock: object): void {
    this.bits.set(lock, 0);
    this.version++;
  }

  /** `holder` and `key` must mean the same in every run. Without a key it is every part. */
  note(holder: unknown, key: unknown, use: Use): void {
    let parts = this.uses.get(holder);
    if (parts === undefined) {
      parts = new Map();
      this.uses.set(holder, parts);
    }
    const known = parts.get(key) ?? [];
    if (known.some((other) => isSame(use, other))) return;
    const overlapping = key === undefined ? [...parts.values()].flat() : [...known, ...(parts.get(undefined) ?? [])];
    parts.set(key, [...known, use]);
    for (const other of overlapping) {
      if (!conflicts(use, other)) continue;
      this.add(use.site);
      this.add(other.site);
    }
  }
}
