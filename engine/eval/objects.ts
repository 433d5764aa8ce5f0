// The data behind records, and behind classes that have statics or are abstract. Both are applicable entities. Other
// objects and classes are plain closures.

import { registerShape } from '../values/shapes.ts';
import type { Describable, Structured, Sym, Value } from '../values/value.ts';

export class RecordData implements Describable, Structured {
  constructor(
    readonly type: Sym,
    /** A list of symbols, shared by the records of one type. */
    readonly fieldNames: Value,
    readonly fields: Value[],
  ) {}

  describe(): string {
    return 'procedure #f 1';
  }

  equalParts(): Value[] {
    return [this.type, this.fieldNames, this.fields];
  }
}

export class ClassData implements Describable {
  constructor(
    readonly name: Sym | false,
    readonly statics: Map<Value, Value>,
    /** The constructor, or false for a class of statics only. */
    readonly make: Value,
    readonly isAbstract: boolean,
  ) {}

  describe(): string {
    return `procedure ${this.name ? this.name.name : '#f'} 0+`;
  }
}

registerShape('eval-record', RecordData);
registerShape('eval-class', ClassData);
