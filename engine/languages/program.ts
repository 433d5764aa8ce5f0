// From a source to a machine that is ready to run it.

import type { Form } from '../compiler/form.ts';
import { evalLanguage } from '../eval/language.ts';
import type { Host } from '../host/host.ts';
import type { Language, ParseOptions } from '../machine/language.ts';
import { Machine } from '../machine/machine.ts';
import type { MachineOptions } from '../machine/options.ts';
import { schemeLanguage } from '../scheme/language.ts';
import type { LanguageName, Source } from '../source/source.ts';
import { Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';

/** A program's language first, then those whose code it can load. */
const LOADERS: Record<LanguageName, () => Promise<Language[]>> = {
  eval: async () => [evalLanguage, schemeLanguage],
  scheme: async () => [schemeLanguage, evalLanguage],
  hemlock: async () => [(await import('../hemlock/language.ts')).hemlockLanguage, schemeLanguage],
};

/** A name that no language has, which only a caller without types can give, means Eval. */
export function loadLanguages(name: LanguageName): Promise<Language[]> {
  return LOADERS[Object.hasOwn(LOADERS, name) ? name : 'eval']();
}

/** Throws `SourceError`, also for a text that nests too deeply for JavaScript's stack. */
export function parseProgram(language: Language, source: Source, options?: ParseOptions): Form[] {
  try {
    return language.parse(source, options);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new SourceError('the program is nested too deeply', new Span(source, 0, 0));
  }
}

/** Throws `SourceError` if the source does not parse. */
export async function createMachine(
  source: Source,
  host: Host,
  options: Partial<MachineOptions> = {},
): Promise<Machine> {
  const languages = await loadLanguages(source.language);
  const machine = new Machine(host, languages, options);
  machine.load(parseProgram(languages[0], source));
  return machine;
}
