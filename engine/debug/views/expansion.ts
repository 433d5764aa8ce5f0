// Shows what the expander makes of a program's forms. It works on a machine of its own, which can read the files that
// the program includes and imports, and runs none of the program.

import { declareDefinitions, expandTopLevel } from '../../compiler/expand/definitions.ts';
import { type Form, Identifier, ListForm } from '../../compiler/form.ts';
import { Environment } from '../../compiler/scope.ts';
import type { Host } from '../../host/host.ts';
import { LiveHost } from '../../host/live-host.ts';
import type { Language } from '../../machine/language.ts';
import { Machine } from '../../machine/machine.ts';
import type { MachineOptions } from '../../machine/options.ts';
import { LibraryDeclarations } from '../../scheme/modules/definition.ts';
import { importSet, libraryNameIn } from '../../scheme/modules/import-sets.ts';
import { librarySource } from '../../scheme/modules/index.ts';
import { isAvailable, type LibraryName } from '../../scheme/modules/registry.ts';
import { formOfTree, isVoid } from './tree-forms.ts';

/** What decides where included files and libraries are found. */
export interface SearchSettings extends Partial<Pick<MachineOptions, 'args' | 'includePaths'>> {
  readonly directory?: string;
  /** Stands in for the disk, as the files in a trace must. */
  textOf?(path: string): string | undefined;
}

const READING_OPERATIONS = new Set(['files.exists', 'files.readAll']);
const REFUSAL = { error: 'not while expanding', code: 'EPERM' };
/** These expand to nothing that a reader would recognise. */
const SHOWN_AS_WRITTEN = new Set(['define-syntax', 'include', 'include-ci']);

const headOf = (form: Form): string =>
  form instanceof ListForm && form.items[0] instanceof Identifier ? form.items[0].symbol.name : '';

function readOnlyHost({ directory, textOf }: SearchSettings): Host {
  const world = new LiveHost({ directory });
  return {
    ask(operation, args) {
      if (!READING_OPERATIONS.has(operation)) return REFUSAL;
      if (textOf === undefined) return world.ask(operation, args);
      const text = textOf(args[0] as string);
      if (operation === 'files.exists') return { value: text !== undefined };
      return text === undefined ? REFUSAL : { value: Buffer.from(text) };
    },
    start: () => undefined,
    cancel: () => undefined,
    poll: () => [],
    wait: async () => undefined,
    write: () => undefined,
    close: () => undefined,
  };
}

class ProgramExpander {
  /** The libraries whose files are being expanded, innermost first. */
  private readonly loading: LibraryName[] = [];

  constructor(private readonly machine: Machine) {}

  /** A form that cannot be expanded is given back as it is. */
  expand(form: Form, environment: Environment): Form[] {
    try {
      const head = headOf(form);
      if (head === 'define-library') return [this.library(form as ListForm)];
      if (head === 'import') {
        this.import((form as ListForm).items.slice(1), environment);
        return [form];
      }
      const result = expandTopLevel(form, environment, this.machine.libraries.expander());
      const expansion = Array.isArray(result)
        ? result.flatMap((part) => this.expand(part, environment))
        : [formOfTree(result, form.span)].filter((each) => !isVoid(each));
      return SHOWN_AS_WRITTEN.has(head) ? [form] : expansion;
    } catch {
      return [form];
    }
  }

  private expandAll(forms: readonly Form[], environment: Environment): Map<Form, Form[]> {
    declareDefinitions(forms, environment, this.machine.libraries.expander());
    return new Map(forms.map((form) => [form, this.expand(form, environment)]));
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

/** Each form sees the macros that those before it define or import. */
export function formExpander(
  languages: readonly Language[],
  forms: readonly Form[],
  settings: SearchSettings = {},
): (form: Form) => Form[] {
  const { args = [], includePaths = [] } = settings;
  const machine = new Machine(readOnlyHost(settings), languages, { args, includePaths });
  const { environment } = machine.state;
  const expander = new ProgramExpander(machine);
  const expansions = new Map<Form, Form[]>();
  declareDefinitions(forms, environment, machine.libraries.expander());
  let next = 0;
  return (form) => {
    while (!expansions.has(form) && next < forms.length) {
      const earlier = forms[next++];
      // A definition of a value defines no macro, so it can wait until someone looks at it.
      const canWait = earlier !== form && headOf(earlier) === 'define';
      if (!canWait) expansions.set(earlier, expander.expand(earlier, environment));
    }
    return expansions.get(form) ?? expander.expand(form, environment);
  };
}
