// Looking inside error objects, by the names of R7RS and of chibi-scheme.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { ErrorObject, expectString, fail, wrongType } from '../../values/errors.ts';
import { listOf, Sym, type Value } from '../../values/value.ts';
import { predicate } from './arguments.ts';

function expectError(value: Value): ErrorObject {
  return value instanceof ErrorObject ? value : wrongType('Exception', value);
}

const isError = (value: Value) => value instanceof ErrorObject;
const messageOf = (error: Value) => expectError(error).message;
const irritantsOf = (error: Value) => listOf(expectError(error).irritants);

export const errorObjectPrimitives: Primitive[] = [
  predicate('error-object?', isError),
  predicate('exception?', isError),
  predicate('file-error?', (value) => isError(value) && value.kind === 'file'),
  predicate('read-error?', (value) => isError(value) && value.kind === 'read'),
  primitive('error-object-message', 1, messageOf),
  primitive('exception-message', 1, messageOf),
  primitive('error-object-irritants', 1, irritantsOf),
  primitive('exception-irritants', 1, irritantsOf),
  primitive('exception-kind', 1, (error) => Sym.of(expectError(error).kind)),
  primitive('%wrong-type', 2, (expected, value) => wrongType(expectString(expected).text, value)),
  primitive('%out-of-range', 2, (message, value) => fail('range', expectString(message).text, value)),
];
