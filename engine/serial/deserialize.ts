// Reads what serialize.ts wrote. Nothing is installed in the receiving program until all of it has been read and
// checked, and whatever is wrong with the bytes is raised as an ordinary error.

import { isName } from '../compiler/form.ts';
import { type Binding, Environment, Global, Keyword, Macro } from '../compiler/scope.ts';
import type { Machine } from '../machine/machine.ts';
import { StoredRecord } from '../values/records.ts';
import { shapeNamed } from '../values/shapes.ts';
import { Str } from '../values/str.ts';
import { Char, Flonum, Pair, Sym, type Value } from '../values/value.ts';
import type { Fields } from '../values/walker.ts';
import { ByteReader } from './bytes.ts';
import { faultIn, isValue } from './checks.ts';
import { restoreDebuggedCode } from './debugged-code.ts';
import { damaged, Entry, Home, LAYOUT_SEPARATOR, SINGLETONS, Tag, TYPED_ARRAYS, unreadable, unseal } from './format.ts';
import { Identities } from './identities.ts';

interface Layout {
  readonly blank: () => object;
  readonly fields: readonly string[];
}

/** It may define globals, so a primitive calls it inside `machine.suspend`. Their values are added to `installed`. */
export function deserialize(machine: Machine, bytes: Uint8Array, installed?: Value[]): Value {
  return new Deserializer(machine, new ByteReader(unseal(bytes)), installed).run();
}

class Deserializer {
  private readonly seen: object[] = [];
  /** The announced objects whose contents have yet to be read. */
  private unfilled: object[] = [];
  private readonly layouts = new Map<string, Layout>();
  private readonly instances = new Map<object, Layout>();
  /** The keyed objects that the receiver meets for the first time. */
  private readonly keyed = new Map<string, object>();
  private readonly installations: (() => void)[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly input: ByteReader,
    private readonly installed: Value[] | undefined,
  ) {}

  run(): Value {
    const root = this.value();
    this.readContents();
    for (let entry = this.input.natural(); entry !== Entry.End; entry = this.input.natural()) {
      if (entry === Entry.GlobalValue) this.globalValue();
      else if (entry === Entry.Binding) this.binding();
      else damaged('an unknown entry');
      this.readContents();
    }
    if (!this.input.atEnd) damaged('bytes after the end');
    const fault = faultIn([...this.instances.keys()]);
    if (fault !== undefined) damaged(fault);
    for (const object of this.instances.keys()) if (object instanceof StoredRecord) object.revive();
    restoreDebuggedCode(this.machine, this.seen);
    for (const [key, object] of this.keyed) Identities.of(this.machine).add(key, object);
    for (const install of this.installations) install();
    return root;
  }

  private globalValue(): void {
    const global = this.reference();
    const value = this.value();
    if (!(global instanceof Global)) damaged('a value for something that is no global');
    this.installations.push(() => {
      if (global.defined || global.environment.library !== undefined) return;
      this.machine.setGlobal(global, value);
      this.installed?.push(value);
    });
  }

  private binding(): void {
    const [environment, name, binding] = [this.reference(), this.reference(), this.reference()];
    const isOpen = environment instanceof Environment && environment.library === undefined;
    if (!isOpen || !isName(name) || !isBinding(binding)) damaged('a bad binding');
    this.installations.push(() => {
      const own = environment.bindings.get(name);
      const isMerelyMentioned = own instanceof Global && own.environment === environment && !own.defined;
      if (own === undefined || isMerelyMentioned) environment.bindings.set(name, binding);
    });
  }

  private readContents(): void {
    for (const object of this.unfilled) {
      if (object instanceof Pair) {
        object.car = this.value();
        object.cdr = this.value();
      } else this.fill(object, this.input.natural());
    }
    this.unfilled = [];
  }

  private fill(object: object, count: number): void {
    if (Array.isArray(object)) for (let left = count; left > 0; left--) object.push(this.reference());
    else if (object instanceof Set) for (let left = count; left > 0; left--) object.add(this.reference());
    else if (object instanceof Map)
      for (let left = count; left > 0; left -= 2) object.set(this.reference(), this.reference());
    else {
      const { fields } = this.instances.get(object) as Layout;
      if (count !== fields.length) damaged('an object does not fit its layout');
      for (const field of fields) (object as Fields)[field] = this.reference();
    }
  }

  private value(): Value {
    const item = this.reference();
    return isValue(item) ? item : damaged('a value is missing');
  }

  private reference(): unknown {
    const { input } = this;
    const tag = input.natural();
    switch (tag) {
      case Tag.Singleton:
        return SINGLETONS[input.natural()];
      case Tag.Natural:
        return input.natural();
      case Tag.Negative:
        return 0 - input.natural();
      case Tag.Float:
        return input.float();
      case Tag.BigInteger:
        return bigIntegerOf(input.text());
      case Tag.Text:
        return input.text();
      case Tag.Symbol:
        return Sym.of(input.text());
      case Tag.Char:
        return charOf(input.natural());
      case Tag.Builtin:
        return this.builtin(this.library(), input.text());
      case Tag.Seen:
        return this.seen[input.natural()] ?? damaged('a reference to a missing object');
      default: {
        const object = this.announced(tag);
        this.seen.push(object);
        return object;
      }
    }
  }

