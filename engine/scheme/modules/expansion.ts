// `define-library` and `import` bind names when they run. To show an expansion, this binds them and runs nothing.

import { type Form, headOf, ListForm } from '../../compiler/form.ts';
import { Environment } from '../../compiler/scope.ts';
import type { ExpandAll, ModuleExpander } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { LibraryDeclarations } from './definition.ts';
import { importSet, libraryNameIn } from './import-sets.ts';
import { librarySource } from './index.ts';
import { isAvailable, type LibraryName } from './registry.ts';

export class LibraryExpander implements ModuleExpander {
  /** The libraries whose files are being expanded, innermost first. */
  private readonly loading: LibraryName[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly expandAll: ExpandAll,
  ) {}

  expand(form: Form, environment: Environment): Form | undefined {
    const head = headOf(form);
    if (head === 'define-library') return this.library(form as ListForm);
    if (head !== 'import') return undefined;
    this.import((form as ListForm).items.slice(1), environment);
    return form;
  }

  private library(form: ListForm): Form {
    const library = new LibraryDeclarations(this.machine, form);
    this.import(library.imports, library.environment);
    const expansions = this.expandAll(library.body, library.environment);
    library.register(this.machine);
    const withParts = (list: ListForm, parts: Form[]): Form => new ListForm(parts, list.span, list.role);
    const expandBegin = (list: ListForm): Form =>
      withParts(
        list,
        list.items.flatMap((part) => expansions.get(part) ?? [part]),
      );
    return withParts(
      form,
      form.items.map((item) => (headOf(item) === 'begin' ? expandBegin(item as ListForm) : item)),
    );
  }

  private import(sets: readonly Form[], environment: Environment): void {
    for (const set of sets) {
      const name = libraryNameIn(set);
      const source = !isAvailable(this.machine, name) && librarySource(this.machine, name, this.loading);
      if (source) {
        const forms = this.machine.parse(source);
        this.loading.unshift(name);
        this.expandAll(forms, new Environment(source.language));
        this.loading.shift();
      }
      importSet(this.machine, set, environment);
    }
  }
}
