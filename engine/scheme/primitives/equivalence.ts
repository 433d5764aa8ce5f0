// Equivalence, booleans and symbols.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { isEqual, isEqv } from '../../values/equality.ts';
import { expectString, expectSymbol, wrongType } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Sym, type Value } from '../../values/value.ts';
import { chained, inlined, predicate } from './arguments.ts';

const COMPARED_BY_IDENTITY = ['$0', '$1'].flatMap((operand) => [
  `typeof ${operand} === 'number'`,
  `${operand} instanceof Sym`,
  `${operand} instanceof Char`,
]);

function equivalence(name: string, helper: string, test: (a: Value, b: Value) => boolean): Primitive {
  const cases = [
    ...COMPARED_BY_IDENTITY.map((test) => ({ test, value: '($0 === $1)', isStatic: true })),
    { value: `$0 === $1 || (typeof $0 === 'object' && typeof $1 === 'object' && ${helper}($0, $1))` },
  ];
  return primitive(name, 2, test, { inline: [{ argumentCount: 2, cases, uses: { [helper]: test } }] });
}

function expectBoolean(value: Value): boolean {
  return typeof value === 'boolean' ? value : wrongType('Boolean', value);
}

export const equivalencePrimitives: Primitive[] = [
  primitive('eq?', 2, (a, b) => a === b, { inline: [inlined(2, '($0 === $1)')] }),
  equivalence('eqv?', 'isEqv', isEqv),
  equivalence('equal?', 'isEqual', isEqual),
  equivalence('equiv?', 'isEqual', isEqual),
  predicate('not', (value) => value === false, '($0 === false)'),
  predicate('boolean?', (value) => typeof value === 'boolean', "(typeof $0 === 'boolean')"),
  chained('boolean=?', expectBoolean, Object.is),
  predicate('symbol?', (value) => value instanceof Sym, '($0 instanceof Sym)'),
  chained('symbol=?', expectSymbol, Object.is),
  primitive('symbol->string', 1, (symbol) => new Str(expectSymbol(symbol).name, true)),
  primitive('string->symbol', 1, (string) => Sym.of(expectString(string).text)),
];
