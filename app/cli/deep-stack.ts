// The limits on nesting are reckoned for a deeper stack than Node gives its main thread, and that stack cannot grow
// once Node has started. So the rare program that needs more is handed, before any of it has run, to a second process.

import { type Form, ListForm, VectorForm } from '../../engine/compiler/form.ts';
import { parseProgram } from '../../engine/languages/program.ts';
import type { Language, ParseOptions } from '../../engine/machine/language.ts';
import type { Source } from '../../engine/source/source.ts';
import { messageOf } from './failure.ts';
import { canDeepen } from './relaunch.ts';

/** Forms open at once that the expander and the compiler surely manage on Node's own stack. */
const SHALLOW_DEPTH = 300;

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

function isDeep(forms: readonly Form[], depth: number): boolean {
  if (depth > SHALLOW_DEPTH) return true;
  return forms.some(
    (form) => (form instanceof ListForm || form instanceof VectorForm) && isDeep(form.items, depth + 1),
  );
}
