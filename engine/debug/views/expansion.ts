// Shows what the expander makes of a program's forms. It works on a machine of its own, which can read the files that
// the program includes and imports, and runs none of the program.

import type { Code } from '../../compiler/code.ts';
import { compileTopLevel } from '../../compiler/compiler.ts';
import { declareDefinitions, expandTopLevel } from '../../compiler/expand/definitions.ts';
import { Notes } from '../../compiler/expand/notes.ts';
import { type Form, headOf } from '../../compiler/form.ts';
import type { Environment } from '../../compiler/scope.ts';
import { type Disk, readOnlyHost } from '../../host/read-only-host.ts';
import type { ExpandAll, Language, ModuleExpander } from '../../machine/language.ts';
import { Machine } from '../../machine/machine.ts';
import type { MachineOptions } from '../../machine/options.ts';
import { formOfTree, isVoid } from './tree-forms.ts';

/** What decides where included files and libraries are found. */
export type SearchSettings = Disk & Partial<Pick<MachineOptions, 'args' | 'includePaths'>>;

/** Takes a top-level form with a way to compile one of its parts for the debugger, in place of showing that part. */
export type OnExpanded = (form: Form, compile: () => Code) => void;

/** These expand to nothing that a reader would recognise. */
const SHOWN_AS_WRITTEN = new Set(['define-syntax', 'include', 'include-ci']);

class ProgramExpander {
  private readonly modules: ModuleExpander[];
  private whole: Form | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly onExpanded: OnExpanded | undefined,
  ) {
    const expandAll: ExpandAll = (forms, environment) => this.expandAll(forms, environment);
    this.modules = machine.languages.flatMap((language) => language.moduleExpander?.(machine, expandAll) ?? []);
  }

  expandWhole(form: Form, environment: Environment): Form[] {
    this.whole = form;
    return this.expand(form, environment);
  }

  /** A form that cannot be expanded is given back as it is. */
  private expand(form: Form, environment: Environment): Form[] {
    try {
      for (const modules of this.modules) {
        const shown = modules.expand(form, environment);
        if (shown !== undefined) return [shown];
      }
      const { libraries } = this.machine;
      const expander = libraries.expander();
      if (this.onExpanded !== undefined) expander.debugNotes = new Notes(environment);
      const result = expandTopLevel(form, environment, expander);
      if (this.onExpanded !== undefined && !Array.isArray(result)) {
        this.onExpanded(this.whole ?? form, () => compileTopLevel(result, form, libraries, expander.debugNotes));
        return [];
      }
      const expansion = Array.isArray(result)
        ? result.flatMap((part) => this.expand(part, environment))
        : [formOfTree(result, form.span)].filter((each) => !isVoid(each));
      return SHOWN_AS_WRITTEN.has(headOf(form)) ? [form] : expansion;
    } catch {
      return [form];
    }
  }

  private expandAll(forms: readonly Form[], environment: Environment): Map<Form, Form[]> {
    declareDefinitions(forms, environment, this.machine.libraries.expander());
    return new Map(forms.map((form) => [form, this.expand(form, environment)]));
  }
}

/** Each form sees the macros that those before it define or import. */
export function formExpander(
  languages: readonly Language[],
  forms: readonly Form[],
  settings: SearchSettings = {},
  onExpanded?: OnExpanded,
): (form: Form) => Form[] {
  const { args = [], includePaths = [] } = settings;
  const machine = new Machine(readOnlyHost(settings), languages, { args, includePaths });
  const { environment } = machine.state;
  const expander = new ProgramExpander(machine, onExpanded);
  const expansions = new Map<Form, Form[]>();
  declareDefinitions(forms, environment, machine.libraries.expander());
  let next = 0;
  return (form) => {
    while (!expansions.has(form) && next < forms.length) {
      const earlier = forms[next++];
      // A definition of a value defines no macro, so it can wait until someone looks at it.
      const canWait = earlier !== form && headOf(earlier) === 'define';
      if (!canWait) expansions.set(earlier, expander.expandWhole(earlier, environment));
    }
    return expansions.get(form) ?? expander.expandWhole(form, environment);
  };
}
