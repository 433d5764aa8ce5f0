// What the translator knows of operands at a point in the code, so that it can leave out tests that must succeed.
// A kind is the text of a type test over `$`, as fast paths write it.

import { Str } from '../../values/str.ts';
import { Char, Flonum, Pair, Sym, type Value } from '../../values/value.ts';
import { floatTest } from '../primitive.ts';
import { Closure } from '../procedures.ts';

const SMALL = "typeof $ === 'number'";
const FLOAT = floatTest('$');

/** No value is of two of these. */
const KINDS = new Map<string, (value: unknown) => boolean>([
  [SMALL, (value) => typeof value === 'number'],
  [FLOAT, (value) => value instanceof Flonum],
  ['Array.isArray($)', Array.isArray],
  ...Object.entries({ Pair, Sym, Char, Str, Closure, Uint8Array }).map(
    ([name, type]) => [`$ instanceof ${name}`, (value: unknown) => value instanceof type] as const,
  ),
]);
const SOME_OTHER_KIND = 'other';

export interface Fact {
  readonly kind?: string;
  readonly constant?: Value;
  /** The operand is the outcome of this test on another, or the opposite. */
  readonly tells?: { readonly operand: string; readonly kind: string; readonly isNegated: boolean };
}

export function factOfConstant(value: Value): Fact {
  return { constant: value, kind: [...KINDS].find(([, holds]) => holds(value))?.[0] ?? SOME_OTHER_KIND };
}

/** The kind that a test such as `$1 instanceof Pair` asks about, and the argument that it asks it of. */
export function kindTested(test: string): { kind: string; index: number } | undefined {
  const bare = test.startsWith('(') && test.endsWith(')') ? test.slice(1, -1) : test;
  const kind = bare.replace(/\$\d+/, '$');
  return KINDS.has(kind) ? { kind, index: Number(/\$(\d+)/.exec(bare)?.[1]) } : undefined;
}

export function kindMadeBy(value: string): string | undefined {
  return value.startsWith('new Flonum(') ? FLOAT : value.startsWith('new Pair(') ? '$ instanceof Pair' : undefined;
}

export const SMALL_KIND = SMALL;

/** By the operands' texts. */
export class Facts {
  constructor(private readonly known = new Map<string, Fact>()) {}

  of(operand: string): Fact | undefined {
    return this.known.get(operand);
  }

  copy(): Facts {
    return new Facts(new Map(this.known));
  }

  learn(operand: string, kind: string): void {
    this.known.set(operand, { kind });
  }

  assign(slot: string, fact: Fact | undefined): void {
    for (const [operand, { tells }] of this.known) if (tells?.operand === slot) this.known.delete(operand);
    if (fact === undefined || fact.tells?.operand === slot) this.known.delete(slot);
    else this.known.set(slot, fact);
  }

  /** Where a branch has found the operand to be true, or false. */
  given(operand: string, isTrue: boolean): Facts {
    const facts = this.copy();
    const tells = this.of(operand)?.tells;
    if (tells !== undefined && tells.isNegated !== isTrue) facts.learn(tells.operand, tells.kind);
    return facts;
  }

  /** Keeps what also holds on another way to the same point. */
  meet(other: Facts | undefined): this {
    for (const [operand, fact] of other === undefined ? [] : this.known) {
      const theirs = other?.of(operand);
      if (theirs === fact) continue;
      if (fact.kind === undefined || theirs?.kind !== fact.kind) this.known.delete(operand);
      else if (fact.constant !== theirs.constant) this.learn(operand, fact.kind);
    }
    return this;
  }
}
