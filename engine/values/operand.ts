// A value that is no number, yet answers the arithmetic operators and the four comparisons.

import { add, divide, multiply, negate, subtract } from './numbers/arithmetic.ts';
import { compare } from './numbers/compare.ts';
import { power } from './numbers/powers.ts';
import type { Value } from './value.ts';

export type Operator = '+' | '-' | '*' | '/' | 'expt';

/** It is asked whenever it is one of the two operands. */
export abstract class Operand {
  abstract operate(operator: Operator, left: Value, right: Value): Value;
  abstract negated(): Value;
  /** -1, 0 or 1; NaN if they have no order. */
  abstract order(left: Value, right: Value): number;
}

const operandIn = (a: Value, b: Value): Operand | undefined =>
  a instanceof Operand ? a : b instanceof Operand ? b : undefined;

// The operations of the numeric tower, extended to operands. Each is a function of its own, so that V8 inlines them.
export const plus = (a: Value, b: Value): Value => operandIn(a, b)?.operate('+', a, b) ?? add(a, b);
export const minus = (a: Value, b: Value): Value => operandIn(a, b)?.operate('-', a, b) ?? subtract(a, b);
export const times = (a: Value, b: Value): Value => operandIn(a, b)?.operate('*', a, b) ?? multiply(a, b);
export const over = (a: Value, b: Value): Value => operandIn(a, b)?.operate('/', a, b) ?? divide(a, b);
export const toThe = (a: Value, b: Value): Value => operandIn(a, b)?.operate('expt', a, b) ?? power(a, b);
export const order = (a: Value, b: Value): number => operandIn(a, b)?.order(a, b) ?? compare(a, b);
export const opposite = (a: Value): Value => (a instanceof Operand ? a.negated() : negate(a));
