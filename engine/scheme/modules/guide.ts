// What Scheme's `import`, `define-library`, `load` and `eval` would bring in, for a program that is not run.

import { isAbsolute, join } from 'node:path';
import { type Form, headOf, Identifier, ListForm } from '../../compiler/form.ts';
import { type Environment, Global, Macro } from '../../compiler/scope.ts';
import type { Guide, LoadingCall, Survey } from '../../machine/survey.ts';
import { Str } from '../../values/str.ts';
import { Sym } from '../../values/value.ts';
import { Builder } from '../syntax/builder.ts';
import { LibraryExpander } from './expansion.ts';
import { firstExisting, sourceAt } from './files.ts';
import { libraryNameIn } from './import-sets.ts';
import { exportsOf } from './registry.ts';

export function guide(survey: Survey): Guide {
  const { machine } = survey;
  /** The top level that was last taken in to its end. */
  let finished: Environment | undefined;
  const libraries = new LibraryExpander(machine, (forms, environment) => {
    survey.enter(forms, environment);
    finished = environment;
    return new Map();
  });

  /** The names after the library's in `only`, `except` and `rename`. */
  function mentionImports(set: Form, environment: Environment): void {
    if (!(set instanceof ListForm && set.items[1] instanceof ListForm)) return;
    mentionImports(set.items[1], environment);
    const exports = exportsOf(machine, libraryNameIn(set));
    for (const item of headOf(set) === 'prefix' ? [] : set.items.slice(2)) {
      const names = (item instanceof ListForm ? item.items : [item]) as Identifier[];
      const meaning = exports?.get(names[0].symbol) ?? environment.bindings.get(names[names.length - 1].symbol);
      if (!(meaning instanceof Global || meaning instanceof Macro)) continue;
      for (const { span } of names) survey.mention(span, meaning, 'import');
    }
  }

  function defineLibrary({ args: [form], environment }: LoadingCall): void {
    libraries.expand(form as Form, environment);
    const inside = finished as Environment;
    for (const declaration of (form as ListForm).items.slice(2) as ListForm[]) {
      for (const item of declaration.items.slice(1)) {
        if (headOf(declaration) === 'import') mentionImports(item, inside);
        if (headOf(declaration) !== 'export') continue;
        const [name, alias] = (item instanceof ListForm ? item.items.slice(1) : [item]) as Identifier[];
        survey.demand(name, inside);
        if (alias) survey.mention(alias.span, machine.libraries.expander().lookup(name, inside), 'export');
      }
    }
  }

  function importSets({ args: [sets], span, environment }: LoadingCall): void {
    for (const set of sets as Form[]) {
      const imports = () => {
        libraries.expand(new ListForm([new Identifier(Sym.of('import'), span), set], span), environment);
        mentionImports(set, environment);
      };
      if (!survey.attempt(imports)) survey.leaveOpen(environment);
    }
  }

  /** A file that is missing is no fault: the program may write it first, or be ready for that. */
  function load({ args: [name], span }: LoadingCall): void {
    const { environment } = machine.state;
    const folders = ['.', ...machine.options.includePaths];
    const paths = name instanceof Str ? folders.map((each) => join(isAbsolute(name.text) ? '' : each, name.text)) : [];
    const path = firstExisting(machine, paths);
    if (path === undefined) survey.leaveOpen(environment);
    else survey.enterFile(path, environment, () => machine.parse(sourceAt(machine, path, new Builder(span).list())));
  }

  return {
    loaders: {
      '%define-library': defineLibrary,
      '%import': importSets,
      load,
      eval: () => survey.leaveOpen(machine.state.environment),
    },
    catchers: ['%try', '%guard', 'with-exception-handler'],
  };
}
