import { LiveHost } from '../../engine/host/live-host.ts';
import { createMachine } from '../../engine/languages/program.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import { Source } from '../../engine/source/source.ts';
import { run } from '../support/run.ts';

export const runHemlock = (text: string, options = {}) => run(text, { language: 'hemlock', ...options });

/** The machine after it has run a program with memory checks on. */
export async function machineAfter(text: string) {
  const host = new LiveHost({ write: () => undefined });
  const machine = await createMachine(new Source('test.hml', text, 'hemlock'), host, { checkMemory: true });
  await runToEnd(machine);
  host.close();
  return machine;
}
