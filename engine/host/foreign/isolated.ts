// C calls for a program that is debugged or recorded. They run in a process of their own, so a crash ends only that,
// and whatever C writes to its descriptors 1 and 2 is the program's output.

import { HostError, type Plain, type ServiceFactory } from '../host.ts';
import { PLATFORM } from '../platform.ts';
import { C_CRASHED, type ForeignAnswer, foreignService } from '../services/foreign.ts';
import { HelperProcess } from './helper-process.ts';

const OPERATIONS = ['load', 'find', 'call', 'release', 'read', 'write', 'reallocate', 'free'];

export const isolatedForeignService: ServiceFactory = (context) => {
  if (!PLATFORM.c.isPosix) return foreignService(context);
  let helper: HelperProcess | undefined;
  let hasDied = false;

  function perform(operation: string, args: Plain[]): Plain {
    // Only a run that was changed in its past goes on after a crash.
    if (helper === undefined && hasDied) context.write('stderr', 'C starts afresh: what it had allocated is gone\n');
    helper ??= new HelperProcess(context);
    const answer = helper.ask([operation, args]);
    if ('error' in answer) throw new HostError(answer.error, answer.code);
    if ('value' in answer && operation !== 'call') return answer.value;
    const printed = { output: helper.stdout.take(), errors: helper.stderr.take() };
    if ('value' in answer) return { ...(answer.value as ForeignAnswer), ...printed };
    helper.close();
    helper = undefined;
    hasDied = true;
    if (operation === 'call') return { result: null, changed: [], ...printed, ...answer } satisfies ForeignAnswer;
    throw new HostError('signal' in answer ? answer.signal : `status ${answer.status}`, C_CRASHED);
  }

  return {
    operations: Object.fromEntries(OPERATIONS.map((name) => [name, (...args: Plain[]) => perform(name, args)])),
    close: () => helper?.close(),
  };
};
