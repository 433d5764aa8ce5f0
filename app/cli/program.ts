// A program as the commands take it: parsed, with its languages loaded.

import type { Form } from '../../engine/compiler/form.ts';
import { loadLanguages } from '../../engine/languages/program.ts';
import type { Language, ParseOptions } from '../../engine/machine/language.ts';
import type { Source } from '../../engine/source/source.ts';
import { parseOnThisStack } from './deep-stack.ts';

export interface Program {
  readonly source: Source;
  /** The program's own comes first. */
  readonly languages: readonly Language[];
  readonly forms: Form[];
}

/** Throws `SourceError` or `DeepProgram`. */
export async function programOf(source: Source, options?: ParseOptions): Promise<Program> {
  const languages = await loadLanguages(source.language);
  return { source, languages, forms: parseOnThisStack(languages[0], source, options) };
}
