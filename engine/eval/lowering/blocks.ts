// Lowering of everything that opens a scope: blocks and their definitions, `let`, `with`, and the top level.

import { laterHolder } from '../../compiler/code.ts';
import { builtin, type Form, type Role, restamp } from '../../compiler/form.ts';
import type { Binding, Node, Word } from '../syntax.ts';
import { isLaterName } from '../topics/names.ts';
import type { Builder, Context } from './context.ts';
import type { Fallback } from './names.ts';
import { recordProcedures } from './objects.ts';

type Definition = Node<'define' | 'record'>;

/** Beyond this many nested `letrec`s, a block's further definitions join the last one, so that depth stays bounded. */
const DEEPEST_NESTING = 100;

const isDefinition = (node: Node): node is Definition => node.kind === 'define' || node.kind === 'record';
const isOpenWith = (node: Node): node is Node<'with'> => node.kind === 'with' && node.body === undefined;

function namesDefinedBy(node: Definition): string[] {
  const { name } = node.target;
  return node.kind === 'record' ? [name, `${name}?`] : [name];
}

function definedValues(node: Definition, context: Context): [Word, Form][] {
  if (node.kind === 'record') return recordProcedures(node, context);
  return [[node.target, context.lower(node.value, node.target.name)]];
}

export function lowerBinding(binding: Binding, context: Context): Form {
  const { target, value } = binding;
  return context.at(binding).list([context.variable(target), context.lower(value, target.name)]);
}

/** A definition outside a block. */
export function lowerDefinition(node: Definition | Node<'macro'>, context: Context): Form {
  const at = context.at(node);
  if (node.kind === 'macro') {
    context.names.declare(node.target.name);
    return at.expression('define-syntax', [context.variable(node.target), context.lower(node.transformer)]);
  }
  const forms = definedValues(node, context).map(([word, value]) => at.glue('define', context.variable(word), value));
  return forms.length === 1 ? forms[0] : at.spread('begin', forms);
}

export function lowerLet(node: Node<'let'>, context: Context): Form {
  const at = context.at(node);
  const { keyword } = node;
  const targets = node.bindings.map((binding) => binding.target);
  if (keyword !== 'let*') context.refuseRepeats(targets);
  return context.binding(keyword === 'letrec' ? targets : [], () => {
    const bindings = node.bindings.map((binding) => {
      const form = lowerBinding(binding, context);
      if (keyword === 'let*') context.names.declare(binding.target.name);
      return form;
    });
    return at.expression(keyword, [at.list(bindings), context.binding(targets, () => context.body(node.body))]);
  });
}

function closing(resource: Form, binding: Binding, context: Context): Form {
  const at = context.at(binding);
  return at.glue(at.glue('__send__', resource, at.symbol('close')));
}

/** Binds a `with`'s resources, and gives the function that puts its body inside them. */
function openResources(node: Node<'with'>, context: Context, role: Role): (body: Form) => Form {
  const at = context.at(node);
  const bindings = node.bindings.map((binding) => {
    const form = lowerBinding(binding, context);
    context.names.declare(binding.target.name);
    return form;
  });
  return (body) => {
    const nested = node.bindings.reduceRight((inner, binding, index) => {
      const cleanup = closing(context.variable(binding.target), binding, context);
      return at.glue('let', at.list([bindings[index]]), at.finally(inner, cleanup));
    }, body);
    return restamp(nested, at.span, role);
  };
}

export function lowerWith(node: Node<'with'>, context: Context): Form {
  const { body } = node;
  if (body === undefined) context.refuse(node, 'this `with` needs a body, since it is not a statement of a block');
  return context.binding([], () => openResources(node, context, 'expression')(context.body(body)));
}

/** What reads or assigns a variable whose definition, further down, has yet to run. */
function beforeDefinition(name: string, at: Builder): Form {
  const builtIn = isLaterName(name) && name !== 'amb' ? [builtin('eval', name, at.span)] : [];
  return at.glue('__not-yet__', at.symbol(name), ...builtIn);
}

/** A block, built from its first statement to its last. Each definition opens a layer around all that follows. */
class Block {
  private readonly layers: { before: Form[]; around: (rest: Form[]) => Form }[] = [];
  private statements: Form[] = [];
  /** The definitions further down, for code that names one before it is in scope. */
  private readonly upcoming = new Map<string, Fallback>();
  /** The `letrec` that definitions can still join. */
  private run: { bindings: Form[]; names: Set<string> } | undefined = undefined;

  constructor(
    private readonly node: Node<'block'>,
    private readonly context: Context,
  ) {}

