// Built-in names. A library definition is read and compiled when it is first used, which takes no tick and changes
// nothing that a program can see. A program has its own global for each built-in that it mentions, so redefining one
// never reaches library code.

import { type CompileOptions, compileLambda } from '../../compiler/compiler.ts';
import { expandTopLevel } from '../../compiler/expand/definitions.ts';
import { Expander } from '../../compiler/expand/expander.ts';
import { SPECIAL_FORMS } from '../../compiler/expand/special-forms.ts';
import type { Node } from '../../compiler/expand/tree.ts';
import type { Form, ListForm } from '../../compiler/form.ts';
import { type Binding, Environment, Global, Keyword, Macro } from '../../compiler/scope.ts';
import { SourceError } from '../../source/source-error.ts';
import { listOf, Pair, Sym, type Value } from '../../values/value.ts';
import { runPrimitive } from '../apply.ts';
import type { LibraryDefinition } from '../language.ts';
import type { Machine } from '../machine.ts';
import { isInternal, Primitive } from '../primitive.ts';
import { Closure, Entity, isProcedure } from '../procedures.ts';
import { builtinsOf } from './builtins.ts';
import { endOf, indexLibraryFiles, type LibraryEntry } from './library-files.ts';

/** R7RS requires these to call their procedure in tail position, so they may not keep their caller's frame. */
const TAIL_CALLING = new Set(['call-with-values', '%run-forms']);

class Layer {
  readonly environment: Environment;
  readonly primitives = new Map<string, Primitive>();
  /** The definitions that have a binding and have yet to be compiled. */
  readonly unloaded = new Map<Global, LibraryEntry>();
  private index: Map<string, LibraryEntry> | undefined;

  constructor(readonly definition: LibraryDefinition) {
    this.environment = new Environment(definition.parent, definition.name);
    for (const primitive of definition.primitives) this.primitives.set(primitive.name, primitive);
  }

  get entries(): Map<string, LibraryEntry> {
    this.index ??= indexLibraryFiles(this.definition.files);
    return this.index;
  }

  get keywords(): string[] {
    const { name, macros = {}, macroMakers = {} } = this.definition;
    return Object.keys({ ...(name === 'scheme' ? SPECIAL_FORMS : {}), ...macros, ...macroMakers });
  }
}

export interface BuiltinName {
  readonly library: string;
  readonly name: string;
}

export class Libraries implements CompileOptions {
  readonly rightToLeft: boolean;
  mayReenter = true;
  private readonly layers = new Map<string, Layer>();
  private readonly names = new Map<Value, BuiltinName>();

  constructor(private readonly machine: Machine) {
    this.rightToLeft = machine.options.order === 'right-to-left';
  }

  definition(library: string): LibraryDefinition {
    return this.layer(library).definition;
  }

  environment(library: string): Environment {
    return this.layer(library).environment;
  }

  expander(): Expander {
    return new Expander(builtinsOf(this.machine), SPECIAL_FORMS);
  }

  /** The library's own binding of a name, or that of a library below it. */
  find(library: string, symbol: Sym): Binding | undefined {
    const layer = this.layer(library);
    const { parent, hides, borrows, respell } = layer.definition;
    const known = layer.environment.bindings.get(symbol);
    if (known !== undefined) return known;
    const next = borrows?.get(symbol.name) ?? (hides?.includes(symbol.name) ? undefined : parent);
    let binding = this.create(layer, symbol) ?? (next === undefined ? undefined : this.find(next, symbol));
    const other = binding === undefined ? respell?.(symbol.name) : undefined;
    if (other !== undefined && other !== symbol.name) binding = this.find(library, Sym.of(other));
    if (binding !== undefined) layer.environment.bindings.set(symbol, binding);
    return binding;
  }

  /** What a name means at a top level; one that is new there gets its binding. */
  bindingIn(environment: Environment, symbol: Sym): Binding {
    if (environment.library !== undefined)
      return this.find(environment.library, symbol) ?? new Global(symbol, environment);
    const known = environment.bindings.get(symbol);
    if (known !== undefined) return known;
    const builtin = environment.fallback === undefined ? undefined : this.find(environment.fallback, symbol);
    if (builtin instanceof Keyword || builtin instanceof Macro) return builtin;
    const global = new Global(symbol, environment);
    environment.bindings.set(symbol, global);
    return global;
  }

  /** A global's value, which may first have to come from a library; undefined if it is unbound. */
  valueOf(global: Global): Value | undefined {
    if (global.value !== undefined) return global.value;
    const { library } = global.environment;
    const entry = library === undefined ? undefined : this.layer(library).unloaded.get(global);
    const origin = this.originOf(global);
    if (entry !== undefined) this.load(this.layer(library as string), entry);
    else if (origin !== undefined && origin !== global) global.value = this.valueOf(origin);
    return global.value;
  }

  builtin(library: string, name: string): Value {
    const binding = this.find(library, Sym.of(name));
    const value = binding instanceof Global ? this.valueOf(binding) : undefined;
    if (value === undefined) throw new Error(`the ${library} library has no ${name}`);
    return value;
  }

