// Tells when the main thread is alone: it has started no thread, or knows that all have ended.

import type { Sync } from '../../machine/probes/probe.ts';
import { Thread } from '../../machine/threads/thread.ts';
import type { Value } from '../../values/value.ts';

export class Company {
  isAlone = true;
  /** Those that no thread has seen the end of. Whoever has seen one is either among them, or has been seen in turn. */
  private readonly unjoined = new Set<Thread>();

  /** For a history that begins with these threads under way. */
  startsWith(threads: Iterable<Thread>): void {
    for (const thread of threads) if (thread.id > 1) this.synced('start', thread, thread);
  }

  synced(what: Sync, subject: Value, thread: Thread): void {
    if (!(subject instanceof Thread)) return;
    if (what === 'start') this.unjoined.add(subject);
    else if (what === 'wake' && thread.hasEnded) this.unjoined.delete(thread);
    else if ((what === 'join' || what === 'look') && subject.hasEnded) this.unjoined.delete(subject);
    this.isAlone = this.unjoined.size === 0;
  }
}
