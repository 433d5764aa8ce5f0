// What a value's type is called in Eval, for an editor to show beside it.

import { Entity } from '../../machine/procedures.ts';
import { typeName as schemeTypeName } from '../../scheme/type-name.ts';
import { shapeOf } from '../../values/shapes.ts';
import { type Describable, type Value, VOID } from '../../values/value.ts';
import { objectTitle } from '../object-view.ts';
import { ClassData, RecordData } from '../objects.ts';

const NAMES = new Map([
  ['procedure', 'function'],
  ['hash-table', 'dict'],
  ['bytevector', 'bytes'],
  ['real', 'float'],
  ['error-object', 'error'],
]);
/** Each of these has several kinds, and its description begins with the name of one. */
const FAMILIES = /^(reactive-|variant$|(private )?container$)/;

export function typeName(value: Value): string {
  if (value === VOID) return 'void';
  const data = value instanceof Entity ? value.data : value;
  if (data instanceof RecordData) return data.type.name;
  if (data instanceof ClassData) return 'class';
  const shape = typeof data === 'object' && data !== null ? shapeOf(data)?.name : undefined;
  const kind = FAMILIES.test(shape ?? '') ? (data as Partial<Describable>).describe?.().split('(')[0] : undefined;
  const name = schemeTypeName(shape !== undefined && 'describe' in (data as object) ? data : value);
  return kind ?? objectTitle(value) ?? NAMES.get(name) ?? name;
}
