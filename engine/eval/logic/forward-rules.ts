// The matching behind `whenever`. Each pattern remembers the facts that fit it, and the matches of the patterns before
// it. A new fact's firings are all found before any runs, so each combination fires once whatever the bodies assert.

import type { Machine } from '../../machine/machine.ts';
import { LIMITS } from '../../source/limits.ts';
import { isEqual } from '../../values/equality.ts';
import { expectList, expectSymbol, fail } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { listOf, Pair, Sym, type Value } from '../../values/value.ts';
import { type Database, Fact } from './database.ts';

const STATE_KEY = Sym.of('%forward-rules');

/** One fact for each of a rule's first patterns, and the values of the variables that those mention. */
interface Match {
  readonly facts: readonly Fact[];
  readonly values: readonly Value[];
}

interface Pattern {
  readonly relation: Sym;
  /** By position; undefined at a variable. */
  readonly constants: readonly (Value | undefined)[];
  /** By position, the number of the rule's variable; -1 at a constant. */
  readonly variables: readonly number[];
  readonly facts: Fact[];
  /** Oldest first. */
  readonly matchesBefore: Match[];
}

export interface ForwardRule {
  readonly patterns: readonly Pattern[];
  /** False once the rule has been forgotten. */
  body: Value;
}

/** The patterns that the same facts fit, in the order of their registration. */
type Group = { readonly rule: ForwardRule; readonly position: number }[];

const patternOf = ([{ rule, position }]: Group): Pattern => rule.patterns[position];

function fits({ constants }: Pattern, values: readonly Value[]): boolean {
  if (constants.length !== values.length) return false;
  return constants.every((constant, at) => constant === undefined || isEqual(constant, values[at]));
}

function isSameGroup({ constants }: Pattern, { constants: others }: Pattern): boolean {
  const agree = (a: Value | undefined, b: Value | undefined) =>
    a === undefined || b === undefined ? a === b : isEqual(a, b);
  return constants.length === others.length && constants.every((constant, at) => agree(constant, others[at]));
}

/** Variables are numbered by first appearance, so those that a match has bound are the first ones. */
function join(match: Match, { variables }: Pattern, fact: Fact): Match | undefined {
  let { values } = match;
  for (let at = 0; at < variables.length; at++) {
    const variable = variables[at];
    if (variable === values.length) values = [...values, fact.values[at]];
    else if (variable >= 0 && !isEqual(values[variable], fact.values[at])) return undefined;
  }
  return { facts: [...match.facts, fact], values };
}

/** Takes matches of the patterns before `position` through the rest. Each firing is the rule and its arguments. */
function complete(rule: ForwardRule, position: number, partial: Match[], firings: Value[]): void {
  let matches = partial;
  for (const pattern of rule.patterns.slice(position)) {
    const longer: Match[] = [];
    for (const match of matches) {
      pattern.matchesBefore.push(match);
      for (const fact of pattern.facts) {
        const joined = join(match, pattern, fact);
        if (joined !== undefined && longer.push(joined) > LIMITS.ruleMatches) {
          fail('limit', `whenever: more than ${LIMITS.ruleMatches} combinations of facts match at once`);
        }
      }
    }
    matches = longer;
  }
  for (const { values, facts } of matches) firings.push(new Pair(rule, listOf([...values, listOf(facts)])));
}

/** A pattern is a list of a relation and its terms, where a variable is a list of its name. */
function readPatterns(data: Value, database: Database): Pattern[] {
  const names: Value[] = [];
  const numberOf = (name: Value): number => (names.includes(name) ? names.indexOf(name) : names.push(name) - 1);
  return expectList(data).map((written) => {
    const [head, ...terms] = expectList(written);
    const pattern: Pattern = {
      relation: expectSymbol(head),
      constants: terms.map((term) => (term instanceof Pair ? undefined : term)),
      variables: terms.map((term) => (term instanceof Pair ? numberOf(term.car) : -1)),
      facts: [],
      matchesBefore: [],
    };
    for (const entry of database.get(pattern.relation) ?? []) {
      if (entry instanceof Fact && fits(pattern, entry.values)) pattern.facts.push(entry);
    }
    return pattern;
  });
}

export class ForwardRules {
  readonly rules: ForwardRule[] = [];
  /** By relation, oldest first. */
  private readonly groups = new Map<Sym, Group[]>();

  static of({ state: { store } }: Machine): ForwardRules {
    if (!store.has(STATE_KEY)) store.set(STATE_KEY, new ForwardRules());
    return store.get(STATE_KEY) as ForwardRules;
  }

  /** Gives the firings on the facts that are there already. */
  add(patterns: Value, body: Value, database: Database): Value {
    const rule = { patterns: readPatterns(patterns, database), body };
    const firings: Value[] = [];
    complete(rule, 0, [{ facts: [], values: [] }], firings);
    this.rules.push(rule);
    for (const [position, pattern] of rule.patterns.entries()) {
      const groups = this.groups.get(pattern.relation) ?? [];
      const group = groups.find((other) => isSameGroup(patternOf(other), pattern));
      if (group === undefined) this.groups.set(pattern.relation, [...groups, [{ rule, position }]]);
      else group.push({ rule, position });
    }
    return listOf(firings);
  }

  /** Gives the firings that a new fact causes. */
  notice(fact: Fact): Value {
    const firings: Value[] = [];
    for (const group of this.groups.get(fact.relation)?.toReversed() ?? []) {
      if (!fits(patternOf(group), fact.values)) continue;
      for (const { rule, position } of group) {
        const pattern = rule.patterns[position];
        pattern.facts.push(fact);
        const matches: Match[] = [];
        for (let at = pattern.matchesBefore.length - 1; at >= 0; at--) {
          const joined = join(pattern.matchesBefore[at], pattern, fact);
          if (joined !== undefined) matches.push(joined);
        }
        complete(rule, position + 1, matches, firings);
      }
    }
    return listOf(firings);
  }

  forget(): void {
    for (const rule of this.rules.splice(0)) rule.body = false;
    this.groups.clear();
  }
}

registerShape('forward-rules', ForwardRules, { local: true });
