// Fits a primitive's fast paths to one call: cases that cannot apply are dropped, and so are tests that must hold.

import { tenure } from '../../host/room/tenure.ts';
import type { InlineCase, InlineCases, Primitive } from '../primitive.ts';
import { type Fact, kindMadeBy, SMALL_KIND } from './facts.ts';
import type { References } from './javascript.ts';
import { conjunctsOf, type Template, templateOf, valueTests } from './templates.ts';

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
  const fill = (template: Template): string => {
    let text = template[0];
    for (let at = 1; at < template.length; at += 2) {
      const word = template[at];
      if (word[0] === '$') text += args[Number(word.slice(1))].text;
      else text += Object.hasOwn(uses, word) ? references.to(uses[word]) : word;
      text += template[at + 1];
    }
    return text;
  };
  const open: Template[] = [];
  const proves = new Map<string, string>();
  for (const { template, asked } of test === undefined ? [] : conjunctsOf(test)) {
    const known = asked && (proves.get(args[asked.index].text) ?? args[asked.index].fact?.kind);
    if (known === undefined) open.push(template);
    else if (known !== asked?.kind) return undefined;
    if (asked !== undefined) proves.set(args[asked.index].text, asked.kind);
  }
  if (isStatic && open.length > 0) return undefined;
  const result = givesSmall ? { kind: SMALL_KIND } : factOfResult(value, args);
  const making = tenure.isOn ? value.replace(/new (Pair|Record)\(/g, '$1.make(') : value;
  return { test: open.map(fill).join(' && '), value: fill(templateOf(making)), proves: [...proves], result };
}

function factOfResult(value: string, args: readonly Argument[]): Fact | undefined {
  const asked = valueTests(value);
  if (asked !== undefined) return { tells: { operand: args[asked.index].text, kind: asked.kind, isNegated: false } };
  const tells = value === '($0 === false)' ? args[0].fact?.tells : undefined;
  if (tells !== undefined) return { tells: { ...tells, isNegated: !tells.isNegated } };
  const kind = kindMadeBy(value);
  return kind === undefined ? undefined : { kind };
}