  private announced(tag: number): object {
    const { input } = this;
    switch (tag) {
      case Tag.Flonum:
        return new Flonum(input.float());
      case Tag.String:
      case Tag.LiteralString:
        return new Str(input.text(), tag === Tag.LiteralString);
      case Tag.TypedArray:
        return typedArrayOf(input.natural(), input.bytes());
      case Tag.Pair:
        return this.toFill(new Pair(null, null));
      case Tag.Array:
        return this.toFill([]);
      case Tag.Map:
        return this.toFill(new Map());
      case Tag.Set:
        return this.toFill(new Set());
      case Tag.Object:
        return this.instance();
      case Tag.KeyedObject:
        return this.recognise(input.text(), this.instance());
      case Tag.Environment:
        return this.home();
      case Tag.Global:
        return this.global(this.home(), Sym.of(input.text()), input.text());
      default:
        return damaged('an unknown tag');
    }
  }

  private toFill(object: object): object {
    this.unfilled.push(object);
    return object;
  }

  private instance(): object {
    const text = this.input.text();
    const layout = this.layouts.get(text) ?? layoutOf(text);
    this.layouts.set(text, layout);
    const object = layout.blank();
    this.instances.set(object, layout);
    return this.toFill(object);
  }

  /** The receiver's own object with this key, or else the copy. */
  private recognise<Kind extends object>(key: string, copy: Kind): Kind {
    const known = Identities.of(this.machine).find(key) ?? this.keyed.get(key);
    if (known === undefined) this.keyed.set(key, copy);
    else if (known.constructor !== copy.constructor) damaged('a key names another kind of object');
    return (known as Kind | undefined) ?? copy;
  }

  private home(): Environment {
    const kind = this.input.natural();
    if (kind === Home.Program) return this.machine.state.environment;
    if (kind === Home.Library) return this.machine.libraries.environment(this.library());
    if (kind !== Home.Module) damaged('an unknown environment');
    const key = this.input.text();
    const fallback = this.input.text();
    return this.recognise(key, new Environment(fallback === '' ? undefined : this.library(fallback)));
  }

  private global(environment: Environment, symbol: Sym, key: string): Global {
    const fresh = new Global(symbol, environment);
    if (key !== '') return this.recognise(key, fresh);
    const { library, bindings } = environment;
    const own = library === undefined ? bindings.get(symbol) : this.machine.libraries.find(library, symbol);
    if (own === undefined && library === undefined) bindings.set(symbol, fresh);
    return own instanceof Global ? own : fresh;
  }

  private library(name: string = this.input.text()): string {
    const isKnown = this.machine.languages.some(({ libraries }) => libraries.some((library) => library.name === name));
    return isKnown ? name : unreadable(`it needs the ${name} library, which this program does not have`);
  }

  private builtin(library: string, name: string): Value {
    const { libraries } = this.machine;
    const binding = libraries.find(library, Sym.of(name));
    const value = binding instanceof Global ? libraries.valueOf(binding) : undefined;
    return value === undefined ? unreadable(`it needs the built-in ${name}, which this release does not have`) : value;
  }
}

/** These have tags of their own, or are never copied. */
const NEVER_INSTANCES = new Set('pair string flonum symbol char constant primitive global environment'.split(' '));

function layoutOf(text: string): Layout {
  const [name, ...fields] = text.split(LAYOUT_SEPARATOR);
  const shape =
    name === '' ? { prototype: Object.prototype, blank: () => ({}), fields, local: false } : shapeNamed(name);
  if (shape === undefined) unreadable(`it holds a ${name}, which this release does not know`);
  const isStored = (field: string) => !(field in shape.prototype) && (shape.fields?.includes(field) ?? true);
  if (shape.local || NEVER_INSTANCES.has(name) || !fields.every(isStored)) damaged(`a bad layout for ${name}`);
  return { blank: shape.blank, fields };
}

function isBinding(item: unknown): item is Binding {
  return item instanceof Global || item instanceof Macro || item instanceof Keyword;
}

function bigIntegerOf(hex: string): bigint {
  if (!/^-?[\da-f]+$/.test(hex)) damaged('a bad integer');
  return hex.startsWith('-') ? -BigInt(`0x${hex.slice(1)}`) : BigInt(`0x${hex}`);
}

function charOf(code: number): Char {
  return code <= 0x10ffff ? Char.of(code) : damaged('a bad character');
}

function typedArrayOf(index: number, bytes: Uint8Array): object {
  const Type = TYPED_ARRAYS[index];
  if (Type === undefined || bytes.length % Type.BYTES_PER_ELEMENT !== 0) damaged('a bad typed array');
  return new Type(new Uint8Array(bytes).buffer);
}
