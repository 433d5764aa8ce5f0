// A file's code before the program gets to it. Forms are compiled as they are reached, so to say at once where a
// breakpoint will stop, they are compiled here on a machine of their own.

import { Code } from '../../compiler/code.ts';
import type { Form } from '../../compiler/form.ts';
import type { Language } from '../../machine/language.ts';
import { formExpander, type SearchSettings } from '../views/expansion.ts';

export class Preview {
  private readonly expand: (form: Form) => (() => Code)[];
  private readonly codes = new Map<Form, Code[]>();

  /** `forms` begin with those of other files, which may define macros. */
  constructor(languages: readonly Language[], forms: readonly Form[], settings: SearchSettings) {
    const parts = new Map<Form, (() => Code)[]>();
    const expand = formExpander(languages, forms, settings, (whole, compile) => {
      if (!parts.get(whole)?.push(compile)) parts.set(whole, [compile]);
    });
    this.expand = (form) => {
      expand(form);
      return parts.get(form) ?? [];
    };
  }

  /** The procedures of these forms, the nested ones too. */
  codeOf(forms: readonly Form[]): Code[] {
    return forms.flatMap((form) => {
      const codes = this.codes.get(form) ?? this.compile(form);
      this.codes.set(form, codes);
      return codes;
    });
  }

  private compile(form: Form): Code[] {
    const found: Code[] = [];
    try {
      for (const compile of this.expand(form)) found.push(compile());
    } catch (error) {
      // The program will be told that this form is nested too deeply.
      if (!(error instanceof RangeError)) throw error;
    }
    for (const code of found) for (const inner of code.constants) if (inner instanceof Code) found.push(inner);
    return found;
  }
}
