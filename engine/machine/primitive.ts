// Procedures written in TypeScript. A primitive never calls back into the program and keeps no state of its own.
// It raises by throwing `Raised` (see `fail`), and its arity is checked before it is called.

import { registerShape } from '../values/shapes.ts';
import type { Describable, Value } from '../values/value.ts';
import type { Machine } from './machine.ts';
import type { Access } from './probes/access.ts';
import type { Flow, Original } from './probes/original.ts';

/** Exactly so many arguments, or a range; missing optional ones arrive as `undefined`. */
export type Arity = number | readonly [least: number, most: number];

/**
 * A fast path that the translator writes in place of a call: JavaScript over `$0`, `$1`… with `r` as scratch. It must
 * agree with the primitive and cannot throw. When no case's `test` holds, the primitive is called.
 */
export interface InlineCase {
  readonly test?: string;
  readonly value: string;
  /** The value is an exact integer that is a JavaScript number. */
  readonly givesSmall?: boolean;
  /** It is used only where the translator can tell that the test holds. */
  readonly isStatic?: boolean;
}

export const floatTest = (operand: string): string => `${operand} instanceof Flonum`;

export interface InlineCases {
  readonly cases: readonly InlineCase[];
  /** What the cases refer to by name, beyond `Pair`, `Flonum`, `Str`, `Sym`, `Char`, `Closure` and `VOID`. */
  readonly uses?: Readonly<Record<string, unknown>>;
}

export interface Inline extends InlineCases {
  readonly argumentCount: number;
}

/** Gives fast paths for one call, from those of its arguments that are constants. */
export type Tailor = (constants: readonly (Value | undefined)[]) => InlineCases | undefined;

export interface Traits {
  /**
   * Whether it changes existing state or the world; the debugger undoes such calls in conditions and watches.
   * By default true for a name ending in `!` and for every primitive that takes the machine.
   */
  readonly mutates?: boolean;
  /** A schedule may switch threads before it, even where library code calls it for the program. */
  readonly takesLock?: boolean;
  /** A variadic primitive's case of two arguments, which spares the array. */
  readonly binary?: (a: Value, b: Value) => Value;
  readonly inline?: readonly Inline[];
  readonly tailor?: Tailor;
  /** What it gives for two natural numbers; see translate/modular.ts. */
  readonly arithmetic?: 'sum' | 'product' | 'remainder';
  /** For one that only calls `args[0]` in its own place: that call's arguments. Translated code makes it directly. */
  readonly forwards?: (args: Value[]) => Value[];
  /** For one that gives a copy, which may hold new closures and variables: of what, if that is known. */
  readonly copies?: (first: Value) => Original | undefined;
  readonly flow?: Flow;
}

type Implementation = (...args: never[]) => Value | undefined;

/** A library's private name, which means nothing to its user. */
export const isInternal = (name: string): boolean => /^(%|__)./.test(name);

export class Primitive implements Describable {
  readonly mutates: boolean;
  readonly takesLock: boolean;
  /** Ways to call it with one and with two arguments and nothing else, where it has them. */
  readonly unary: ((a: Value) => Value) | undefined;
  readonly binary: Traits['binary'];
  readonly forwards: Traits['forwards'];
  readonly tailor: Tailor | undefined;
  readonly arithmetic: Traits['arithmetic'];
  readonly copies: Traits['copies'];
  readonly flow: Flow | undefined;
  inline: readonly Inline[];
  access: Access | undefined = undefined;

  constructor(
    readonly name: string,
    readonly least: number,
    readonly most: number,
    readonly takesMachine: boolean,
    readonly run: Implementation,
    traits: Traits,
  ) {
    this.mutates = traits.mutates ?? (takesMachine || name.endsWith('!'));
    this.takesLock = traits.takesLock ?? false;
    const takes = (count: number): boolean => !takesMachine && least <= count && count <= most && most !== Infinity;
    this.unary = takes(1) ? (run as (a: Value) => Value) : undefined;
    this.binary = takes(2) ? (run as Traits['binary']) : traits.binary;
    this.forwards = traits.forwards;
    this.tailor = traits.tailor;
    this.arithmetic = traits.arithmetic;
    this.copies = traits.copies;
    this.flow = traits.flow;
    this.inline = traits.inline ?? [];
  }

  describe(): string {
    return isInternal(this.name) ? 'procedure' : `opcode "${this.name}"`;
  }
}

registerShape('primitive', Primitive, { frozen: true });

const leastOf = (arity: Arity): number => (typeof arity === 'number' ? arity : arity[0]);
const mostOf = (arity: Arity): number => (typeof arity === 'number' ? arity : arity[1]);

export function primitive(
  name: string,
  arity: Arity,
  run: (...args: Value[]) => Value,
  traits: Traits = {},
): Primitive {
  return new Primitive(name, leastOf(arity), mostOf(arity), false, run, traits);
}

/** The arguments arrive as one fresh array, so their number is not bound by JavaScript's stack. */
export function variadic(name: string, least: number, run: (args: Value[]) => Value, traits: Traits = {}): Primitive {
  return new Primitive(name, least, Infinity, false, run, traits);
}

/** Gives a value, or the `undefined` that `machine.suspend`, `machine.tailCall` or the scheduler returned. */
export function machinePrimitive(
  name: string,
  arity: Arity,
  run: (machine: Machine, ...args: Value[]) => Value | undefined,
  traits: Traits = {},
): Primitive {
  return new Primitive(name, leastOf(arity), mostOf(arity), true, run, traits);
}

export function machineVariadic(
  name: string,
  least: number,
  run: (machine: Machine, args: Value[]) => Value | undefined,
  traits: Traits = {},
): Primitive {
  return new Primitive(name, least, Infinity, true, run, traits);
}
