// Lowering of what hands a value along or joins texts: pipelines, `mdo` and f-strings.

import { type Form, Identifier, Literal, restamp } from '../../compiler/form.ts';
import { Str } from '../../values/str.ts';
import { Sym } from '../../values/value.ts';
import { skipSpace } from '../grammar/scanning.ts';
import type { MonadStep, Node } from '../syntax.ts';
import type { Context } from './context.ts';

/** What the debugger calls the value that enters a stage. */
const PIPED = Sym.of('<piped>');

const isInert = (node: Node): boolean =>
  node.kind === 'group' ? isInert(node.inner) : ['name', 'operator', 'function'].includes(node.kind);

/** `input |> stage`. The input is computed first, and a stage on a line of its own is a statement. */
export function lowerStage(node: Node<'binary'>, input: Form, context: Context): Form {
  const at = context.at(node);
  const stage = context.lower(node.right);
  const { source, line } = context.span(node.right);
  const startsLine = line > input.span.line && line > context.span(startOfStage(node.left)).line;
  if (context.surroundings.quoted || (isInert(node.right) && !startsLine)) return at.expression(stage, [input]);
  // The call's place takes in the `|>`, unless that ends the line before, so that it is not mistaken for the function.
  const pipe = context.at({ start: skipSpace(source.text, node.left.end), end: node.end });
  const here = pipe.span.line === line ? pipe : context.at(node.right);
  const piped = new Identifier(PIPED, here.span, 'hidden');
  const call = here.spread(stage, [piped], startsLine ? 'statement' : 'expression');
  return at.glue('let', at.list([at.list([piped, input])]), call);
}

const startOfStage = (node: Node): Node => (node.kind === 'binary' && node.operator === '|>' ? node.right : node);

/** Lowers an item, brings its variable into scope, and gives the function that puts the rest inside it. */
function openStep(step: MonadStep, context: Context): (rest: Form) => Form {
  const at = context.at(step);
  const { variable, value } = step;
  if (variable !== undefined) {
    const monad = context.lower(value);
    context.names.declare(variable.name);
    return (rest) =>
      at.expression('monad-bind', [monad, at.glue('lambda', at.list([context.variable(variable)]), rest)]);
  }
  if (value.kind === 'record' || value.kind === 'macro') {
    context.refuse(value, `a \`${value.kind}\` cannot be an item of an \`mdo\`: define it before`);
  }
  if (value.kind !== 'define') {
    const monad = context.lower(value);
    return (rest) => at.expression('monad-then', [restamp(monad, monad.span, 'expression'), rest]);
  }
  const binding = at.list([context.variable(value.target), context.lower(value.value, value.target.name)]);
  context.names.declare(value.target.name);
  return (rest) => at.glue('let', at.list([binding]), rest);
}

export function lowerMdo(node: Node<'mdo'>, context: Context): Form {
  return context.binding([], () =>
    node.steps
      .map((step) => openStep(step, context))
      .reduceRight((rest, around) => {
        const form = around(rest);
        return restamp(form, form.span, 'statement');
      }, context.body(node.last)),
  );
}

export function lowerFormatString(node: Node<'format'>, context: Context): Form {
  const at = context.at(node);
  const { parts } = node;
  if (parts.every((part) => typeof part === 'string')) return new Literal(new Str(parts.join(''), true), at.span);
  const forms = parts.map((part) => {
    if (typeof part === 'string') return at.constant(new Str(part, true));
    // The role lets a step by expression show each hole's text, and a breakpoint stop at a hole on a later line.
    return (parts.length === 1 ? at : context.at(part)).expression('__tostr__', [context.lower(part.inner)]);
  });
  return forms.length === 1 ? forms[0] : at.expression('string-append', forms);
}
