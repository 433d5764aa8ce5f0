// Lowering of functions and generators, and of the jumps out of them.

import { type Form, ListForm, TitledForm } from '../../compiler/form.ts';
import { Str } from '../../values/str.ts';
import type { Node, Parameters, Place, Word } from '../syntax.ts';
import type { Builder, Context, Exit } from './context.ts';

/** A function that the user wrote. `body` lowers its body, with the parameters in scope. */
export function userLambda(place: Place, parameters: Parameters, context: Context, body: () => Form): Form {
  const { required, rest } = parameters;
  const words = rest === undefined ? required : [...required, rest];
  context.refuseRepeats(words.filter((word) => word.name !== '...'));
  const at = context.at(place);
  const tail = rest && context.variable(rest);
  const names = required.map((word) => context.variable(word));
  const formals = tail !== undefined && names.length === 0 ? tail : new ListForm(names, at.span, 'hidden', tail);
  return at.expression('lambda', [formals, context.binding(words, () => context.within({ entry: undefined }, body))]);
}

/** A lambda that is only a way of binding variables, so the debugger shows it as part of the function around it. */
export function blockLambda(at: Builder, words: readonly Word[], context: Context, body: () => Form): Form {
  return at.glue('lambda', at.list(words.map((word) => context.variable(word))), context.binding(words, body));
}

/** Gives a lambda that no definition names a name for stacks and breakpoints. */
export function titled(name: string | undefined, form: Form): Form {
  return name !== undefined && form instanceof ListForm ? new TitledForm(form, form.span, form.role, name) : form;
}

/** Lowers a value that goes by `name`, which no definition gives it. */
export function lowerNamed(node: Node, context: Context, name: string | undefined): Form {
  const form = context.lower(node, name);
  return node.kind === 'function' || node.kind === 'generator' || node.kind === 'class' ? titled(name, form) : form;
}

export function returningBody(body: Node, context: Context): Form {
  const returnTo: Exit = { used: false };
  const form = context.within({ returnTo }, () => context.body(body));
  return returnTo.used ? context.at(body).escape('__return__', form) : form;
}

export function lowerFunction(node: Node<'function'>, context: Context, ownReturn = true): Form {
  const { parameters, body } = node;
  return userLambda(node, parameters, context, () => (ownReturn ? returningBody(body, context) : context.body(body)));
}

/** A generator whose `body` may call `__yield__`. */
export function coroutine(at: Builder, name: string | undefined, body: Form): ListForm {
  const producer = at.expression('lambda', [at.list([at.temporary('__yield__')]), body]);
  return at.glue('make-coroutine-generator', titled(name ?? 'generator', producer));
}

export function lowerGenerator(node: Node<'generator'>, context: Context, name: string | undefined): Form {
  return userLambda(node, node.parameters, context, () => {
    const body = context.within({ inGenerator: true }, () => returningBody(node.body, context));
    return coroutine(context.at(node), name, body);
  });
}

export function lowerAsync(node: Node<'async' | 'parallel'>, context: Context, name: string | undefined): Form {
  const at = context.at(node);
  const task = at.expression('lambda', [at.list([]), context.body(node.body)]);
  return at.expression(node.kind === 'async' ? '__async__' : '__parallel_async_dispatch__', [
    titled(name ?? 'async', task),
  ]);
}

/** A misplaced jump fails only if it is reached, so a program that never reaches it still runs. */
export function lowerJump(node: Node<'return' | 'break' | 'yield'>, context: Context): Form {
  const at = context.at(node);
  const { returnTo, breakTo, inGenerator, quoted } = context.surroundings;
  const value = node.kind === 'break' ? at.nil() : context.lower(node.value);
  const exit = node.kind === 'return' ? returnTo : node.kind === 'break' ? breakTo : undefined;
  if (exit !== undefined) exit.used = true;
  if (exit !== undefined || quoted || (node.kind === 'yield' && inGenerator)) {
    return at.expression(at.temporary(`__${node.kind}__`), [value]);
  }
  const home = { return: 'function', break: 'loop', yield: 'generator' }[node.kind];
  return at.expression('error', [at.constant(new Str(`${node.kind} outside a ${home}`, true))]);
}

export function lowerReceive(node: Node<'receive'>, context: Context): Form {
  const at = context.at(node);
  context.refuseRepeats(node.names);
  const producer = at.thunk(context.lower(node.producer));
  return at.expression('call-with-values', [
    producer,
    blockLambda(at, node.names, context, () => context.body(node.body)),
  ]);
}
