// Modules. Everything that a file imports, directly or not, is parsed and checked before any of it runs.

import type { Form, Identifier, ListForm, Literal } from '../../compiler/form.ts';
import { Environment } from '../../compiler/scope.ts';
import { HostError } from '../../host/host.ts';
import { readLibraryFile } from '../../machine/libraries/library-files.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { Source } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { registerShape } from '../../values/shapes.ts';
import type { Str } from '../../values/str.ts';
import { listOf } from '../../values/value.ts';
import { type Dependency, lowerFile } from '../lowering/program.ts';
import { HEMLOCK_MODULES, NATIVE_MODULES } from '../stdlib/index.ts';
import type { Word } from '../syntax/tree.ts';
import { HemlockObject } from '../values/containers.ts';
import { refuse, stateSlot } from './support.ts';

const LONGEST_CHAIN = 500;

export class Module {
  /** Set once the module has run. */
  exports: HemlockObject | undefined = undefined;

  constructor(
    readonly names: readonly string[],
    readonly forms: readonly Form[],
  ) {}
}

registerShape('hemlock-module', Module, { local: true });

/** By the path that an import gave, and by the file's real path. */
const modulesOf = stateSlot('modules', () => new Map<string, Module>());

/** Whether it is what `import * as` gives. */
export function isNamespace(machine: Machine, object: HemlockObject): boolean {
  return [...(modulesOf.existing(machine)?.values() ?? [])].some(({ exports }) => exports === object);
}

class Loader {
  private readonly modules: Map<string, Module>;
  /** The files being loaded, outermost first, by real path. */
  private readonly chain = new Map<string, string>();

  constructor(private readonly machine: Machine) {
    this.modules = modulesOf(machine);
  }

  loadAll(importer: Source, identity: string, dependencies: readonly Dependency[]): Module[] {
    this.chain.set(identity, importer.name);
    const modules = dependencies.map(({ path, names }) => {
      const module = this.modules.get(path.text) ?? this.load(path);
      this.modules.set(path.text, module);
      const absent = names.find(({ text }) => !module.names.includes(text));
      if (absent !== undefined) throw new SourceError(`'${path.text}' does not export '${absent.text}'`, absent.span);
      return module;
    });
    this.chain.delete(identity);
    return modules;
  }

  realPath(path: string): string | HostError {
    try {
      return this.machine.ask('files.realPath', path) as string;
    } catch (error) {
      if (error instanceof HostError) return error;
      throw error;
    }
  }

  private load({ text: path, span }: Word): Module {
    if (path.startsWith('@')) return this.loadStandard({ text: path, span });
    const identity = this.realPath(path);
    if (identity instanceof HostError) throw new SourceError(`cannot import '${path}': ${identity.message}`, span);
    if (this.chain.has(identity)) {
      const cycle = [...this.chain.values()].slice([...this.chain.keys()].indexOf(identity));
      throw new SourceError(`Circular dependency detected: ${[...cycle, path].join(' → ')}`, span);
    }
    if (this.chain.size > LONGEST_CHAIN) throw new SourceError('imports are nested too deeply', span);
    const module = this.modules.get(identity) ?? this.parse(this.machine.loadSource(path, 'hemlock'), identity);
    this.modules.set(identity, module);
    return module;
  }

  /** Only the standard modules themselves may import from `@native/`. */
  private loadStandard({ text: path, span }: Word): Module {
    const file = HEMLOCK_MODULES.get(path);
    if (file !== undefined) return this.parse(new Source(path, readLibraryFile(file), 'hemlock', true), path);
    const native = path.startsWith('@stdlib/') || span.source.isLibrary ? NATIVE_MODULES.get(path) : undefined;
    if (native === undefined) {
      const known = [...HEMLOCK_MODULES.keys(), ...NATIVE_MODULES.keys()].filter((name) => name.startsWith('@stdlib/'));
      throw new SourceError(`there is no module '${path}'; there are ${known.sort().join(', ')}`, span);
    }
    const module = new Module(Object.keys(native), []);
    module.exports = HemlockObject.of(native);
    return module;
  }

  private parse(source: Source, identity: string): Module {
    const { forms, dependencies, exports } = lowerFile(source);
    this.loadAll(source, identity, dependencies);
    return new Module(exports, forms);
  }
}

/** What a `require` form names. */
export function dependenciesOf({ items }: ListForm): Dependency[] {
  return (items.slice(1) as ListForm[]).map(({ items: [path, ...names] }) => ({
    path: { text: ((path as Literal).value as Str).text, span: path.span },
    names: (names as Identifier[]).map(({ symbol, span }) => ({ text: symbol.name, span })),
  }));
}

/** None of them runs. Each runs its own imports when it starts. */
export function loadDependencies(machine: Machine, importer: Source, dependencies: readonly Dependency[]): Module[] {
  const loader = new Loader(machine);
  const identity = importer.isLibrary ? importer.name : loader.realPath(importer.name);
  return loader.loadAll(importer, typeof identity === 'string' ? identity : '', dependencies);
}

export const modulePrimitives: Primitive[] = [
  machinePrimitive('%load-modules!', 1, (machine, form) =>
    listOf(loadDependencies(machine, (form as ListForm).span.source, dependenciesOf(form as ListForm))),
  ),
  primitive('%module-pending?', 1, (module) => (module as Module).exports === undefined),
  primitive('%module-forms', 1, (module) => [...(module as Module).forms]),
  primitive('%module-environment', 0, () => new Environment('hemlock')),
  primitive('%finish-module!', 2, (value, lastValue) => {
    const module = value as Module;
    module.exports = module.names.length > 0 ? (lastValue as HemlockObject) : new HemlockObject();
    return null;
  }),
  machinePrimitive('module', 1, (machine, path) => {
    const { exports } = modulesOf(machine).get((path as Str).text) as Module;
    return exports ?? refuse(`Module '${(path as Str).text}' has not finished running`);
  }),
];
