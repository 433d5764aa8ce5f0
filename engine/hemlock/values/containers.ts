// Arrays, objects, functions and types as values. A string is the engine's `Str`, a rune its `Char`, and `null`
// JavaScript's.

import { Primitive } from '../../machine/primitive.ts';
import { Closure, Entity } from '../../machine/procedures.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { Char, Constant, type Describable, type Value } from '../../values/value.ts';
import { numericTypeOf } from './numbers.ts';

export class HemlockArray implements Describable {
  /** Once an `array<T>` annotation has seen the array, what `typeof` must say of anything stored in it. */
  elementType: string | undefined = undefined;

  constructor(readonly items: Value[]) {}

  describe(): string {
    return `array of ${this.items.length}`;
  }
}

export class HemlockObject implements Describable {
  readonly fields = new Map<string, Value>();
  /** The `define` or `enum` that it has been checked against. */
  typeName: string | undefined = undefined;

  static of(fields: Readonly<Record<string, Value>>): HemlockObject {
    const object = new HemlockObject();
    for (const [name, value] of Object.entries(fields)) object.fields.set(name, value);
    return object;
  }

  describe(): string {
    return this.typeName === undefined ? 'object' : `object:${this.typeName}`;
  }
}

/** The receiver of a function that was not called as a method. */
export const NO_SELF = new Constant('no self');

/**
 * A function whose lambda takes the receiver first. A method call passes its own; any other call passes `data`, the
 * `self` of the place where the function was made.
 */
export class HemlockFunction extends Entity {
  constructor(
    procedure: Value,
    outerSelf: Value,
    readonly parameterCount: number,
    readonly isAsync: boolean,
  ) {
    super(procedure, outerSelf);
  }
}

/** A value of a built-in type that says for itself how it looks. */
export abstract class Handle implements Describable {
  /** What `typeof` gives. */
  abstract get typeName(): string;

  /** What `print` shows. */
  abstract toText(): string;

  /** The fields that a program can read. */
  properties(): Readonly<Record<string, Value>> {
    return {};
  }

  /** What the debugger shows inside it. */
  contents(): Readonly<Record<string, Value>> {
    return this.properties();
  }

  describe(): string {
    return this.toText().replace(/^<|>$/g, '');
  }
}

/** A type word used as an expression, as in `sizeof(i32)`. */
export class TypeValue extends Handle {
  constructor(readonly name: string) {
    super();
  }

  get typeName(): string {
    return 'type';
  }

  toText(): string {
    return '<type>';
  }
}

/** What a C function's `Entity` holds. */
export class ForeignFunction {
  constructor(
    readonly library: string,
    readonly name: string,
    readonly returns: string,
    readonly parameters: string[],
  ) {}
}

export const isForeign = (value: Value): boolean => value instanceof Entity && value.data instanceof ForeignFunction;

export function isCallable(value: Value): boolean {
  return value instanceof Closure || value instanceof Entity || value instanceof Primitive;
}

/** Undefined for a builtin or a C function. */
export function parameterCountOf(value: Value): number | undefined {
  if (value instanceof HemlockFunction) return value.parameterCount;
  return value instanceof Closure ? value.code.required : undefined;
}

export function typeNameOf(value: Value): string {
  if (value === null) return 'null';
  if (typeof value === 'boolean') return 'bool';
  if (value instanceof Str) return 'string';
  if (value instanceof Char) return 'rune';
  if (value instanceof HemlockArray) return 'array';
  if (value instanceof HemlockObject) return value.typeName ?? 'object';
  if (value instanceof Handle) return value.typeName;
  if (value instanceof Closure || value instanceof HemlockFunction) return 'function';
  return value instanceof Primitive ? 'builtin' : (numericTypeOf(value)?.name ?? 'unknown');
}

registerShape('hemlock-array', HemlockArray);
registerShape('hemlock-object', HemlockObject);
registerShape('hemlock-function', HemlockFunction);
registerShape('hemlock-type', TypeValue, { frozen: true });
registerShape('hemlock-foreign-function', ForeignFunction, { frozen: true });
