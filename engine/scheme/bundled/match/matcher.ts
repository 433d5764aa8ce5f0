// Turns a pattern into nested tests. The code for a success is written once, inside the bindings; the code for a
// failure is a call, which may be written many times.

import { builtin, type Form, type Identifier, ListForm, type Name } from '../../../compiler/form.ts';
import { SourceError } from '../../../source/source-error.ts';
import { VOID } from '../../../values/value.ts';
import type { Builder, Part } from '../../syntax/builder.ts';
import { type Pattern, type Repetition, variablesOf } from './pattern.ts';

export const MATCH_LIBRARY = '(chibi match)';

/** The variables so far, and for each whether a repetition bound it. One that occurs again is compared. */
type Bound = ReadonlyMap<Name, boolean>;
type Success = (bound: Bound) => Form;

/** A value that is matched, and, if it is a part of another, the calls that read and write that part. */
interface Subject {
  readonly value: Identifier;
  readonly place?: { readonly read: readonly Part[]; readonly write: readonly Part[] };
}

/** A part of a value, and its pattern. */
type Step = readonly [Pattern, read: readonly Part[], write?: readonly Part[]];

export class Matcher {
  constructor(
    private readonly build: Builder,
    private readonly failure: Form,
  ) {}

  match(pattern: Pattern, subject: Subject, bound: Bound, success: Success): Form {
    const { build } = this;
    const { value } = subject;
    const within = (test: readonly Part[], steps: readonly Step[]): Form =>
      this.when(build.listOf(test), this.steps(steps, bound, success));
    switch (pattern.kind) {
      case 'variable':
        return this.bind([[pattern.name, value]], false, bound, success);
      case 'datum': {
        return within(
          isEmptyList(pattern.datum) ? ['null?', value] : ['equal?', value, build.quote(pattern.datum)],
          [],
        );
      }
      case 'pair':
        return within(
          ['pair?', value],
          [
            [pattern.parts[0], ['car', value], ['set-car!', value]],
            [pattern.parts[1], ['cdr', value], ['set-cdr!', value]],
          ],
        );
      case 'vector': {
        const at = (index: number): Part[] => [value, build.literal(index)];
        return within(
          [this.helper('%vector-of?'), ...at(pattern.parts.length)],
          pattern.parts.map((part, index) => [part, ['vector-ref', ...at(index)], ['vector-set!', ...at(index)]]),
        );
      }
      case 'items':
        return within(['vector?', value], [[pattern.parts[0], ['vector->list', value]]]);
      case 'record':
        return within(
          [this.helper('%instance?'), value, pattern.type],
          pattern.fields.map(({ key, pattern }) => {
            const field = [value, build.quote(key)];
            return [pattern, [this.helper('%field-ref'), ...field], [this.helper('%field-set!'), ...field]];
          }),
        );
      case 'test':
        return this.when(build.list(pattern.procedure, value), this.match(pattern.parts[0], subject, bound, success));
      case 'apply':
        return this.steps([[pattern.parts[0], [pattern.procedure, value]]], bound, success);
      case 'and':
        return pattern.parts.reduceRight<Success>(
          (later, part) => (inner) => this.match(part, subject, inner, later),
          success,
        )(bound);
      case 'or':
        return this.alternatives(pattern.parts, variablesOf(pattern), subject, bound, success);
      case 'not': {
        const tests = pattern.parts.map((part) => this.trial(part, subject, bound, []));
        return within(['not', build.list('or', ...tests)], []);
      }
      case 'get!':
      case 'set!':
        return this.accessor(pattern.kind, pattern.name, subject, bound, success);
      case 'repeat':
        return this.repetition(pattern, value, bound, success);
      case 'search':
        return this.search(pattern.parts, value, bound, success);
    }
  }

  private when(test: Form, then: Form): Form {
    return this.build.list('if', test, then, this.failure);
  }

  private helper(name: string): Identifier {
    return builtin(MATCH_LIBRARY, name, this.build.span);
  }

  private steps([step, ...later]: readonly Step[], bound: Bound, success: Success): Form {
    if (step === undefined) return success(bound);
    const [pattern, read, write] = step;
    const value = this.build.temporary('part');
    const subject = { value, place: write && { read, write } };
    const rest = this.match(pattern, subject, bound, (inner) => this.steps(later, inner, success));
    return this.build.let([[value, this.build.listOf(read)]], [rest]);
  }

  private bind(pairs: readonly (readonly [Identifier, Form])[], isList: boolean, bound: Bound, success: Success): Form {
    if (pairs.length === 0) return success(bound);
    const [[variable, value], ...later] = pairs;
    if (bound.has(variable.name)) {
      return this.when(this.build.list('equal?', variable, value), this.bind(later, isList, bound, success));
    }
    const inner = new Map(bound).set(variable.name, isList);
    return this.build.let([[variable, value]], [this.bind(later, isList, inner, success)]);
  }

