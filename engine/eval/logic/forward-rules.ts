// The matching behind `whenever`. Each pattern remembers the facts that fit it, and the matches of the patterns before
// it. A new fact's firings are all found before any runs, so each combination fires once whatever the bodies assert.

import type { Machine } from '../../machine/machine.ts';
import { LIMITS } from '../../source/limits.ts';
import { isEqual } from '../../values/equality.ts';
import { expectList, expectSymbol, fail } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { listOf, Pair, Sym, type Value } from '../../values/value.ts';
import { keyOf, rowsWith } from './columns.ts';
import { type Database, Fact, valueIn } from './database.ts';

const STATE_KEY = Sym.of('%forward-rules');

/** One fact for each of a rule's first patterns, the last first. */
interface Match {
  readonly fact: Fact;
  readonly before: Match | undefined;
}

/** A position of a pattern whose variable has occurred already, so many patterns `back` and at `origin` there. */
interface Link {
  readonly position: number;
  readonly back: number;
  readonly origin: number;
}

interface Pattern {
  readonly relation: Sym;
  /** By position; undefined at a variable. */
  readonly constants: readonly (Value | undefined)[];
  /** The positions at which variables first occur. */
  readonly fresh: readonly number[];
  readonly links: readonly Link[];
  readonly facts: Fact[];
  /** Oldest first. The first pattern has none. */
  readonly matchesBefore: Match[];
}

interface ForwardRule {
  readonly patterns: readonly Pattern[];
  /** False once the rule has been forgotten. */
  body: Value;
}

export interface Firing {
  readonly rule: ForwardRule;
  readonly match: Match;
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

/** The value that a link must have, given the match of the patterns before its own. */
function linkedValue(before: Match, { back, origin }: Link): Value {
  let match = before;
  for (let left = back; left > 1; left--) match = match.before as Match;
  return match.fact.values[origin];
}

function joins(before: Match | undefined, { links }: Pattern, { values }: Fact): boolean {
  return links.every((link) =>
    isEqual(link.back === 0 ? values[link.origin] : linkedValue(before as Match, link), values[link.position]),
  );
}

/** The rows, in their order, that the most telling of a pattern's links leaves to be tried. */
function narrowed<Row>(table: Row[], { links }: Pattern, rowsFor: (link: Link) => readonly number[]): Row[] {
  let fewest: readonly number[] | undefined;
  for (const link of links) {
    const rows = link.back > 0 ? rowsFor(link) : undefined;
    if (rows !== undefined && rows.length < (fewest ?? table).length) fewest = rows;
  }
  return fewest?.map((row) => table[row]) ?? table;
}

function factsAfter(before: Match, pattern: Pattern): Fact[] {
  const { facts } = pattern;
  const rowsFor = (link: Link) => rowsWith(facts, link.position, valueIn, keyOf(linkedValue(before, link)));
  return narrowed(facts, pattern, rowsFor).filter((fact) => joins(before, pattern, fact));
}

/** The newest first. */
function matchesEndingIn(fact: Fact, pattern: Pattern): Match[] {
  const { matchesBefore } = pattern;
  const rowsFor = (link: Link) =>
    rowsWith(matchesBefore, link.position, (match) => linkedValue(match, link), keyOf(fact.values[link.position]));
  const fitting = narrowed(matchesBefore, pattern, rowsFor).filter((before) => joins(before, pattern, fact));
  return fitting.reverse().map((before) => ({ fact, before }));
}

const matchesStartingIn = (facts: Fact[], pattern: Pattern): Match[] =>
  facts.filter((fact) => joins(undefined, pattern, fact)).map((fact) => ({ fact, before: undefined }));

/** Takes matches of the patterns before `position` through the rest. */
function complete(rule: ForwardRule, position: number, partial: Match[], firings: Firing[]): void {
  let matches = partial;
  for (const pattern of rule.patterns.slice(position)) {
    const longer: Match[] = [];
    for (const before of matches) {
      pattern.matchesBefore.push(before);
      for (const fact of factsAfter(before, pattern)) longer.push({ fact, before });
      if (longer.length > LIMITS.ruleMatches) {
        fail('limit', `whenever: more than ${LIMITS.ruleMatches} combinations of facts match at once`);
      }
    }
    matches = longer;
  }
  for (const match of matches) firings.push({ rule, match });
}

/** The values of the rule's variables in order of first appearance, and then the list of its facts. */
export function argumentsOf({ rule, match }: Firing): Value {
  const facts: Fact[] = [];
  for (let rest: Match | undefined = match; rest !== undefined; rest = rest.before) facts.unshift(rest.fact);
  const values = rule.patterns.flatMap(({ fresh }, at) => fresh.map((position) => facts[at].values[position]));
  return listOf([...values, listOf(facts)]);
}

/** A pattern is a list of a relation and its terms, where a variable is a list of its name. */
function readPatterns(data: Value, database: Database): Pattern[] {
  const origins = new Map<Value, [pattern: number, position: number]>();
  return expectList(data).map((written, number) => {
    const [head, ...terms] = expectList(written);
    const fresh: number[] = [];
    const links: Link[] = [];
    for (const [position, term] of terms.entries()) {
      if (!(term instanceof Pair)) continue;
      const first = origins.get(term.car);
      if (first !== undefined) links.push({ position, back: number - first[0], origin: first[1] });
      else {
        origins.set(term.car, [number, position]);
        fresh.push(position);
      }
    }
    const constants = terms.map((term) => (term instanceof Pair ? undefined : term));
    const pattern: Pattern = { relation: expectSymbol(head), constants, fresh, links, facts: [], matchesBefore: [] };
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
    const [first = fail('type', 'whenever: expected a pattern')] = rule.patterns;
    const firings: Firing[] = [];
    complete(rule, 1, matchesStartingIn(first.facts, first), firings);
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
    const firings: Firing[] = [];
    for (const group of this.groups.get(fact.relation)?.toReversed() ?? []) {
      if (!fits(patternOf(group), fact.values)) continue;
      for (const { rule, position } of group) {
        const pattern = rule.patterns[position];
        pattern.facts.push(fact);
        const matches = position === 0 ? matchesStartingIn([fact], pattern) : matchesEndingIn(fact, pattern);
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
