// Pairs, and the compositions of `car` and `cdr` up to four deep.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { Pair, type Value, VOID } from '../../values/value.ts';
import { expectPair, inlined, predicate } from './arguments.ts';

type Field = 'car' | 'cdr';

const IS_PAIR = '$0 instanceof Pair';

/** `fields` are in the order that they are followed. */
function accessor(name: string, fields: Field[]): Primitive {
  const follow = (start: Value) => {
    let value = start;
    for (const field of fields) value = expectPair(name, value)[field];
    return value;
  };
  const tests = fields.map((_, at) =>
    at === 0 ? IS_PAIR : `(r = ${at > 1 ? 'r' : '$0'}.${fields[at - 1]}) instanceof Pair`,
  );
  return primitive(name, 1, follow, { inline: [inlined(1, `r.${fields.at(-1)}`, tests.join(' && '))] });
}

function compositions(depth: number): Primitive[] {
  return Array.from({ length: 2 ** depth }, (_, bits) => {
    const fields = Array.from({ length: depth }, (_, at): Field => ((bits >> at) & 1 ? 'cdr' : 'car'));
    const letters = fields.map((field) => field[1]).reverse();
    return accessor(`c${letters.join('')}r`, fields);
  });
}

function setter(field: Field): Primitive {
  const name = `set-${field}!`;
  const set = (pair: Value, value: Value) => {
    expectPair(name, pair)[field] = value;
    return VOID;
  };
  return primitive(name, 2, set, { inline: [inlined(2, `($0.${field} = $1, VOID)`, IS_PAIR)] });
}

export const pairPrimitives: Primitive[] = [
  predicate('pair?', (value) => value instanceof Pair, `(${IS_PAIR})`),
  predicate('null?', (value) => value === null, '($0 === null)'),
  primitive('cons', 2, (car, cdr) => new Pair(car, cdr), { inline: [inlined(2, 'new Pair($0, $1)')] }),
  primitive('car', 1, (pair) => expectPair('car', pair).car, { inline: [inlined(1, '$0.car', IS_PAIR)] }),
  primitive('cdr', 1, (pair) => expectPair('cdr', pair).cdr, { inline: [inlined(1, '$0.cdr', IS_PAIR)] }),
  setter('car'),
  setter('cdr'),
  ...[2, 3, 4].flatMap(compositions),
];
