// From the arguments to an exit status. Whatever a command throws is reported here.

import { evaluate, run } from '../commands/run.ts';
import { reportFailure } from './failure.ts';
import { deepenStack } from './native-stack.ts';

export async function main(args: readonly string[]): Promise<number> {
  process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
  deepenStack();
  try {
    return await (runWithoutFlags(args) ?? (await import('./command-line.ts')).obey(args));
  } catch (error) {
    return reportFailure(error);
  }
}

/** The two commonest uses need no parser of flags, which takes longer to load than a short program takes to run. */
function runWithoutFlags([command, operand, separator, ...args]: readonly string[]): Promise<number> | undefined {
  if (operand === undefined || operand.startsWith('-') || (separator ?? '--') !== '--') return undefined;
  if (command === 'run') return run(operand, args, {});
  return command === '-e' ? evaluate(operand, args, {}) : undefined;
}
