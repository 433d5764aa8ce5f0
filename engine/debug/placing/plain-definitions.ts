// Most functions are defined so plainly that the forms show it, and no preview has to be compiled.

import { type Form, headOf, Identifier, ListForm } from '../../compiler/form.ts';

const KEYWORDS = ['define', 'lambda'];

/** Whether one of these top-level forms surely defines a function of that name. */
export function plainlyDefines(forms: readonly Form[], name: string): boolean {
  for (const form of forms) {
    if (!(form instanceof ListForm)) continue;
    const head = headOf(form);
    const [, target, value] = form.items;
    if (head === 'import' && form.items.slice(1).some((library) => headOf(library) !== 'scheme')) return false;
    if (head !== 'define' && head !== 'define-syntax') continue;
    const defined = target instanceof ListForm ? target.items[0] : target;
    if (!(defined instanceof Identifier)) continue;
    if (KEYWORDS.includes(defined.symbol.name)) return false;
    if (head !== 'define' || defined.symbol.name !== name || value === undefined) continue;
    if (target instanceof ListForm ? form.role !== 'hidden' : headOf(value) === 'lambda' && value.role !== 'hidden')
      return true;
  }
  return false;
}
