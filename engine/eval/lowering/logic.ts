// Lowering of goals, queries, facts and rules. logic/macros.ts gives these forms their stops and their definitions.

import { type Form, Identifier, Literal, restamp } from '../../compiler/form.ts';
import { isNumber, negate } from '../../values/numbers/index.ts';
import { Sym } from '../../values/value.ts';
import type { Node, Pattern, Word } from '../syntax.ts';
import type { Builder, Context } from './context.ts';
import { blockLambda, returningBody, titled, userLambda } from './functions.ts';

/** The parameter of a `whenever` body that holds the facts which it matched. */
const FIRED_BY = '<fired-by>';

function lowerGoal(node: Node, context: Context): Form {
  const form = context.body(node);
  return restamp(form, form.span, 'statement');
}

function conjunction(at: Builder, goals: readonly Node[], context: Context): Form {
  return goals.map((goal) => lowerGoal(goal, context)).reduceRight((rest, goal) => at.glue('conj', goal, rest));
}

export function lowerRun(node: Node<'run'>, context: Context): Form {
  const at = context.at(node);
  const isAll = node.count.kind === 'operator' && node.count.spelling === '*';
  const count = isAll ? context.at(node.count).constant(false) : context.lower(node.count);
  const body = blockLambda(at, [node.variable], context, () => conjunction(at, node.goals, context));
  return at.expression('logic_run', [count, body]);
}

export function lowerFresh(node: Node<'fresh'>, context: Context): Form {
  const at = context.at(node);
  const { variables, goals } = node;
  context.refuseRepeats(variables);
  const body = context.binding(variables, () => conjunction(at, goals, context));
  return variables.reduceRight(
    (inner, word) => at.glue('call-fresh', at.glue('lambda', at.list([context.variable(word)]), inner)),
    body,
  );
}

export function lowerConde(node: Node<'conde'>, context: Context): Form {
  const at = context.at(node);
  const clause = (goals: Node[]) =>
    at.spread(
      'list',
      goals.map((goal) => lowerGoal(goal, context)),
    );
  return at.expression('logic_conde', node.clauses.map(clause));
}

const quotedName = (word: Word, context: Context): Form => context.at(word).glue('quote', context.variable(word));

export function lowerFact(node: Node<'fact'>, context: Context): Form {
  const operands = [quotedName(node.relation, context), ...context.lowerAll(node.args)];
  return context.at(node).expression('logic_assert_fact', operands);
}

export function lowerRule(node: Node<'rule'>, context: Context): Form {
  const at = context.at(node);
  const { relation, variables, goals } = node;
  const body = userLambda(node, { required: variables }, context, () => conjunction(at, goals, context));
  const operands = [quotedName(relation, context), at.constant(variables.length), titled(relation.name, body)];
  return at.expression('logic_assert_rule', operands);
}

/** As data: a constant stands for itself, and a variable is a list of its name. */
function lowerTerm(term: Pattern['terms'][number], context: Context): Form {
  if ('symbol' in term) return context.variable(term.symbol);
  if ('variable' in term) return context.at(term.variable).list([context.variable(term.variable)]);
  const { value, isNegative } = term;
  return new Literal(isNegative && isNumber(value) ? negate(value) : value, context.span(term));
}

export function lowerWhenever(node: Node<'whenever'>, context: Context): Form {
  const at = context.at(node);
  const { patterns } = node;
  const mentions = patterns.flatMap(({ terms }) => terms.flatMap((term) => ('variable' in term ? term.variable : [])));
  const variables = mentions.filter((word, index) => mentions.findIndex(({ name }) => name === word.name) === index);
  const data = patterns.map(({ relation, terms }) =>
    at.list([context.variable(relation), ...terms.map((term) => lowerTerm(term, context))]),
  );
  const facts = new Identifier(Sym.of(FIRED_BY), at.span, 'hidden');
  const parameters = at.list([...variables.map((word) => context.variable(word)), facts]);
  const statements = context.binding(variables, () =>
    context.within({ entry: undefined }, () => returningBody(node.body, context)),
  );
  const title = `whenever ${patterns.map(({ relation }) => relation.name).join(', ')}`;
  const body = titled(title, at.expression('lambda', [parameters, statements]));
  return at.expression('__whenever__', [at.glue('quote', at.list(data)), body]);
}
