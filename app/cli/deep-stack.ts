// The limits on nesting are reckoned for a deeper stack than Node gives its main thread, and not every system
// can deepen it later. So the rare program that needs more is handed, before any of it has run, to a second process.

import { type Form, headOf, Identifier, ListForm, VectorForm } from '../../engine/compiler/form.ts';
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
  if (isDeep(forms, 0, macrosIn(forms)) && canDeepen()) throw new DeepProgram(source);
  return forms;
}

export function callsForDeeperStack(error: unknown): boolean {
  return messageOf(error).includes('nested too deeply') && canDeepen();
}

function macrosIn(forms: readonly Form[]): Set<string> {
  const names = forms.map((form) => form instanceof ListForm && headOf(form) === 'define-syntax' && form.items[1]);
  return new Set(names.filter((name) => name instanceof Identifier).map(({ symbol }) => symbol.name));
}

/** A macro may nest its operands, each in the one before. */
function isDeep(forms: readonly Form[], depth: number, macros: ReadonlySet<string>): boolean {
  if (depth > SHALLOW_DEPTH) return true;
  return forms.some((form) => {
    if (!(form instanceof ListForm || form instanceof VectorForm)) return false;
    return (form.items.length > SHALLOW_DEPTH && macros.has(headOf(form))) || isDeep(form.items, depth + 1, macros);
  });
}
