// The limits on nesting are reckoned for a deeper stack than Node gives its main thread, and that stack cannot grow
// once Node has started. So the rare program that needs more is handed, before any of it has run, to a second process.

import { type Form, ListForm, VectorForm } from '../../engine/compiler/form.ts';
import { nodeModule } from '../../engine/host/node-modules.ts';
import { PLATFORM } from '../../engine/host/platform.ts';
import { parseProgram } from '../../engine/languages/program.ts';
import type { Language, ParseOptions } from '../../engine/machine/language.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import type { Source } from '../../engine/source/source.ts';
import { messageOf } from './failure.ts';
import { ENDING_SIGNALS } from './interruption.ts';
import { STANDARD_INPUT_NAME } from './read-source.ts';

/** Forms open at once that the expander and the compiler surely manage on Node's own stack. */
const SHALLOW_DEPTH = 300;
/** These two are in kilobytes. The margin is for what shares the real stack: running past its end is a crash. */
const NODE_STACK = 984;
const MARGIN = 1000;
const FLAG = '--stack-size';

export class DeepProgram extends Error {
  constructor(readonly source?: Source) {
    super('the program needs a deeper stack');
  }
}

/** As `parseProgram`, but throws `DeepProgram` where a deeper stack is needed and can be had. */
export function parseOnThisStack(language: Language, source: Source, options?: ParseOptions): Form[] {
  let forms: Form[];
  try {
    forms = parseProgram(language, source, options);
  } catch (error) {
    throw callsForDeeperStack(error) ? new DeepProgram(source) : error;
  }
  if (isDeep(forms, 0) && canDeepen()) throw new DeepProgram(source);
  return forms;
}

export function callsForDeeperStack(error: unknown): boolean {
  return messageOf(error).includes('nested too deeply') && canDeepen();
}

/** Resolves to the exit status. */
export function runAgainWithDeepStack({ source }: DeepProgram): Promise<number> {
  const consumedInput = source?.name === STANDARD_INPUT_NAME ? source.text : undefined;
  const child = nodeModule('child_process').spawn(
    process.execPath,
    [...process.execArgv, deepStackFlag(), ...process.argv.slice(1)],
    { stdio: [consumedInput === undefined ? 'inherit' : 'pipe', 'inherit', 'inherit'] },
  );
  child.stdin?.end(consumedInput);
  for (const name of ENDING_SIGNALS) process.on(name, () => child.kill(name));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (status, signal) =>
      resolve(signal ? 128 + nodeModule('os').constants.signals[signal] : (status ?? 1)),
    );
  });
}

export function deepStackFlag(): string {
  return `${FLAG}=${deepestStack()}`;
}

function isDeep(forms: readonly Form[], depth: number): boolean {
  if (depth > SHALLOW_DEPTH) return true;
  return forms.some(
    (form) => (form instanceof ListForm || form instanceof VectorForm) && isDeep(form.items, depth + 1),
  );
}

function canDeepen(): boolean {
  return !process.execArgv.some((flag) => flag.startsWith(FLAG)) && deepestStack() > NODE_STACK;
}

function deepestStack(): number {
  return Math.min(LIMITS.nativeStackMegabytes * 1024, PLATFORM.stackKilobytes() - MARGIN);
}
