// Shows what the expander makes of a form, by turning its core tree back into forms. It works on a machine of its
// own that has no world, and runs none of the program.

import type { Host } from '../../host/host.ts';
import { toForm } from '../../machine/datum.ts';
import { declareDefinitions, expandTopLevel } from '../../machine/expand/definitions.ts';
import type { Lambda, Node } from '../../machine/expand/tree.ts';
import { type Form, Identifier, ListForm, Literal } from '../../machine/form.ts';
import type { Language } from '../../machine/language.ts';
import { Machine } from '../../machine/machine.ts';
import type { Variable } from '../../machine/scope.ts';
import type { Span } from '../../source/source.ts';
import { Pair, Sym, VOID } from '../../values/value.ts';

const NO_WORLD: Host = {
  ask: () => ({ error: 'files are not read while expanding', code: 'EPERM' }),
  start: () => undefined,
  cancel: () => undefined,
  poll: () => [],
  wait: async () => undefined,
  write: () => undefined,
  close: () => undefined,
};
/** These act when they run, and expand to nothing that a reader would recognise. */
const SHOWN_AS_WRITTEN = new Set(['import', 'define-library', 'define-syntax', 'include', 'include-ci']);

const headOf = (form: Form): string =>
  form instanceof ListForm && form.items[0] instanceof Identifier ? form.items[0].symbol.name : '';

/** Each form sees the macros that those before it define. One that cannot be expanded is given back as it is. */
export function formExpander(languages: readonly Language[], forms: readonly Form[]): (form: Form) => Form[] {
  const machine = new Machine(NO_WORLD, languages);
  const { environment } = machine.state;
  const expansions = new Map<Form, Form[]>();
  const expand = (form: Form): Form[] => {
    try {
      const result = expandTopLevel(form, environment, machine.libraries.expander());
      if (SHOWN_AS_WRITTEN.has(headOf(form))) return [form];
      return Array.isArray(result)
        ? result.flatMap(expand)
        : [formOf(result, form.span)].filter((each) => !isVoid(each));
    } catch {
      return [form];
    }
  };
  declareDefinitions(forms, environment, machine.libraries.expander());
  let next = 0;
  return (form) => {
    while (!expansions.has(form) && next < forms.length) {
      const earlier = forms[next++];
      // A definition of a value defines no macro, so it can wait until someone looks at it.
      if (earlier === form || headOf(earlier) !== 'define') expansions.set(earlier, expand(earlier));
    }
    return expansions.get(form) ?? expand(form);
  };
}

const isVoid = (form: Form): boolean => form instanceof Literal && form.value === VOID;

function formOf(node: Node, around: Span): Form {
  const span = 'span' in node ? node.span : around;
  const role = 'span' in node ? 'expression' : 'hidden';
  const word = (name: string): Form => new Identifier(Sym.of(name), span, 'hidden');
  const group = (items: readonly Form[]): Form => new ListForm(items, span, 'hidden');
  const list = (head: string, ...items: Form[]): Form => new ListForm([word(head), ...items], span, role);
  const inner = (child: Node): Form => formOf(child, span);
  const body = (child: Node): Form[] => (child.kind === 'sequence' ? child.items : [child]).map(inner);
  const names = (variables: readonly Variable[]): Form[] => variables.map(({ name }) => word(name));
  const bindings = (variables: readonly Variable[], values: readonly Node[]): Form =>
    group(variables.map(({ name }, index) => group([word(name), inner(values[index])])));
  const parameters = ({ parameters: all, hasRest }: Lambda): Form => {
    const rest = hasRest ? names(all).at(-1) : undefined;
    return rest && all.length === 1
      ? rest
      : new ListForm(names(hasRest ? all.slice(0, -1) : all), span, 'hidden', rest);
  };
  switch (node.kind) {
    case 'constant': {
      const { value } = node;
      const needsQuote = value === null || value instanceof Pair || value instanceof Sym;
      const datum = new Literal(value, span, 'hidden');
      return needsQuote ? list('quote', value instanceof Pair ? toForm(value, span, 'hidden') : datum) : datum;
    }
    case 'local':
      return new Identifier(Sym.of(node.variable.name), span);
    case 'global':
      return new Identifier(node.global.symbol, span);
    case 'is-bound':
      return list('%bound?', word(node.global.symbol.name));
    case 'set-local':
    case 'initialise':
      return list(node.kind === 'initialise' ? 'define' : 'set!', word(node.variable.name), inner(node.value));
    case 'set-global':
    case 'define':
      return list(node.kind === 'define' ? 'define' : 'set!', word(node.global.symbol.name), inner(node.value));
    case 'sequence':
    case 'or':
      return new ListForm([word(node.kind === 'or' ? 'or' : 'begin'), ...node.items.map(inner)], span, role);
    case 'letrec':
      return new ListForm([word('let'), group([]), ...body(node.body)], span, role);
    case 'statement':
      return inner(node.body);
    case 'if':
      return list(
        'if',
        inner(node.test),
        inner(node.consequent),
        ...[inner(node.alternative)].filter((form) => !isVoid(form)),
      );
    case 'lambda':
      return list('lambda', parameters(node), ...body(node.body));
    case 'call':
      return new ListForm([node.callee, ...node.args].map(inner), span, node.visible ? role : 'hidden');
    case 'let':
      return list('let', bindings(node.variables, node.values), ...body(node.body));
    case 'loop':
      return list('let', word(node.label.name), bindings(node.variables, node.values), ...body(node.body));
    case 'escape':
      return list('call-with-current-continuation', list('lambda', group(names([node.label])), ...body(node.body)));
  }
}