  /** The name under which a procedure or record type is built in. */
  nameOf(value: Value): BuiltinName | undefined {
    if (!(value instanceof Primitive)) return this.names.get(value);
    const layer = [...this.layers.values()].find(({ primitives }) => primitives.get(value.name) === value);
    return layer && { library: layer.definition.name, name: value.name };
  }

  isPrimitive(global: Global): boolean {
    return this.primitiveIn(global) !== undefined;
  }

  isPlainPrimitive(global: Global): boolean {
    return this.primitiveIn(global)?.takesMachine === false;
  }

  defers(name: string): boolean {
    return this.machine.languages.some(({ libraries }) => libraries.some(({ defers }) => defers?.includes(name)));
  }

  private primitiveIn(global: Global): Primitive | undefined {
    const origin = global.defined && global.environment.library === undefined ? undefined : this.originOf(global);
    const library = origin?.environment.library;
    return library === undefined ? undefined : this.layer(library).primitives.get((origin as Global).symbol.name);
  }

  publicNames(library: string): string[] {
    const layer = this.layer(library);
    const { parent, hides = [], borrows } = layer.definition;
    const own = [...layer.primitives.keys(), ...layer.entries.keys(), ...layer.keywords, ...(borrows?.keys() ?? [])];
    const inherited = parent === undefined ? [] : this.publicNames(parent).filter((name) => !hides.includes(name));
    return [...own.filter((name) => !isInternal(name)), ...inherited];
  }

  /** A procedure of no arguments that makes this call. */
  thunkOf(procedure: Value, args: Value[]): Value {
    return new Entity(this.builtin('scheme', '%apply-pair'), new Pair(procedure, listOf(args)));
  }

  private originOf(global: Global): Global | undefined {
    const { library, fallback } = global.environment;
    const home = library ?? fallback;
    const binding = home === undefined ? undefined : this.find(home, global.symbol);
    return binding instanceof Global ? binding : undefined;
  }

  private layer(library: string): Layer {
    let layer = this.layers.get(library);
    if (layer === undefined) {
      const definition = this.machine.languages
        .flatMap(({ libraries }) => libraries)
        .find(({ name }) => name === library);
      if (definition === undefined) throw new Error(`there is no ${library} library`);
      layer = new Layer(definition);
      this.layers.set(library, layer);
    }
    return layer;
  }

  private create(layer: Layer, symbol: Sym): Binding | undefined {
    const { name } = symbol;
    const { macros = {}, macroMakers = {}, name: library } = layer.definition;
    const special = library === 'scheme' && Object.hasOwn(SPECIAL_FORMS, name);
    if (special || Object.hasOwn(macros, name) || Object.hasOwn(macroMakers, name)) return new Keyword(name, library);
    const primitive = layer.primitives.get(name);
    const entry = primitive === undefined ? layer.entries.get(name) : undefined;
    if (entry?.isSyntax) return this.expander().macroFrom((this.read(entry) as ListForm).items[2], layer.environment);
    if (primitive === undefined && entry === undefined) return undefined;
    const global = new Global(symbol, layer.environment);
    global.value = primitive;
    if (entry !== undefined) layer.unloaded.set(global, entry);
    return global;
  }

  private load(layer: Layer, entry: LibraryEntry): void {
    const pending = [this.read(entry)];
    for (let form = pending.shift(); form !== undefined; form = pending.shift()) {
      const node = expandTopLevel(form, layer.environment, this.expander());
      if (Array.isArray(node)) pending.unshift(...node);
      else if (node.kind === 'define') {
        const value = this.evaluate(node.value, form);
        const { name } = node.global.symbol;
        node.global.value = value;
        const isTailCalled = TAIL_CALLING.has(name) || layer.definition.tailCalled?.includes(name);
        if (value instanceof Closure && isTailCalled) value.code.keepsCaller = false;
        const hasIdentity = isProcedure(value) || node.value.kind === 'call';
        if (hasIdentity && !this.names.has(value)) this.names.set(value, { library: layer.definition.name, name });
      }
    }
  }

  private evaluate(node: Node, form: Form): Value {
    if (node.kind === 'constant') return node.value;
    if (node.kind === 'lambda') return new Closure(compileLambda(node, this).code);
    let value = node.kind === 'global' ? this.valueOf(node.global) : undefined;
    if (node.kind === 'call') {
      const [callee, ...args] = [node.callee, ...node.args].map((part) => this.evaluate(part, form));
      if (callee instanceof Primitive) value = runPrimitive(this.machine, callee, args);
    }
    if (value === undefined)
      throw new SourceError(`the library definition at ${form.span} is not a constant`, form.span);
    return value;
  }

  private read(entry: LibraryEntry): Form {
    const { source, start } = entry;
    return this.machine.language(source.language).parse(source, { range: [start, endOf(entry)] })[0];
  }
}
