// A record is one object: its type, and its fields as `f0`, `f1`… There is a class for each number of fields.

import { registerShape } from './shapes.ts';
import type { Describable, Value } from './value.ts';

export class RecordType implements Describable {
  constructor(
    readonly name: string,
    readonly fieldNames: string[],
  ) {}

  describe(): string {
    return `record-type ${this.name}`;
  }
}

export abstract class RecordValue {
  declare readonly type: RecordType;
  /** A copy. */
  declare readonly fields: readonly Value[];

  static of(type: RecordType, fields: readonly Value[]): RecordValue {
    return recordClass(fields.length).of(type, fields);
  }

  field(index: number): Value {
    return (this as unknown as Record<string, Value>)[FIELD_NAMES[index]];
  }

  setField(index: number, value: Value): void {
    (this as unknown as Record<string, Value>)[FIELD_NAMES[index]] = value;
  }
}

interface RecordClass {
  /** Only up to `MOST_PASSED_FIELDS`. */
  new (type: RecordType, ...fields: Value[]): RecordValue;
  /** The same, as `Pair.make` is. */
  make(type: RecordType, ...fields: Value[]): RecordValue;
  of(type: RecordType, fields: readonly Value[]): RecordValue;
}

export const MOST_PASSED_FIELDS = 100;
const FIELD_NAMES: string[] = [];
const classes: RecordClass[] = [];

export function recordClass(count: number): RecordClass {
  classes[count] ??= makeClass(count);
  return classes[count];
}

/** Those so far whose fields are passed one by one. */
export const recordClasses = (): RecordClass[] => classes.filter((_, count) => count <= MOST_PASSED_FIELDS);

/** It does not extend `RecordValue` in the usual way, since V8 is slower to run a derived constructor. */
function makeClass(count: number): RecordClass {
  while (FIELD_NAMES.length < count) FIELD_NAMES.push(`f${FIELD_NAMES.length}`);
  const names = FIELD_NAMES.slice(0, count);
  const items = names.map((_, index) => `items[${index}]`);
  const [parameters, values, given] =
    count <= MOST_PASSED_FIELDS ? [names, names, items] : [['items'], items, ['items']];
  const made: RecordClass = new Function(`return class Record {
    constructor(${['type', ...parameters]}) {
      this.type = type; ${names.map((name, index) => `this.${name} = ${values[index]};`).join(' ')}
    }
    static make = (${['type', ...parameters]}) => new Record(${['type', ...parameters]});
    static of(type, items) { return new Record(${['type', ...given]}); }
    get fields() { return [${names.map((name) => `this.${name}`)}]; }
  }`)();
  Object.setPrototypeOf(made.prototype, RecordValue.prototype);
  registerShape(`record of ${count}`, made, { fields: ['type', ...names], local: true });
  // V8 would take each field for a constant of one kind, and discard compiled code each time that proved wrong.
  const sample = made.of(new RecordType('', []), new Array(count).fill(null));
  for (let index = 0; index < count; index++) sample.setField(index, 0);
  return made;
}

/** A record as it is serialized. */
export class StoredRecord {
  constructor(
    readonly type: RecordType,
    readonly fields: readonly Value[],
  ) {}

  /** Turns it into a record in place, since other objects refer to it by now. */
  revive(): void {
    const { fields } = this;
    Reflect.deleteProperty(this, 'fields');
    const record: RecordValue = Object.setPrototypeOf(this, recordClass(fields.length).prototype);
    for (const [index, value] of fields.entries()) record.setField(index, value);
  }
}

registerShape('record-type', RecordType, { frozen: true });
registerShape('record', StoredRecord, { fields: ['type', 'fields'] });
