// Turns the expander's core tree back into forms. Hygiene lets two variables share a name, so one that would hide a
// variable used in its scope is shown with a number, as `tmp.1`.

import { toForm } from '../../compiler/datum.ts';
import type { Lambda, Node } from '../../compiler/expand/tree.ts';
import { type Form, Identifier, ListForm, Literal } from '../../compiler/form.ts';
import type { Variable } from '../../compiler/scope.ts';
import type { Span } from '../../source/source.ts';
import { Pair, Sym, VOID } from '../../values/value.ts';

/** The variables in scope, innermost first, and the new names of those that hide another. */
class Naming {
  constructor(
    private readonly renamed = new Map<Variable, string>(),
    private readonly variables: readonly Variable[] = [],
    private readonly outer: Naming | undefined = undefined,
  ) {}

  get hasRenamed(): boolean {
    return this.renamed.size > 0;
  }

  within(variables: readonly Variable[]): Naming {
    for (const variable of variables) {
      if (variables.find(({ name }) => name === variable.name) !== variable) this.rename(variable);
    }
    return new Naming(this.renamed, variables, this);
  }

  of(variable: Variable): string {
    return this.renamed.get(variable) ?? variable.name;
  }

  /** Notes a use of a variable, or with none of a global, and gives the name to show. */
  use(name: string, variable?: Variable): string {
    if (variable !== undefined && this.renamed.has(variable)) return this.of(variable);
    for (let scope: Naming | undefined = this; scope !== undefined; scope = scope.outer) {
      if (variable !== undefined && scope.variables.includes(variable)) break;
      for (const other of scope.variables) if (other.name === name) this.rename(other);
    }
    return name;
  }

  private rename(variable: Variable): void {
    if (!this.renamed.has(variable)) this.renamed.set(variable, `${variable.name}.${this.renamed.size + 1}`);
  }
}

export function formOfTree(node: Node, span: Span): Form {
  const naming = new Naming();
  const form = formOf(node, span, naming);
  // A clash shows only at a use, when the binding has been written already.
  return naming.hasRenamed ? formOf(node, span, naming) : form;
}

export const isVoid = (form: Form): boolean => form instanceof Literal && form.value === VOID;

function formOf(node: Node, around: Span, naming: Naming): Form {
  const span = 'span' in node ? node.span : around;
  const role = 'span' in node ? 'expression' : 'hidden';
  const word = (name: string): Form => new Identifier(Sym.of(name), span, 'hidden');
  const group = (items: readonly Form[]): Form => new ListForm(items, span, 'hidden');
  const list = (head: string, ...items: Form[]): Form => new ListForm([word(head), ...items], span, role);
  const inner = (child: Node): Form => formOf(child, span, naming);
  const body = (child: Node, variables: readonly Variable[]): Form[] => {
    const scope = naming.within(variables);
    return (child.kind === 'sequence' ? child.items : [child]).map((item) => formOf(item, span, scope));
  };
  const names = (variables: readonly Variable[]): Form[] => variables.map((variable) => word(naming.of(variable)));
  const bindings = (variables: readonly Variable[], values: readonly Node[]): Form =>
    group(names(variables).map((name, index) => group([name, inner(values[index])])));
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
      return new Identifier(Sym.of(naming.use(node.variable.name, node.variable)), span);
    case 'global':
      return new Identifier(Sym.of(naming.use(node.global.symbol.name)), span);
    case 'is-bound':
      return list('%bound?', word(node.global.symbol.name));
    case 'set-local':
    case 'initialise':
      return list(
        node.kind === 'initialise' ? 'define' : 'set!',
        word(naming.use(node.variable.name, node.variable)),
        inner(node.value),
      );
    case 'set-global':
    case 'define':
      return list(
        node.kind === 'define' ? 'define' : 'set!',
        word(naming.use(node.global.symbol.name)),
        inner(node.value),
      );
    case 'sequence':
    case 'or':
      return new ListForm([word(node.kind === 'or' ? 'or' : 'begin'), ...node.items.map(inner)], span, role);
    case 'letrec':
      return new ListForm([word('let'), group([]), ...body(node.body, node.variables)], span, role);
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
      return list('lambda', parameters(node), ...body(node.body, node.parameters));
    case 'call':
      return new ListForm([node.callee, ...node.args].map(inner), span, node.visible ? role : 'hidden');
    case 'let':
      return list('let', bindings(node.variables, node.values), ...body(node.body, node.variables));
    case 'loop':
      return list(
        'let',
        word(naming.of(node.label)),
        bindings(node.variables, node.values),
        ...body(node.body, [node.label, ...node.variables]),
      );
    case 'escape':
      return list(
        'call-with-current-continuation',
        list('lambda', group(names([node.label])), ...body(node.body, [node.label])),
      );
  }
}
