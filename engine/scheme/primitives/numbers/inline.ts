// The fast paths that the translator writes in place of calls to number primitives. They cover small integers and
// floats; adding zero to a result turns JavaScript's -0 into 0.

import { floatTest, type Inline, type InlineCase } from '../../../machine/primitive.ts';

const SMALL = "typeof $0 === 'number'";
const FLOAT = floatTest('$0');
const SECOND_FLOAT = floatTest('$1');
const BOTH_SMALL = `${SMALL} && typeof $1 === 'number'`;

const unary = (...cases: InlineCase[]): Inline => ({ argumentCount: 1, cases });
const binary = (...cases: InlineCase[]): Inline => ({ argumentCount: 2, cases });

/** V8 leaves out the first test where it has seen only 32 bits, but would make the others on doubles. */
const whenResultIsSmall = (result: string): string =>
  `(((r = ${result}) | 0) === r || (r <= ${Number.MAX_SAFE_INTEGER} && r >= ${Number.MIN_SAFE_INTEGER}))`;

const small = (test: string, value: string): InlineCase => ({ test, value, givesSmall: true });
const operands = (count: number): string[] => Array.from({ length: count }, (_, index) => `$${index}`);
const allSmall = (all: string[]): string => all.map((each) => `typeof ${each} === 'number'`).join(' && ');
const allFloats = (all: string[]): string => all.map(floatTest).join(' && ');

/** A small integer is exact as a double, so it mixes with a float as it is. */
function floatCases(combine: (a: string, b: string) => string, smallSecondGuard = ''): InlineCase[] {
  return [
    { test: `${FLOAT} && ${SECOND_FLOAT}`, value: combine('$0.value', '$1.value') },
    { test: `${FLOAT} && typeof $1 === 'number'${smallSecondGuard}`, value: combine('$0.value', '$1') },
    { test: `${SMALL} && ${SECOND_FLOAT}`, value: combine('$0', '$1.value') },
  ];
}

export function inlineArithmetic(operator: '+' | '-' | '*'): Inline[] {
  const onSmall = (all: string[]): InlineCase => {
    const steps = all.slice(1).map((each, at) => whenResultIsSmall(`${at === 0 ? '$0' : 'r'} ${operator} ${each}`));
    return small([allSmall(all), ...steps].join(' && '), operator === '*' ? 'r + 0' : 'r');
  };
  const onFloats = (all: string[]): InlineCase => ({
    test: allFloats(all),
    value: `new Flonum(${all.map((each) => `${each}.value`).join(` ${operator} `)})`,
  });
  return [
    binary(onSmall(operands(2)), ...floatCases((a, b) => `new Flonum(${a} ${operator} ${b})`)),
    ...[3, 4].map((count) => ({ argumentCount: count, cases: [onSmall(operands(count)), onFloats(operands(count))] })),
  ];
}

export function inlineComparison(operator: '===' | '<' | '>' | '<=' | '>='): Inline[] {
  const combine = (a: string, b: string) => `${a} ${operator} ${b}`;
  const ofThree = { test: allSmall(operands(3)), value: `${combine('$0', '$1')} && ${combine('$1', '$2')}` };
  return [
    binary({ test: BOTH_SMALL, value: combine('$0', '$1') }, ...floatCases(combine)),
    { argumentCount: 3, cases: [ofThree] },
  ];
}

export function inlineExtreme(operator: '<=' | '>='): Inline {
  return binary(small(BOTH_SMALL, `$0 ${operator} $1 ? $0 : $1`), {
    test: `${FLOAT} && ${SECOND_FLOAT}`,
    value: `$0.value ${operator} $1.value || $0.value !== $0.value ? $0 : $1`,
  });
}

export function inlineRounding(round: (x: number) => number): Inline {
  return { ...unary({ test: FLOAT, value: 'new Flonum(round($0.value))' }, small(SMALL, '$0')), uses: { round } };
}

export const INLINE_SQUARE = unary(small(`${SMALL} && ${whenResultIsSmall('$0 * $0')}`, 'r'), {
  test: FLOAT,
  value: 'new Flonum($0.value * $0.value)',
});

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

export const INLINE_EXACT = unary(
  small(`${FLOAT} && Number.isSafeInteger($0.value)`, '$0.value + 0'),
  small(SMALL, '$0'),
);

export const INLINE_INEXACT = unary({ test: SMALL, value: 'new Flonum($0)' }, { test: FLOAT, value: '$0' });

export const INLINE_SQRT = unary({ test: `${FLOAT} && $0.value >= 0`, value: 'new Flonum(Math.sqrt($0.value))' });

export const INLINE_QUOTIENT = binary(
  small(`${BOTH_SMALL} && $1 !== 0`, '($0 | 0) === $0 && $1 > 0 ? ($0 / $1) | 0 : Math.trunc($0 / $1) + 0'),
);

export const INLINE_REMAINDER = binary(small(`${BOTH_SMALL} && $1 !== 0`, '$0 % $1 + 0'));

export const INLINE_MODULO = binary(small(`${BOTH_SMALL} && $1 > 0`, '(r = $0 % $1) < 0 ? r + $1 : r + 0'));

export const INLINE_SHIFT = binary(
  { test: `${BOTH_SMALL} && $1 >= 0 && $1 < 31 && ${whenResultIsSmall('$0 * (1 << $1)')}`, value: 'r' },
  { test: `${BOTH_SMALL} && $1 < 0 && $1 > -31`, value: 'Math.floor($0 / (1 << (0 - $1)))' },
);

export const INLINE_SHIFT_RIGHT = binary({
  test: `${BOTH_SMALL} && $1 >= 0 && $1 < 31`,
  value: 'Math.floor($0 / (1 << $1))',
});