  /** An expression: #f if the pattern does not match, or else a vector of the values of these variables. */
  private trial(pattern: Pattern, subject: Subject, bound: Bound, wanted: readonly Identifier[]): Form {
    const { build } = this;
    return new Matcher(build, build.literal(false)).match(pattern, subject, bound, (inner) =>
      build.list('vector', ...wanted.map((each) => (inner.has(each.name) ? each : build.literal(VOID)))),
    );
  }

  /** Binds variables to the items of the vector that `source` gives, unless it gives #f. */
  private unpack(source: Form, names: readonly Identifier[], isList: boolean, bound: Bound, success: Success): Form {
    const { build } = this;
    const found = build.temporary('found');
    const pairs = names.map((name, index) => [name, build.list('vector-ref', found, build.literal(index))] as const);
    return build.let([[found, source]], [this.when(found, this.bind(pairs, isList, bound, success))]);
  }

  private alternatives(
    parts: readonly Pattern[],
    variables: readonly Identifier[],
    subject: Subject,
    bound: Bound,
    success: Success,
  ): Form {
    const fresh = variables.filter(({ name }) => !bound.has(name));
    const first = this.build.list('or', ...parts.map((part) => this.trial(part, subject, bound, fresh)));
    return this.unpack(first, fresh, false, bound, success);
  }

  private accessor(kind: 'get!' | 'set!', name: Identifier, { place }: Subject, bound: Bound, success: Success): Form {
    const { build } = this;
    if (place === undefined)
      throw new SourceError(`match: ${kind} needs a part of a pair, vector or record`, name.span);
    const value = build.temporary('value');
    const procedure =
      kind === 'get!'
        ? build.lambda([], [build.listOf(place.read)])
        : build.lambda([value], [build.list(...place.write, value)]);
    return build.let([[name, procedure]], [success(new Map(bound).set(name.name, false))]);
  }

  private repetition({ item, least, most, rest }: Repetition, list: Identifier, bound: Bound, success: Success): Form {
    const { build } = this;
    if (item.kind === 'variable' && rest.kind === 'datum' && isEmptyList(rest.datum) && least === 0 && most === false) {
      return this.when(build.list('list?', list), this.bind([[item.name, list]], true, bound, success));
    }
    // A variable that stands for a list is compared with the whole repetition, and any other with each item.
    const variables = variablesOf(item).filter(({ name }) => item.kind === 'variable' || bound.get(name) !== false);
    const outer = new Map([...bound].filter(([name]) => !variables.some((each) => each.name === name)));
    const [loop, count, left, tail] = ['repeat', 'count', 'left', 'tail'].map((name) => build.temporary(name));
    const lists = variables.map(() => build.temporary('gathered'));
    const next = this.steps([[item, ['car', tail], ['set-car!', tail]]], outer, () => {
      const longer = variables.map((variable, index) => build.list('cons', variable, lists[index]));
      return build.list(loop, build.list('-', left, build.literal(1)), build.list('cdr', tail), ...longer);
    });
    const results = variables.map((variable, index) => [variable, build.list('reverse', lists[index])] as const);
    const done = this.bind(results, true, bound, (inner) => this.match(rest, { value: tail }, inner, success));
    const start = [
      build.list(left, count),
      build.list(tail, list),
      ...lists.map((each) => build.list(each, build.quote(build.list()))),
    ];
    const body = build.list('if', build.list('eq?', left, build.literal(0)), done, next);
    const bounds = [pairsNeeded(rest), least, most].map((each) => build.literal(each));
    return build.let(
      [[count, build.list(this.helper('%repetitions'), list, ...bounds)]],
      [this.when(count, build.list('let', loop, build.listOf(start), body))],
    );
  }

  private search([step, goal]: readonly Pattern[], tree: Identifier, bound: Bound, success: Success): Form {
    const { build } = this;
    const [ofStep, ofGoal] = [step, goal].map((part) => variablesOf(part).filter(({ name }) => !bound.has(name)));
    const [node, found] = [build.temporary('node'), build.temporary('found')];
    const test = (part: Pattern, wanted: readonly Identifier[]): Form =>
      build.lambda([node], [this.trial(part, { value: node }, bound, wanted)]);
    const width = build.literal(ofStep.length);
    const searched = build.list(this.helper('%search-tree'), tree, test(step, ofStep), test(goal, ofGoal), width);
    const bindings = this.unpack(build.list('car', found), ofStep, true, bound, (inner) =>
      this.unpack(build.list('cdr', found), ofGoal, false, inner, success),
    );
    return build.let([[found, searched]], [this.when(found, bindings)]);
  }
}

const isEmptyList = (form: Form): boolean => form instanceof ListForm && form.items.length === 0;

/** How many items a repetition must leave for the pattern after it. */
function pairsNeeded(pattern: Pattern): number {
  if (pattern.kind === 'pair') return 1 + pairsNeeded(pattern.parts[1]);
  return pattern.kind === 'datum' && pattern.datum instanceof ListForm ? pattern.datum.items.length : 0;
}
