// Runs a command and ends the process with its status. Whatever the command throws is reported here.

import { DeepProgram, runAgainWithDeepStack } from './deep-stack.ts';
import { reportFailure } from './failure.ts';

export async function main(obey: (args: readonly string[]) => Promise<number>): Promise<never> {
  process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
  const status = await obey(process.argv.slice(2))
    .catch((error) => (error instanceof DeepProgram ? runAgainWithDeepStack(error) : Promise.reject(error)))
    .catch(reportFailure);
  process.exit(status);
}
