// Writes a run that is held in memory as a trace.

import type { Machine } from '../../machine/machine.ts';
import type { Source } from '../../source/source.ts';
import type { Edit } from '../history.ts';
import type { Journal } from '../journal.ts';
import { idleAt } from '../moment.ts';
import type { Ending } from './ending.ts';
import { TraceFile } from './file.ts';
import { encodeStart, type Mark } from './format.ts';

/** The ending of a run that is at its furthest point, between two turns or at its end. */
export function endingOf(machine: Machine, journal: Journal): Ending {
  const { outcome } = machine.state;
  const moment = idleAt(machine.tick);
  return outcome === undefined ? { moment } : { moment, status: outcome.status, hash: journal.bookmark.hash };
}

export function writeTrace(
  path: string,
  source: Source,
  machine: Machine,
  journal: Journal,
  ending: Ending,
  edits: readonly Edit[] = [],
  marks: readonly Mark[] = [],
): void {
  const file = new TraceFile(path);
  try {
    file.append(encodeStart(source, machine.options));
    file.appendLog(journal.log, ending.moment.tick);
    file.appendEnd(ending, edits, marks);
    file.publish();
  } finally {
    file.close();
  }
}
