// The fast paths that the translator writes in place of calls to number primitives. They cover small integers and
// floats; adding zero to a result turns JavaScript's -0 into 0.

import { floatTest, type Inline, type InlineCase } from '../../../machine/primitive.ts';

const SMALL = "typeof $0 === 'number'";
const FLOAT = floatTest('$0');
const SECOND_FLOAT = floatTest('$1');
const BOTH_SMALL = `${SMALL} && typeof $1 === 'number'`;

const unary = (...cases: InlineCase[]): Inline => ({ argumentCount: 1, cases });
const binary = (...cases: InlineCase[]): Inline => ({ argumentCount: 2, cases });

const whenResultIsSmall = (result: string): string =>
  `(((r = ${result}) | 0) === r || Math.abs(r) <= ${Number.MAX_SAFE_INTEGER})`;

/** A small integer is exact as a double, so it mixes with a float as it is. */
function floatCases(combine: (a: string, b: string) => string, smallSecondGuard = ''): InlineCase[] {
  return [
    { test: `${FLOAT} && ${SECOND_FLOAT}`, value: combine('$0.value', '$1.value') },
    { test: `${FLOAT} && typeof $1 === 'number'${smallSecondGuard}`, value: combine('$0.value', '$1') },
    { test: `${SMALL} && ${SECOND_FLOAT}`, value: combine('$0', '$1.value') },
  ];
}

export function inlineArithmetic(operator: '+' | '-' | '*'): Inline {
  return binary(
    { test: `${BOTH_SMALL} && ${whenResultIsSmall(`$0 ${operator} $1`)}`, value: operator === '*' ? 'r + 0' : 'r' },
    ...floatCases((a, b) => `new Flonum(${a} ${operator} ${b})`),
  );
}

export function inlineComparison(operator: '===' | '<' | '>' | '<=' | '>='): Inline {
  const combine = (a: string, b: string) => `${a} ${operator} ${b}`;
  return binary({ test: BOTH_SMALL, value: combine('$0', '$1') }, ...floatCases(combine));
}

export function inlineSignTest(operator: '===' | '<' | '>'): Inline {
  return unary({ test: SMALL, value: `$0 ${operator} 0` }, { test: FLOAT, value: `$0.value ${operator} 0` });
}

export function inlineParity(lowestBit: 0 | 1): Inline {
  return unary({ test: SMALL, value: `($0 & 1) === ${lowestBit}` });
}

export function inlineBitwise(operator: '&' | '|' | '^'): Inline {
  // One unsigned operand of `&` is enough to clear every higher bit.
  const unsigned = `$0 >>> 0 === $0 ${operator === '&' ? '||' : '&&'} $1 >>> 0 === $1`;
  return binary(
    { test: `${BOTH_SMALL} && ($0 | 0) === $0 && ($1 | 0) === $1`, value: `$0 ${operator} $1` },
    { test: `${BOTH_SMALL} && (${unsigned})`, value: `($0 ${operator} $1) >>> 0` },
  );
}

export const INLINE_DIVIDE = binary(
  { test: `${BOTH_SMALL} && $0 % $1 === 0`, value: '$0 / $1 + 0' },
  ...floatCases((a, b) => `new Flonum(${a} / ${b})`, ' && $1 !== 0'),
);

export const INLINE_NEGATE = unary({ test: SMALL, value: '0 - $0' }, { test: FLOAT, value: 'new Flonum(-$0.value)' });

export const INLINE_ABS = unary(
  { test: SMALL, value: 'Math.abs($0)' },
  { test: FLOAT, value: 'new Flonum(Math.abs($0.value))' },
);

export const INLINE_SQRT = unary({ test: `${FLOAT} && $0.value >= 0`, value: 'new Flonum(Math.sqrt($0.value))' });

export const INLINE_QUOTIENT = binary({ test: `${BOTH_SMALL} && $1 !== 0`, value: 'Math.trunc($0 / $1) + 0' });

export const INLINE_REMAINDER = binary({ test: `${BOTH_SMALL} && $1 !== 0`, value: '$0 % $1 + 0' });

export const INLINE_MODULO = binary({ test: `${BOTH_SMALL} && $1 > 0`, value: '(r = $0 % $1) < 0 ? r + $1 : r + 0' });

export const INLINE_SHIFT = binary(
  { test: `${BOTH_SMALL} && $1 >= 0 && $1 < 31 && ${whenResultIsSmall('$0 * (1 << $1)')}`, value: 'r' },
  { test: `${BOTH_SMALL} && $1 < 0 && $1 > -31`, value: 'Math.floor($0 / (1 << (0 - $1)))' },
);

export const INLINE_SHIFT_RIGHT = binary({
  test: `${BOTH_SMALL} && $1 >= 0 && $1 < 31`,
  value: 'Math.floor($0 / (1 << $1))',
});
