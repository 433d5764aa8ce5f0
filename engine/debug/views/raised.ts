import type { Machine } from '../../machine/machine.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import { ErrorObject } from '../../values/errors.ts';
import type { Value } from '../../values/value.ts';

const RAISED_WIDTH = 200;

/** What has been raised, and may yet be caught. A report would call any value but an error an uncaught exception. */
export const raisedText = (machine: Machine, raised: Value): string =>
  raised instanceof ErrorObject ? failureMessage(machine, raised) : machine.languages[0].show(raised, RAISED_WIDTH);
