// What goals.scm and facts.scm are built from.

import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { Closure, Entity } from '../../machine/procedures.ts';
import { expectSize } from '../../scheme/primitives/arguments.ts';
import { LIMITS } from '../../source/limits.ts';
import { ErrorObject, expectList, expectSymbol, Raised } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { type Describable, listOf, type Structured, Sym, type Value, VOID } from '../../values/value.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';
import { addEntry, databaseOf, type Entry, Fact, nextCandidate, Rule } from './database.ts';
import { argumentsOf, type Firing, ForwardRules } from './forward-rules.ts';
import { type Bindings, type LogicVariable, Query } from './terms.ts';

/** The data of a goal. `plan` is the vector that the search reads; goals.scm lists its kinds. */
class Goal implements Describable, Presentable {
  constructor(readonly plan: Value[]) {}

  describe(): string {
    return 'goal';
  }

  present(): Presentation {
    const [kind, first, second] = this.plan;
    const { name } = kind as Sym;
    if (name === 'unify') return { look: ['goal ', first, ' === ', second] };
    return { look: name === 'entries' ? ['goal ', first] : `goal (${name})` };
  }
}

/** The data of the function that a `fact` or `rule` defines. */
class Relation implements Describable, Structured {
  constructor(readonly name: Sym) {}

  describe(): string {
    return `relation ${this.name.name}`;
  }

  equalParts(): Value[] {
    return [this.name];
  }
}

registerShape('logic-goal', Goal);
registerShape('logic-relation', Relation, { frozen: true });

function planOf(goal: Value): Value {
  if (goal instanceof Entity && goal.data instanceof Goal) return goal.data.plan;
  const error = new ErrorObject(new Str('invalid type, expected Goal'), [goal], 'type');
  if (typeof goal === 'boolean') error.hint = 'to unify, write `a === b`; for a test, `logic_guard(function() test)`';
  throw new Raised(error);
}

/** New variables, named after the parameters of the procedure that will get them. */
function variablesFor(query: Query, procedure: Value, count: number): Value {
  const names: string[] = [];
  const start = procedure instanceof Closure ? procedure.code.instructions[1] : undefined;
  for (let named = start?.scope; named !== undefined; named = named.outer) names[named.operand] = named.name;
  return listOf(Array.from({ length: count }, (_, index) => query.newVariable(names[index] ?? '_')));
}

function answerOf(query: Query, bindings: Bindings, term: Value): Value {
  const unbound = new Map<LogicVariable, Sym>();
  return query.substitute(bindings, term, (variable) => {
    if (!unbound.has(variable)) unbound.set(variable, Sym.of(`_.${unbound.size}`));
    return unbound.get(variable) as Sym;
  });
}

const relationOf = (name: Value): Sym => (name instanceof Str ? Sym.of(name.text) : expectSymbol(name));
const factOf = (relation: Value, values: Value): Fact => new Fact(relationOf(relation), expectList(values));

function assertFact(machine: Machine, relation: Value, values: Value): Value {
  const fact = factOf(relation, values);
  addEntry(databaseOf(machine), fact.relation, fact);
  return ForwardRules.of(machine).notice(fact);
}

function command(name: string, arity: number, run: (machine: Machine, ...args: Value[]) => void): Primitive {
  return machinePrimitive(name, arity, (machine, ...args) => {
    run(machine, ...args);
    return VOID;
  });
}

/** One whose first arguments are a query and a branch's bindings. */
function inBranch(name: string, arity: number, run: (query: Query, bindings: Bindings, ...args: Value[]) => Value) {
  return primitive(name, arity, run as (...args: Value[]) => Value);
}

export const logicPrimitives: Primitive[] = [
  variadic('%goal-data', 1, (plan) => new Goal(plan)),
  primitive('%plan', 1, planOf),
  primitive('%relation-data', 1, (name) => new Relation(expectSymbol(name))),
  primitive('%relation-name', 1, (data) => (data as Relation).name),
  primitive('%query', 0, () => new Query()),
  primitive('%variables-for', 3, (query, procedure, count) => variablesFor(query as Query, procedure, count as number)),
  inBranch('%enter-branch!', 2, (query, bindings) => {
    query.current = bindings;
    return VOID;
  }),
  inBranch('%walk', 3, (query, bindings, term) => query.walk(bindings, term)),
  inBranch('%unify', 4, (query, bindings, a, b) => query.unify(bindings, [a], [b])),
  inBranch('%unify-call', 4, (query, bindings, call, head) =>
    query.unify(bindings, head instanceof Fact ? head.values : expectList(head), (call as Fact).values),
  ),
  inBranch('%answer', 3, answerOf),
  inBranch('%next-candidate', 6, (query, bindings, call, entries, from, end) =>
    nextCandidate(
      entries as Entry[],
      (call as Fact).values.map((term) => query.walk(bindings, term)),
      from as number,
      end as number,
    ),
  ),

  primitive('%relation-call', 2, factOf),
  primitive('%rule-body', 1, (entry) => entry instanceof Rule && entry.body),
  primitive('%rule-arity', 1, (rule) => (rule as Rule).arity),
  machinePrimitive('%entries', 1, (machine, relation) => databaseOf(machine).get(relationOf(relation)) ?? []),
  machinePrimitive('%add-fact!', 2, assertFact),
  command('logic_assert_rule', 3, (machine, relation, arity, body) => {
    const rule = new Rule(expectSize('logic_assert_rule', arity, LIMITS.listLength), body);
    addEntry(databaseOf(machine), relationOf(relation), rule);
  }),
  command('logic_retract', 1, (machine, relation) => databaseOf(machine).delete(relationOf(relation))),
  command('logic_clear_db', 0, (machine) => databaseOf(machine).clear()),

  machinePrimitive('%add-forward-rule!', 2, (machine, patterns, body) =>
    ForwardRules.of(machine).add(patterns, body, databaseOf(machine)),
  ),
  primitive('%firing-body', 1, (firing) => (firing as Firing).rule.body),
  primitive('%firing-arguments', 1, (firing) => argumentsOf(firing as Firing)),
  machinePrimitive('__rete_rule_count__', 0, (machine) => ForwardRules.of(machine).rules.length),
  command('__rete_reset__', 0, (machine) => ForwardRules.of(machine).forget()),
];
