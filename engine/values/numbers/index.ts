// The numeric tower as the rest of the engine sees it. Arithmetic takes any value and raises on a non-number.

export { add, divide, multiply, negate, subtract } from './arithmetic.ts';
export { compare, numberEquals } from './compare.ts';
export { toExact, toFloat, toInexact } from './exactness.ts';
export { formatFloat, formatNumber } from './format.ts';
export { normalize } from './integers.ts';
export { expectExactInteger, expectNumber, expectReal, isExact, isExactInteger, isNumber, isReal } from './kinds.ts';
export { parseNumber } from './parse.ts';
export { power } from './powers.ts';
