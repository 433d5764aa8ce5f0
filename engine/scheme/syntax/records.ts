// `define-record-type`. Its procedures are small lambdas around inlined primitives. They are placed in a library
// source, so they have names but no frames that the user would step into.

import { type Form, Identifier, ListForm, Literal, restamp } from '../../compiler/form.ts';
import type { Transformer } from '../../machine/language.ts';
import { primitive, type Tailor, variadic } from '../../machine/primitive.ts';
import { Source, Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { fail } from '../../values/errors.ts';
import { MOST_PASSED_FIELDS, RecordType, RecordValue, recordClass } from '../../values/records.ts';
import { type Sym, type Value, VOID } from '../../values/value.ts';
import { Builder, identifierOf, itemsOf } from './builder.ts';

const SHAPE = '(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)';

const generated = new Builder(new Span(new Source('<record>', '', 'scheme', true), 0, 0));

interface Field {
  readonly name: Identifier;
  readonly accessor: Identifier | undefined;
  readonly modifier: Identifier | undefined;
}

type Definition = readonly [Identifier, Form];

const defineRecordType: Transformer = (use) => {
  const [, nameForm, maker, predicate, ...fieldForms] = itemsOf(use, SHAPE, 4);
  const name = identifierOf(nameForm, 'a name for the record type');
  const fields = parseFields(fieldForms);
  const build = new Builder(use.span);
  // A program may reuse the type's name, for the constructor say, so its procedures reach the type by a private one.
  const type = name.span.source.isLibrary ? name : build.temporary(`%${name.symbol.name}`);
  const fieldNames = build.literal(fields.map((field) => field.name.symbol));
  const definitions: Definition[] = [[type, build.list('%make-record-type', build.literal(name.symbol), fieldNames)]];
  if (type !== name) definitions.push([name, type]);

  const reference = restamp(type, generated.span, 'hidden');
  if (!isOmitted(maker)) definitions.push(makerDefinition(maker, fields, reference));
  if (!isOmitted(predicate)) {
    const object = generated.temporary('object');
    const test = procedure([object], generated.list('%record?', object, reference));
    definitions.push([identifierOf(predicate, 'a name for the predicate'), test]);
  }
  definitions.push(...fields.flatMap((field, index) => fieldDefinitions(field, index, reference)));
  return build.listOf(['begin', ...definitions.map(([variable, value]) => build.list('define', variable, value))]);
};

function isOmitted(form: Form): boolean {
  return form instanceof Literal && form.value === false;
}

function parseFields(forms: readonly Form[]): Field[] {
  const fields: Field[] = [];
  for (const form of forms) {
    const parts = form instanceof Identifier ? [form] : itemsOf(form, '(field accessor modifier)', 1, 3);
    const [name, accessor, modifier] = parts.map((part) => identifierOf(part, 'a name'));
    if (fields.some((field) => field.name.name === name.name)) {
      throw new SourceError(`the field ${name.symbol.name} is declared twice`, name.span);
    }
    fields.push({ name, accessor, modifier });
  }
  return fields;
}

function procedure(parameters: readonly Form[], body: Form): Form {
  return restamp(generated.lambda(parameters, [body]), generated.span, 'expression');
}

/** A bare name makes a constructor that takes every field. */
function makerDefinition(form: Form, fields: readonly Field[], type: Form): Definition {
  const parts =
    form instanceof ListForm ? itemsOf(form, '(constructor field ...)', 1) : [form, ...fields.map(({ name }) => name)];
  const [name, ...given] = parts.map((part) => identifierOf(part, 'a name'));
  const values: Form[] = fields.map(() => generated.literal(VOID));
  const parameters = given.map((argument) => {
    const index = fields.findIndex((field) => field.name.name === argument.name);
    if (index < 0) throw new SourceError(`${argument.symbol.name} is not a field of this record type`, argument.span);
    values[index] = generated.temporary(argument.symbol.name);
    return values[index];
  });
  return [name, procedure(parameters, generated.listOf(['%record', type, ...values]))];
}

function fieldDefinitions({ accessor, modifier }: Field, index: number, type: Form): Definition[] {
  const define = (name: Identifier, operation: string, ...extra: Form[]): Definition => {
    const record = generated.temporary('record');
    const call = generated.list(
      operation,
      record,
      type,
      generated.literal(index),
      generated.literal(name.symbol),
      ...extra,
    );
    return [name, procedure([record, ...extra], call)];
  };
  const definitions = accessor ? [define(accessor, '%record-ref')] : [];
  if (modifier) definitions.push(define(modifier, '%record-set!', generated.temporary('value')));
  return definitions;
}

export const recordMacros: Record<string, Transformer> = { 'define-record-type': defineRecordType };

function instanceOf(type: Value, record: Value, caller: Value): RecordValue {
  if (record instanceof RecordValue && record.type === type) return record;
  return fail('type', `${(caller as Sym).name}: invalid type, expected ${(type as RecordType).name}`, record);
}

const making: Tailor = ({ length }) => {
  if (length - 1 > MOST_PASSED_FIELDS) return undefined;
  const value = `new Record(${Array.from({ length }, (_, index) => `$${index}`)})`;
  return { cases: [{ value }], uses: { Record: recordClass(length - 1) } };
};

const testing: Tailor = ([, type]) => ({
  cases: [{ value: '($0 instanceof Record && $0.type === $1)' }],
  uses: { Record: type instanceof RecordType ? recordClass(type.fieldNames.length) : RecordValue },
});

/** Nothing but a record has a record type as its `type`. */
function accessing(value: (field: string) => string): Tailor {
  return ([, , index]) =>
    typeof index === 'number' && index >= 0
      ? { cases: [{ test: '$0 !== null && $0.type === $1', value: value(`$0.f${index}`) }] }
      : undefined;
}

export const recordPrimitives = [
  primitive('%make-record-type', 2, (name, fields) => {
    const fieldNames = (fields as Sym[]).map((field) => field.name);
    return new RecordType((name as Sym).name.replace(/^<(.+)>$|^%/, '$1'), fieldNames);
  }),
  variadic('%record', 1, (args) => RecordValue.of(args[0] as RecordType, args.slice(1)), { tailor: making }),
  primitive('%record?', 2, (object, type) => object instanceof RecordValue && object.type === type, {
    tailor: testing,
  }),
  primitive(
    '%record-ref',
    4,
    (record, type, index, caller) => instanceOf(type, record, caller).field(index as number),
    {
      tailor: accessing((field) => field),
    },
  ),
  primitive(
    '%record-set!',
    5,
    (record, type, index, caller, value) => {
      instanceOf(type, record, caller).setField(index as number, value);
      return VOID;
    },
    { tailor: accessing((field) => `(${field} = $4, VOID)`) },
  ),
];