  lower(): Form {
    const { context } = this;
    const nodes = this.node.statements;
    for (const name of nodes.filter(isDefinition).flatMap(namesDefinedBy)) {
      const fallback: Fallback = { kind: 'later', holder: laterHolder(name), used: false };
      if (this.upcoming.has(name)) continue;
      this.upcoming.set(name, fallback);
      context.names.offer(name, fallback);
    }
    for (let index = 0; index < nodes.length; ) {
      const start = index;
      while (index < nodes.length && isDefinition(nodes[index])) index++;
      if (index > start) this.addDefinitions(nodes.slice(start, index) as Definition[]);
      else this.add(nodes[index++]);
    }
    if (this.upcoming.size > 0) context.blocks.push({ node: this.node, names: [...this.upcoming.keys()] });
    return this.finish();
  }

  private open(around: (rest: Form[]) => Form): void {
    this.layers.push({ before: this.statements, around });
    this.statements = [];
    this.run = undefined;
  }

  private add(node: Node): void {
    const { context } = this;
    if (isOpenWith(node)) {
      const around = openResources(node, context, 'statement');
      this.open((rest) => around(this.sequence(rest)));
    } else if (node.kind === 'macro') {
      const at = context.at(node);
      const definition = context.lower(node);
      this.open((rest) => at.spread('let', [at.list([]), definition, this.sequence(rest)]));
    } else this.statements.push(context.statement(node));
  }

  private addDefinitions(nodes: Definition[]): void {
    const { context } = this;
    const names = nodes.flatMap(namesDefinedBy);
    const { bindings, names: defined } = this.runFor(names);
    const at = context.at(nodes[0]);
    const effect = (form: Form, role: Role) =>
      context.at(form.span).list([at.temporary(`__step-${bindings.length}__`), form], role);
    for (const statement of this.statements.splice(0)) bindings.push(effect(statement, 'hidden'));
    for (const name of names) {
      const fallback = this.upcoming.get(name);
      if (fallback?.used && !defined.has(name)) {
        bindings.push(effect(at.glue('__provide__', at.temporary(fallback.holder), at.temporary(name)), 'hidden'));
      }
      context.names.declare(name);
    }
    for (const node of nodes) {
      const here = context.at(node);
      definedValues(node, context).forEach(([word, value], index) => {
        const role = index === 0 ? 'statement' : 'hidden';
        const variable = context.variable(word);
        const repeated = defined.has(word.name);
        bindings.push(repeated ? effect(here.glue('set!', variable, value), role) : here.list([variable, value], role));
        defined.add(word.name);
      });
    }
  }

  private runFor(names: string[]): { bindings: Form[]; names: Set<string> } {
    const { context, run } = this;
    // Joining would let earlier statements see these names, so it needs names that are new and so far unmentioned.
    const isFresh = (name: string) => !context.names.isLocal(name) && !this.upcoming.get(name)?.used;
    if (
      run !== undefined &&
      this.layers.length >= DEEPEST_NESTING &&
      names.every((name) => isFresh(name) || run.names.has(name))
    ) {
      return run;
    }
    const bindings: Form[] = [];
    const at = context.at(this.node);
    this.open((rest) => at.spread('letrec', [at.list(bindings), ...(rest.length > 0 ? rest : [this.sequence(rest)])]));
    this.run = { bindings, names: new Set() };
    return this.run;
  }

  private sequence(forms: Form[]): Form {
    const at = this.context.at(this.node);
    if (forms.length === 0) return at.nothing();
    return forms.length === 1 ? forms[0] : at.spread('begin', forms);
  }

  private finish(): Form {
    const at = this.context.at(this.node);
    const forms = this.layers.reduceRight((rest, { before, around }) => before.concat(around(rest)), this.statements);
    const holders = [...this.upcoming]
      .filter(([, fallback]) => fallback.used)
      .map(([name, { holder }]) => at.list([at.temporary(holder), beforeDefinition(name, at)]));
    return holders.length === 0 ? this.sequence(forms) : at.glue('let', at.list(holders), this.sequence(forms));
  }
}

export function lowerBlock(node: Node<'block'>, context: Context): Form {
  return context.binding([], () => new Block(node, context).lower());
}

/** The statements of a file or library. A `with` statement there defines globals, and lasts until after the last one. */
export function lowerTopLevel(nodes: Iterable<Node>, context: Context): Form[] {
  const outerHoisted = context.hoisted;
  context.hoisted = [];
  const forms: Form[] = [];
  const endings: Form[] = [];
  for (const node of nodes) {
    if (!isOpenWith(node)) forms.push(context.statement(node));
    else {
      for (const binding of node.bindings) {
        const at = context.at(binding);
        const resource = context.variable(binding.target);
        const cleanup = at.glue('__enter-with__', at.thunk(closing(resource, binding, context)));
        forms.push(context.statement({ kind: 'define', ...binding }));
        forms.push(at.glue('let', at.list([at.list([resource, resource])]), cleanup));
        endings.unshift(at.glue('__leave-with__'));
      }
    }
  }
  const all = context.hoisted.concat(forms, endings);
  context.hoisted = outerHoisted;
  return all;
}
