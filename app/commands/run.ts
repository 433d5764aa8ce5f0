// `evaltui run` and `evaltui -e`: a program with no debugger.

import { LiveHost } from '../../engine/host/live-host.ts';
import { Machine } from '../../engine/machine/machine.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import type { Outcome } from '../../engine/machine/state.ts';
import { createMachine, loadLanguages, parseProgram } from '../../engine/program.ts';
import { decodeSource } from '../../engine/source/decode.ts';
import { VOID } from '../../engine/values/value.ts';
import { Interruption } from '../cli/interruption.ts';
import { readSource } from '../cli/read-source.ts';
import { machineOptions, type Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';

export async function run(path: string, args: readonly string[], settings: Settings): Promise<number> {
  const source = readSource(path, settings.lang);
  return withHost(async (host, interruption) =>
    runToEnd(await createMachine(source, host, machineOptions(path, args, settings)), interruption),
  );
}

export async function evaluate(text: string, args: readonly string[], settings: Settings): Promise<number> {
  const source = decodeSource(Buffer.from(text), '<expression>', settings.lang ?? 'eval');
  const languages = await loadLanguages(source.language);
  const [language] = languages;
  return withHost(async (host, interruption) => {
    const machine = new Machine(host, languages, machineOptions('-e', args, settings));
    machine.load(parseProgram(language, source, { interactive: true }));
    const outcome = await runToEnd(machine, interruption);
    const { result = VOID } = machine.state.main;
    if (outcome?.reason === 'finished' && result !== VOID) {
      host.write('stdout', `${language.echo?.(result) ?? language.show(result, Infinity)}\n`);
    }
    return outcome;
  });
}

/** Lends the real world to a run, and gives the exit status once all that the run wrote has left the process. */
export async function withHost(
  use: (host: LiveHost, interruption: Interruption) => Promise<Outcome | undefined>,
): Promise<number> {
  const host = new LiveHost();
  const interruption = new Interruption();
  try {
    const outcome = await use(host, interruption);
    return outcome?.status ?? interruption.status ?? STATUS.failure;
  } finally {
    try {
      host.close();
    } finally {
      await host.closed();
    }
  }
}
