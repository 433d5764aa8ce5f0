// Walks the expanded tree once, and lists what findings are made from: the uses of globals, the calls, and the values
// that each variable is given.

import type { Call, Lambda, Node } from '../compiler/expand/tree.ts';
import type { Global, Variable } from '../compiler/scope.ts';
import type { Span } from '../source/source.ts';

/** The circumstances under which a node is evaluated. */
export interface Setting {
  /** Whenever its top-level form is, and right then. */
  readonly isCertain: boolean;
  /** Globals that have just been tested for a value. */
  readonly tested: readonly Global[];
  /** The innermost procedure that the user wrote. */
  readonly within?: Lambda;
  /** The call that is handed the innermost procedure of any kind, if it has a single statement. */
  readonly handedTo?: Call;
}

export interface Use {
  readonly global: Global;
  readonly span: Span;
  readonly setting: Setting;
  /** No definition of the global had been met yet. */
  readonly isEarly: boolean;
}

export const TOP: Setting = { isCertain: true, tested: [] };

export class Flow {
  readonly uses: Use[] = [];
  readonly calls: { readonly call: Call; readonly setting: Setting }[] = [];
  /** Undefined stands for values that come from elsewhere, as a parameter's do. */
  readonly values = new Map<Variable | Global, (Node | undefined)[]>();
  readonly early = new Set<Node>();
  readonly parameters = new Set<Variable>();
  readonly lambdas: Lambda[] = [];
  /** Globals that are somewhere tested for a value. */
  readonly tested = new Set<Global>();

  /** `called` hears of each call in the order of a run, so that it can take in the code that one would load. */
  constructor(private readonly called: (call: Call, setting: Setting) => void) {}

  walk(node: Node, setting: Setting): void {
    switch (node.kind) {
      case 'constant':
      case 'local':
        return;
      case 'is-bound':
        this.tested.add(node.global);
        return;
      case 'global':
        this.use(node, node.global, node.span, setting);
        return;
      case 'set-global':
        this.walk(node.value, setting);
        this.use(node, node.global, node.span, setting);
        this.give(node.global, node.value);
        return;
      case 'define':
        // A procedure's own name means itself, but `(define car (wrap car))` wraps the built-in.
        node.global.defined ||= node.value.kind === 'lambda';
        this.walk(node.value, setting);
        node.global.defined = true;
        this.give(node.global, node.value);
        return;
      case 'set-local':
      case 'initialise':
        this.give(node.variable, node.value);
        this.walk(node.value, setting);
        return;
      case 'sequence':
        for (const item of node.items) this.walk(item, setting);
        return;
      case 'or':
        this.alternatives(node.items, setting);
        return;
      case 'letrec':
      case 'statement':
        this.walk(node.body, setting);
        return;
      case 'escape':
        this.walk(node.body, uncertain(setting));
        return;
      case 'if':
        this.branches(node.test, node.consequent, node.alternative, setting);
        return;
      case 'let':
      case 'loop':
        node.values.forEach((value, index) => {
          this.give(node.variables[index], node.kind === 'let' ? value : undefined);
          this.walk(value, setting);
        });
        this.walk(node.body, setting);
        return;
      case 'lambda':
        this.procedure(node, undefined, setting);
        return;
      case 'call':
        this.walk(node.callee, setting);
        for (const argument of node.args) {
          if (argument.kind === 'lambda') this.procedure(argument, node, setting);
          else this.walk(argument, setting);
        }
        this.calls.push({ call: node, setting });
        this.called(node, setting);
        return;
      default:
        node satisfies never;
    }
  }

  private procedure(lambda: Lambda, receiver: Call | undefined, { tested, within }: Setting): void {
    for (const parameter of lambda.parameters) {
      this.give(parameter, undefined);
      if (!lambda.isBlock) this.parameters.add(parameter);
    }
    this.lambdas.push(lambda);
    const handedTo = receiver !== undefined && isSingle(lambda.body) ? receiver : undefined;
    this.walk(lambda.body, { isCertain: false, tested, within: lambda.isBlock ? within : lambda, handedTo });
  }

  private branches(test: Node, consequent: Node, alternative: Node, setting: Setting): void {
    this.walk(test, setting);
    const truth = constantTruth(test);
    const inner = uncertain(setting);
    const guarded = test.kind === 'is-bound' ? { ...inner, tested: [...inner.tested, test.global] } : inner;
    if (truth !== false) this.walk(consequent, guarded);
    if (truth !== true) this.walk(alternative, inner);
  }

  private alternatives(items: readonly Node[], setting: Setting): void {
    for (const [index, item] of items.entries()) {
      this.walk(item, index === 0 ? setting : uncertain(setting));
      if (constantTruth(item)) return;
    }
  }

  private use(node: Node, global: Global, span: Span, setting: Setting): void {
    if (global.environment.library !== undefined) return;
    if (!global.defined) this.early.add(node);
    this.uses.push({ global, span, setting, isEarly: !global.defined });
  }

  private give(variable: Variable | Global, value: Node | undefined): void {
    const values = this.values.get(variable);
    if (values === undefined) this.values.set(variable, [value]);
    else values.push(value);
  }
}

const uncertain = (setting: Setting): Setting => (setting.isCertain ? { ...setting, isCertain: false } : setting);

export const unmarked = (node: Node): Node => (node.kind === 'statement' ? unmarked(node.body) : node);

function constantTruth(test: Node): boolean | undefined {
  const node = unmarked(test);
  return node.kind === 'constant' && typeof node.value === 'boolean' ? node.value : undefined;
}

function isSingle(body: Node): boolean {
  const node = unmarked(body);
  if (node.kind === 'escape' || node.kind === 'letrec') return isSingle(node.body);
  return node.kind !== 'sequence' || node.items.filter(({ kind }) => kind === 'statement').length <= 1;
}
