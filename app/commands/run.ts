// `evaltui run` and `evaltui -e`: a program with no debugger.

import { LiveHost, type LiveHostOptions } from '../../engine/host/live-host.ts';
import { Machine } from '../../engine/machine/machine.ts';
import { coresFor, type MachineOptions } from '../../engine/machine/options.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import type { Outcome } from '../../engine/machine/state.ts';
import { decodeSource } from '../../engine/source/decode.ts';
import { VOID } from '../../engine/values/value.ts';
import { Interruption } from '../cli/interruption.ts';
import { type Program, programOf } from '../cli/program.ts';
import { readSource } from '../cli/read-source.ts';
import { allowRelaunch } from '../cli/relaunch.ts';
import { machineOptions, type Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';

export async function run(path: string, args: readonly string[], settings: Settings): Promise<number> {
  const program = await programOf(readSource(path, settings.lang));
  allowRelaunch([path], program.source);
  return withHost((host, interruption) =>
    runToEnd(load(program, host, runOptions(path, args, settings)), interruption),
  );
}

export async function evaluate(text: string, args: readonly string[], settings: Settings): Promise<number> {
  const source = decodeSource(Buffer.from(text), '<expression>', settings.lang ?? 'eval');
  const program = await programOf(source, { interactive: true });
  const [language] = program.languages;
  allowRelaunch([]);
  return withHost(async (host, interruption) => {
    const machine = load(program, host, runOptions('-e', args, settings));
    const outcome = await runToEnd(machine, interruption);
    const { result = VOID } = machine.state.main;
    if (outcome?.reason === 'finished' && result !== VOID) {
      host.write('stdout', `${language.echo?.(result) ?? language.show(result, Infinity)}\n`);
    }
    return outcome;
  });
}

function runOptions(name: string, args: readonly string[], settings: Settings): Partial<MachineOptions> {
  const { seed, cores = coresFor(seed), explainTasks = false } = settings;
  return { ...machineOptions(name, args, settings), cores, explainsTasks: explainTasks };
}

export function load({ languages, forms }: Program, host: LiveHost, options: Partial<MachineOptions>): Machine {
  const machine = new Machine(host, languages, options);
  machine.load(forms);
  return machine;
}

/** Lends the real world to a run, and gives the exit status once all that the run wrote has left the process. */
export async function withHost(
  use: (host: LiveHost, interruption: Interruption) => Promise<Outcome | undefined>,
  options: LiveHostOptions = {},
): Promise<number> {
  const host = new LiveHost(options);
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
