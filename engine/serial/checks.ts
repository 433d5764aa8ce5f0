// Checks the objects that were read from bytes against what the machine takes for granted. The checksum catches
// accidents; these keep bytes that were made some other way from reaching the executors as nonsense.

import { Code } from '../compiler/code.ts';
import { Alias, Identifier, ListForm, Literal, VectorForm } from '../compiler/form.ts';
import { validateCode } from '../compiler/validate.ts';
import { Generator, Wind } from '../machine/control/dynamic.ts';
import { CaseLambda, Closure, Continuation, Entity, Frame } from '../machine/procedures.ts';
import { Span, TemplateSpan } from '../source/source.ts';
import { RecordType, StoredRecord } from '../values/records.ts';
import { shapeOf } from '../values/shapes.ts';
import { Complex, Flonum, Ratio, Sym, type Value } from '../values/value.ts';

export function isValue(item: unknown): item is Value {
  return item !== undefined && typeof item !== 'string';
}

/** What is wrong with the first faulty object, or undefined. */
export function faultIn(objects: readonly object[]): string | undefined {
  // Code comes first, since closures and frames are measured against it.
  for (const object of objects) {
    const fault = object instanceof Code ? validateCode(object) : undefined;
    if (fault !== undefined) return fault;
  }
  const faulty = objects.find((object) => !isSoundControl(object) || !isSoundData(object) || !isSoundForm(object));
  return faulty && `a bad ${shapeOf(faulty)?.name}`;
}

const isArrayOf = (items: unknown, test: (item: unknown) => boolean): boolean =>
  Array.isArray(items) && items.every(test);
const isFrameOrNull = (item: unknown): boolean => item === null || item instanceof Frame;
const isWinds = (item: unknown): boolean => item === null || item instanceof Wind || item instanceof Generator;

function isSoundControl(object: object): boolean {
  if (object instanceof Closure) {
    if (!(object.code instanceof Code)) return false;
    const { captures } = object.code;
    return (
      (captures.length <= 3 || Array.isArray(object.others)) && captures.every((_, at) => isValue(object.captured(at)))
    );
  }
  if (object instanceof Frame) return isSoundFrame(object);
  if (object instanceof Continuation) {
    const { frame, winds, generator } = object;
    return isFrameOrNull(frame) && isWinds(winds) && (generator === null || generator instanceof Generator);
  }
  if (object instanceof Wind) return isWinds(object.outer) && isValue(object.before) && isValue(object.after);
  if (object instanceof CaseLambda) return isArrayOf(object.clauses, (clause) => clause instanceof Closure);
  return !(object instanceof Entity) || (isValue(object.procedure) && isValue(object.data));
}

/** Depths that fall towards the oldest frame also rule out a cycle. */
function isSoundFrame({ closure, pc, slots, parent, depth }: Frame): boolean {
  if (!(closure instanceof Closure && closure.code instanceof Code) || !Array.isArray(slots)) return false;
  const isInCode = Number.isInteger(pc) && closure.code.instructions[pc] !== undefined;
  return isInCode && Number.isInteger(depth) && isFrameOrNull(parent) && (parent === null || parent.depth < depth);
}

const isReal = (item: unknown): boolean =>
  Number.isInteger(item) || typeof item === 'bigint' || item instanceof Ratio || item instanceof Flonum;

function isSoundData(object: object): boolean {
  if (object instanceof Ratio) {
    return typeof object.numerator === 'bigint' && typeof object.denominator === 'bigint' && object.denominator > 1n;
  }
  if (object instanceof Complex) return isReal(object.real) && isReal(object.imaginary);
  if (object instanceof RecordType) return isArrayOf(object.fieldNames, (name) => typeof name === 'string');
  if (!(object instanceof StoredRecord)) return true;
  const { type, fields } = object;
  return type instanceof RecordType && isArrayOf(fields, isValue) && fields.length === type.fieldNames?.length;
}

const isForm = (item: unknown): item is Identifier | Literal | ListForm | VectorForm =>
  item instanceof Identifier || item instanceof Literal || item instanceof ListForm || item instanceof VectorForm;

function isSoundForm(object: object): boolean {
  if (object instanceof TemplateSpan) return object.use instanceof Span && !(object.use instanceof TemplateSpan);
  if (!isForm(object)) return true;
  if (!(object.span instanceof Span)) return false;
  if (object instanceof Identifier) return object.name instanceof Sym || object.name instanceof Alias;
  return object instanceof Literal ? isValue(object.value) : isArrayOf(object.items, isForm);
}
