// Hemlock's modules and wrapped functions, for a program that is not run.

import type { Node } from '../../compiler/expand/tree.ts';
import { type Form, headOf, type Identifier, type ListForm } from '../../compiler/form.ts';
import { Environment } from '../../compiler/scope.ts';
import type { Guide, Known, LoadingCall, Survey } from '../../machine/survey.ts';
import type { Str } from '../../values/str.ts';
import type { Sym, Value } from '../../values/value.ts';
import { CONSTANTS, TYPE_WORDS } from '../names.ts';
import { METHOD_TABLES } from './calls.ts';
import { dependenciesOf, loadDependencies, type Module } from './modules.ts';

const constantOf = (node: Node | undefined): Value | undefined => (node?.kind === 'constant' ? node.value : undefined);

export function guide(survey: Survey): Guide {
  const members = new Map<Module, ReadonlyMap<string, Node>>();
  const byPath = new Map<string, ReadonlyMap<string, Node>>();

  /** A module's last form makes the object of its exports. */
  function enter({ forms, exports }: Module): ReadonlyMap<string, Node> {
    if (exports !== undefined)
      return new Map([...exports.fields].map(([name, value]) => [name, { kind: 'constant', value }]));
    return exportsIn(forms, survey.enter(forms, new Environment('hemlock')));
  }

  function exportsIn(forms: readonly Form[], last: Node | undefined): ReadonlyMap<string, Node> {
    const found = new Map<string, Node>();
    const list = forms.at(-1) as ListForm;
    if (last?.kind !== 'call' || headOf(list) !== 'object' || list.role !== 'hidden') return found;
    for (let at = 0; at < last.args.length; at += 2) {
      const { symbol, span } = (list.items[at + 1] as ListForm).items[1] as Identifier;
      found.set(symbol.name, last.args[at + 1]);
      survey.mention(span, last.args[at + 1], 'export');
    }
    return found;
  }

  /** One name at a time, so that each which is not exported is found. */
  function requireModules({ args: [form], span }: LoadingCall): void {
    for (const { path, names } of dependenciesOf(form as ListForm)) {
      survey.attempt(() => {
        const [module] = loadDependencies(survey.machine, span.source, [{ path, names: [] }]);
        const exported = members.get(module) ?? enter(module);
        members.set(module, exported);
        byPath.set(path.text, exported);
        for (const name of names) {
          const member = exported.get(name.text);
          if (member !== undefined) survey.mention(name.span, member, 'import');
          else survey.attempt(() => loadDependencies(survey.machine, span.source, [{ path, names: [name] }]));
        }
      });
    }
  }

  function field([subject, name]: readonly Node[]): Known | undefined {
    const member = survey.known(subject)?.members?.get((constantOf(name) as Sym).name);
    return member && survey.known(member);
  }

  /** Its lambda takes the receiver first. One with optional parameters starts by counting a list of its arguments. */
  function wrapped([, , procedure]: readonly Node[]): Known | undefined {
    const lambda = procedure.kind === 'let' ? procedure.values[0] : procedure;
    if (lambda.kind !== 'lambda') return undefined;
    const [check, unpacking] = lambda.hasRest && lambda.body.kind === 'sequence' ? lambda.body.items : [];
    const variables = unpacking?.kind === 'let' ? unpacking.variables : lambda.parameters.slice(1);
    const most = variables.length;
    const least = check?.kind === 'call' ? (constantOf(check.args[1]) as number) : most;
    return { signatures: [{ least, most, parameters: variables.map(({ name }) => name) }] };
  }

  return {
    loaders: {
      '%require': requireModules,
      '%run-file-body': ({ args: [forms], environment }) => survey.enter(forms as Form[], environment),
    },
    results: {
      module: ([path]) => ({ members: byPath.get((constantOf(path) as Str).text) }),
      field,
      function: wrapped,
      'async-function': wrapped,
      result: ([value]) => survey.known(value),
    },
    catchers: ['try-catch'],
    predefined: ['args', 'null', 'true', 'false', ...Object.keys(CONSTANTS), ...TYPE_WORDS.keys()],
    members: [...new Set(['length', 'byte_length', ...METHOD_TABLES.flatMap(({ names }) => names)])],
  };
}
