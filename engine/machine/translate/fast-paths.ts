// Fits a primitive's fast paths to one call: cases that cannot apply are dropped, and so are tests that must hold.

import type { InlineCase, InlineCases, Primitive } from '../primitive.ts';
import { type Fact, kindMadeBy, kindTested, SMALL_KIND } from './facts.ts';
import type { References } from './javascript.ts';

export interface Argument {
  readonly text: string;
  readonly fact?: Fact | undefined;
}

export interface FastPath {
  /** Empty if it always applies. */
  readonly test: string;
  readonly value: string;
  /** The kinds of the arguments that have passed the test. */
  readonly proves: readonly (readonly [operand: string, kind: string])[];
  readonly result: Fact | undefined;
}

/** None comes after one that always applies. */
export function fastPaths(primitive: Primitive, args: readonly Argument[], references: References): FastPath[] {
  if (args.length < primitive.least || args.length > primitive.most) return [];
  const inline =
    primitive.tailor?.(args.map(({ fact }) => fact?.constant)) ??
    primitive.inline.find(({ argumentCount }) => argumentCount === args.length);
  const paths: FastPath[] = [];
  for (const each of inline?.cases ?? []) {
    const path = fitted(each, inline as InlineCases, args, references);
    if (path !== undefined) paths.push(path);
    if (path?.test === '') break;
  }
  return paths;
}

/** Gives `to` its value by the first path that applies, or else runs the statement `otherwise`. */
export function chooseAmong(paths: readonly FastPath[], to: string, otherwise: string): string {
  return paths.reduceRight(
    (rest, { test, value }) => (test === '' ? `${to} = (${value});` : `if (${test}) ${to} = (${value}); else ${rest}`),
    otherwise,
  );
}

function fitted(
  { test, value, isStatic, givesSmall }: InlineCase,
  { uses = {} }: InlineCases,
  args: readonly Argument[],
  references: References,
): FastPath | undefined {
  const fill = (template: string): string =>
    template.replace(/\$(\d+)|(?<![.\w'"])[A-Za-z_]\w*/g, (word, index?: string) => {
      if (index !== undefined) return args[Number(index)].text;
      return Object.hasOwn(uses, word) ? references.to(uses[word]) : word;
    });
  const open: string[] = [];
  const proves = new Map<string, string>();
  for (const part of test === undefined ? [] : conjunctsOf(test)) {
    const asked = kindTested(part);
    const known = asked && (proves.get(args[asked.index].text) ?? args[asked.index].fact?.kind);
    if (known === undefined) open.push(part);
    else if (known !== asked?.kind) return undefined;
    if (asked !== undefined) proves.set(args[asked.index].text, asked.kind);
  }
  if (isStatic && open.length > 0) return undefined;
  const result = givesSmall ? { kind: SMALL_KIND } : factOfResult(value, args);
  return { test: fill(withClassTests(open.join(' && '))), value: fill(value), proves: [...proves], result };
}

/**
 * V8 compiles `instanceof` to a loop, and that and `isArray` each with a call for proxies, across which it forgets all
 * that it knows. These forms become a comparison with the classes that have been seen at the place.
 */
export function classTest(operand: string, name: string): string {
  if (name === 'Uint8Array') return `ArrayBuffer.isView(${operand})`;
  return `(${operand} !== null && ${operand.startsWith('(r =') ? 'r' : operand}.constructor === ${name})`;
}

/** Not for predicates, which may see more classes than V8 keeps apart. */
function withClassTests(code: string): string {
  return code
    .replace(/Array\.isArray\((\$\d+)\)/g, '$1 instanceof Array')
    .replace(/(\$\d+|\(r = [^()]+\)) instanceof (\w+)/g, (_, operand, name) => classTest(operand, name));
}

function factOfResult(value: string, args: readonly Argument[]): Fact | undefined {
  const asked = kindTested(value);
  if (asked !== undefined) return { tells: { operand: args[asked.index].text, kind: asked.kind, isNegated: false } };
  const tells = value === '($0 === false)' ? args[0].fact?.tells : undefined;
  if (tells !== undefined) return { tells: { ...tells, isNegated: !tells.isNegated } };
  const kind = kindMadeBy(value);
  return kind === undefined ? undefined : { kind };
}

const conjuncts = new Map<string, string[]>();

/** The parts of a test that `&&` joins, outside any brackets. */
function conjunctsOf(test: string): string[] {
  const known = conjuncts.get(test);
  if (known !== undefined) return known;
  let parts = [''];
  let depth = 0;
  for (const token of test.split(/( && | \|\| | \? |[()])/)) {
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (depth === 0 && (token === ' || ' || token === ' ? ')) {
      parts = [`(${test})`];
      break;
    }
    if (depth === 0 && token === ' && ') parts.push('');
    else parts[parts.length - 1] += token;
  }
  conjuncts.set(test, parts);
  return parts;
}
