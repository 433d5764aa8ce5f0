// Writes any value graph as bytes, keeping sharing and cycles. Code goes by value; whatever is built in goes by name.
// A program's globals go by name too, and their values follow the root, for a receiver that lacks them.

import { Code } from '../compiler/code.ts';
import { Environment, Global } from '../compiler/scope.ts';
import type { Machine } from '../machine/machine.ts';
import { Primitive } from '../machine/primitive.ts';
import { Closure, Continuation, Frame } from '../machine/procedures.ts';
import { fail } from '../values/errors.ts';
import { RecordValue, StoredRecord } from '../values/records.ts';
import { shapeOf } from '../values/shapes.ts';
import { Str } from '../values/str.ts';
import { Char, Constant, Flonum, Pair, Sym, type Value } from '../values/value.ts';
import { contentsOf, fieldsOf } from '../values/walker.ts';
import { portableContinuation } from './boundary.ts';
import { ByteWriter, Numbering } from './bytes.ts';
import { rememberCode } from './debugged-code.ts';
import { Entry, Home, LAYOUT_SEPARATOR, SINGLETONS, seal, Tag, TYPED_ARRAYS } from './format.ts';
import { Identities, keepsIdentity } from './identities.ts';
import { plainClosure, plainFrame } from './plain-code.ts';

/** Thrown for an object that belongs to one run, such as a port or a thread. */
class Refusal {
  constructor(readonly object: object) {}
}

export function serialize(machine: Machine, root: Value): Uint8Array {
  try {
    return new Serializer(machine).run(root);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    const kind = shapeOf(thrown.object)?.name ?? 'value';
    return fail('type', `cannot serialize this ${kind}, which belongs to one run`, thrown.object);
  }
}

class Serializer {
  private readonly out = new ByteWriter();
  private readonly seen = new Numbering<object>();
  /** The announced objects whose contents have yet to be written. */
  private unwritten: object[] = [];
  /** Each writes one entry; writing it may add more. */
  private readonly entries: (() => void)[] = [];

  constructor(private readonly machine: Machine) {}

  run(root: Value): Uint8Array {
    this.reference(root);
    this.writeContents();
    for (const entry of this.entries) this.writeIfPossible(entry);
    this.out.natural(Entry.End);
    return seal(this.out.written);
  }

  /** A global whose value cannot travel goes by its name alone. */
  private writeIfPossible(entry: () => void): void {
    const takeBack = this.out.mark();
    const objectCount = this.seen.items.length;
    const entryCount = this.entries.length;
    try {
      entry();
      this.writeContents();
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      takeBack();
      this.seen.truncate(objectCount);
      this.entries.length = entryCount;
      this.unwritten = [];
    }
  }

  private writeContents(): void {
    for (const object of this.unwritten) {
      if (object instanceof Pair) {
        this.reference(object.car);
        this.reference(object.cdr);
      } else {
        const contents = contentsOf(this.plain(object));
        this.out.natural(contents.length);
        for (const item of contents) this.reference(item);
      }
    }
    this.unwritten = [];
  }

  private plain(object: object): object {
    if (object instanceof Frame) return plainFrame(this.machine, object);
    if (!(object instanceof Closure)) return object;
    rememberCode(this.machine, object.code);
    return plainClosure(object);
  }

  private tagged(tag: Tag, argument: number | string): void {
    this.out.natural(tag);
    if (typeof argument === 'number') this.out.natural(argument);
    else this.out.text(argument);
  }

  private reference(item: unknown): void {
    if (typeof item === 'number') this.number(item);
    else if (typeof item === 'string') this.tagged(Tag.Text, item);
    else if (typeof item === 'bigint') this.tagged(Tag.BigInteger, item.toString(16));
    else if (item instanceof Sym) this.tagged(Tag.Symbol, item.name);
    else if (item instanceof Char) this.tagged(Tag.Char, item.code);
    else if (SINGLETONS.includes(item)) this.tagged(Tag.Singleton, SINGLETONS.indexOf(item));
    else this.object(item instanceof Code ? rememberCode(this.machine, item) : (item as object));
  }

