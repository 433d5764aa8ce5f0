import { LiveHost } from '../../engine/host/live-host.ts';
import { createMachine } from '../../engine/languages/program.ts';
import { Source } from '../../engine/source/source.ts';

/** A machine that has run a program up to its `emergency_exit()`, which leaves every thread where it is. */
export async function stoppedAtExit(text: string, language = 'eval') {
  const host = new LiveHost({ write: () => {} });
  const machine = await createMachine(new Source(`test.${language}`, text, language), host);
  machine.run(Infinity, () => false);
  host.close();
  return machine;
}
