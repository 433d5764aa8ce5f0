// The text that `evaltui compile` and the API's `compile` give.

import type { Form } from '../../engine/compiler/form.ts';
import { formExpander, type SearchSettings } from '../../engine/debug/views/expansion.ts';
import { printForms } from '../../engine/debug/views/sexp.ts';
import type { Language } from '../../engine/machine/language.ts';

const DEFAULT_WIDTH = 80;

export function listForms(
  languages: readonly Language[],
  forms: Form[],
  { expand = false, width = DEFAULT_WIDTH }: { expand?: boolean; width?: number },
  search?: SearchSettings,
): string {
  const expandForm = expand ? formExpander(languages, forms, search) : (form: Form) => [form];
  const text = printForms(
    forms.flatMap((form) => expandForm(form)),
    width,
  );
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}