  private number(value: number): void {
    if (Number.isSafeInteger(value) && !Object.is(value, -0)) {
      this.tagged(value < 0 ? Tag.Negative : Tag.Natural, Math.abs(value));
    } else {
      this.out.natural(Tag.Float);
      this.out.float(value);
    }
  }

  private object(object: object): void {
    const number = this.seen.numberOf(object);
    const builtin = number === undefined ? this.machine.libraries.nameOf(object) : undefined;
    if (number !== undefined) this.tagged(Tag.Seen, number);
    else if (builtin !== undefined) {
      this.tagged(Tag.Builtin, builtin.library);
      this.out.text(builtin.name);
    } else {
      this.seen.add(object);
      this.announce(object instanceof Continuation ? portableContinuation(this.machine, object) : object);
    }
  }

  private announce(object: object): void {
    if (object instanceof Pair) this.container(Tag.Pair, object);
    else if (Array.isArray(object)) this.container(Tag.Array, object);
    else if (object instanceof Str) this.tagged(object.immutable ? Tag.LiteralString : Tag.String, object.text);
    else if (object instanceof Flonum) {
      this.out.natural(Tag.Flonum);
      this.out.float(object.value);
    } else if (ArrayBuffer.isView(object)) {
      const type = TYPED_ARRAYS.findIndex((candidate) => object instanceof candidate);
      if (type < 0) throw new Refusal(object);
      this.tagged(Tag.TypedArray, type);
      this.out.bytes(new Uint8Array(object.buffer, object.byteOffset, object.byteLength));
    } else if (object instanceof Map) this.container(Tag.Map, object);
    else if (object instanceof Set) this.container(Tag.Set, object);
    else if (object instanceof Environment) this.environment(object);
    else if (object instanceof Global) this.global(object);
    else if (object instanceof RecordValue) this.instance(new StoredRecord(object.type, object.fields));
    else this.instance(object);
  }

  private container(tag: Tag, object: object): void {
    this.out.natural(tag);
    this.unwritten.push(object);
  }

  private instance(object: object): void {
    const shape = shapeOf(object);
    const travels = shape === undefined ? Object.getPrototypeOf(object) === Object.prototype : !shape.local;
    if (!travels || object instanceof Primitive || object instanceof Constant) throw new Refusal(object);
    const layout = [shape?.name ?? '', ...fieldsOf(object)].join(LAYOUT_SEPARATOR);
    if (keepsIdentity(object)) {
      this.tagged(Tag.KeyedObject, this.keyOf(object));
      this.out.text(layout);
    } else this.tagged(Tag.Object, layout);
    this.unwritten.push(object);
  }

  /** Code that has yet to be compiled holds its environment, and may mention any name in it. */
  private environment(environment: Environment): void {
    this.out.natural(Tag.Environment);
    this.home(environment);
    if (environment.library !== undefined) return;
    for (const [name, binding] of environment.bindings) {
      if (binding instanceof Global && binding.environment === environment && !binding.defined) continue;
      this.entries.push(() => {
        this.out.natural(Entry.Binding);
        for (const part of [environment, name, binding]) this.reference(part);
      });
    }
  }

  private global(global: Global): void {
    const { environment, symbol } = global;
    this.out.natural(Tag.Global);
    this.home(environment);
    this.out.text(symbol.name);
    const isLibrary = environment.library !== undefined;
    // One that a macro introduced cannot be found by its name.
    this.out.text(isLibrary || environment.bindings.get(symbol) === global ? '' : this.keyOf(global));
    if (isLibrary || !global.defined) return;
    this.entries.push(() => {
      this.out.natural(Entry.GlobalValue);
      this.reference(global);
      this.reference(global.value);
    });
  }

  private home(environment: Environment): void {
    if (environment === this.machine.state.environment) this.out.natural(Home.Program);
    else if (environment.library !== undefined) {
      this.out.natural(Home.Library);
      this.out.text(environment.library);
    } else {
      this.out.natural(Home.Module);
      this.out.text(this.keyOf(environment));
      this.out.text(environment.fallback ?? '');
    }
  }

  private keyOf(object: object): string {
    return Identities.of(this.machine).keyOf(object, this.machine);
  }
}
