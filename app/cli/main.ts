// Runs a command and ends the process with its status. Whatever the command throws is reported here.

import { allowTuning } from '../../engine/host/room/tuning.ts';
import { DeepProgram } from './deep-stack.ts';
import { reportFailure } from './failure.ts';
import { consumedBy, NeedsRoom, relaunch, takeOver } from './relaunch.ts';

export async function main(obey: (args: readonly string[]) => Promise<number>): Promise<never> {
  process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
  allowTuning();
  takeOver();
  const status = await obey(process.argv.slice(2))
    .catch((error) => {
      if (error instanceof DeepProgram) return relaunch(consumedBy(error.source));
      return error instanceof NeedsRoom ? relaunch() : Promise.reject(error);
    })
    .catch(reportFailure);
  process.exit(status);
}
