// Takes in a program and all that it loads, in the order of a run, on a machine that can only read files.

import { resolve } from 'node:path';
import { declareDefinitions, expandTopLevel } from '../compiler/expand/definitions.ts';
import type { Call, Node } from '../compiler/expand/tree.ts';
import type { Form, Identifier } from '../compiler/form.ts';
import { type Binding, type Environment, Global, Variable } from '../compiler/scope.ts';
import { type Disk, readOnlyHost } from '../host/read-only-host.ts';
import type { Language } from '../machine/language.ts';
import { Machine } from '../machine/machine.ts';
import type { MachineOptions } from '../machine/options.ts';
import type { Guide, Known, Signature, Survey } from '../machine/survey.ts';
import { LIMITS } from '../source/limits.ts';
import { type LanguageName, type Source, Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { Flow, type Setting, TOP, unmarked } from './flow.ts';
import { Notes } from './notes.ts';
import { Recorder, WouldRun } from './recorder.ts';
import { type Parsed, parseWithRecovery } from './recovery.ts';
import { signatureOfLambda, signaturesOfValue } from './signatures.ts';

export interface File extends Parsed {
  /** Absolute. */
  readonly path: string;
  /** The top level that its forms were first taken into. */
  environment?: Environment;
}

/** Every file that it loads is mended first, so the languages' own loaders go on past a syntax error. */
class ReadingMachine extends Machine {
  /** By the mended source. */
  readonly files = new Map<Source, File>();

  constructor(
    private readonly disk: Disk,
    languages: readonly Language[],
    options: Partial<MachineOptions>,
  ) {
    super(readOnlyHost(disk), languages, options);
  }

  pathOf(name: string): string {
    return resolve(this.disk.directory ?? '', name);
  }

  add(source: Source): File {
    const file = { ...parseWithRecovery(source, this.language(source.language)), path: this.pathOf(source.name) };
    this.files.set(file.mended, file);
    return file;
  }

  override loadSource(path: string, language?: LanguageName): Source {
    return this.add(super.loadSource(path, language)).mended;
  }

  override parse(source: Source): Form[] {
    return this.files.get(source)?.forms ?? super.parse(source);
  }

  override callIsolated(): never {
    throw new WouldRun();
  }
}

export class Surveyor implements Survey {
  readonly machine: ReadingMachine;
  readonly guides = new Map<LanguageName, Guide>();
  readonly notes = new Notes();
  readonly flow = new Flow((call, setting) => this.load(call, setting));
  /** Top levels where a name may have a definition that was not seen. */
  readonly open = new Set<Environment>();
  /** Top-level forms of which that is true. */
  readonly opaque: Span[] = [];
  /** What each top-level form expands to. */
  readonly trees = new Map<Form, Node>();
  readonly catchers: string[] = [];
  private readonly loaders = new Map<string, Guide['loaders'][string]>();
  private readonly results = new Map<string, (args: readonly Node[]) => Known | undefined>();
  /** The forms of libraries that share their file with other code. */
  private readonly enclaves: { readonly span: Span; readonly environment: Environment }[] = [];
  private readonly entered = new Map<Environment, Set<string>>();
  private readonly knowledge = new Map<Variable | Global, Known | undefined>();
  private environment: Environment;
  private depth = 0;

  constructor(languages: readonly Language[], disk: Disk, options: Partial<MachineOptions>) {
    this.machine = new ReadingMachine(disk, languages, options);
    this.environment = this.machine.state.environment;
    for (const language of languages) if (language.guide) this.guides.set(language.name, language.guide(this));
    for (const { loaders, results = {}, catchers } of this.guides.values()) {
      for (const [name, loader] of Object.entries(loaders)) this.loaders.set(name, loader);
      for (const [name, result] of Object.entries(results)) this.results.set(name, result);
      this.catchers.push(...catchers);
    }
  }

  enter(forms: readonly Form[], environment: Environment): Node | undefined {
    const outer = this.environment;
    this.environment = environment;
    declareDefinitions(forms, environment, this.machine.libraries.expander());
    let last: Node | undefined;
    for (const form of forms) {
      const file = this.machine.files.get(form.span.source);
      if (file !== undefined) file.environment ??= environment;
      if (file?.environment !== environment) this.enclaves.push({ span: form.span, environment });
      // A form that is refused may have been meant to define anything.
      if (!this.attempt(() => (last = this.enterForm(form, environment)))) this.opaque.push(form.span);
    }
    this.environment = outer;
    return last;
  }

  enterFile(name: string, environment: Environment, read: () => readonly Form[]): void {
    const paths = this.entered.get(environment) ?? new Set<string>();
    const path = this.machine.pathOf(name);
    if (paths.has(path) || this.depth > LIMITS.includeDepth) return;
    this.entered.set(environment, paths.add(path));
    this.enter(read(), environment);
  }

  mention(span: Span, meaning: object, role: 'import' | 'export'): void {
    if (!span.source.isLibrary) this.notes.names.push({ name: span.text, span, meaning, role });
  }

  demand(name: Identifier, environment: Environment): void {
    const binding = this.machine.libraries.expander().lookup(name, environment);
    this.notes.name(name, binding, 'export');
    if (binding instanceof Global) this.flow.walk({ kind: 'global', global: binding, span: name.span }, TOP);
  }

  attempt(step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.notes.report('syntax', error.message, error.span);
      return false;
    }
  }

  leaveOpen(environment: Environment): void {
    this.open.add(environment);
  }

  environmentAt(file: File, offset: number): Environment {
    const enclave = this.enclaves.find(
      ({ span }) => span.source === file.mended && span.start <= offset && offset <= span.end,
    );
    return enclave?.environment ?? file.environment ?? this.machine.state.environment;
  }

  /** Code that is compiled before an import holds a global of its own, which the import then fills. */
  current(global: Global): Binding {
    return global.defined ? global : (global.environment.bindings.get(global.symbol) ?? global);
  }

  /** The library's own global, if this one falls back on it. */
  builtinOf({ environment, symbol }: Global): Global | undefined {
    const library = environment.library ?? environment.fallback;
    const binding = library === undefined ? undefined : this.machine.libraries.find(library, symbol);
    return binding instanceof Global ? binding : undefined;
  }

  /** The library's name for the built-in that a node names, unless the program has its own. */
  builtinName(node: Node): string | undefined {
    return node.kind === 'global' && !node.global.defined ? this.builtinOf(node.global)?.symbol.name : undefined;
  }

  known(marked: Node): Known | undefined {
    const node = unmarked(marked);
    switch (node.kind) {
      case 'lambda':
        return { signatures: [signatureOfLambda(node)] };
      case 'constant':
        return { signatures: signaturesOfValue(node.value) };
      case 'local':
        return this.knownOf(node.variable);
      case 'global': {
        const builtin = this.flow.early.has(node) && node.global.defined ? this.builtinOf(node.global) : undefined;
        const own = this.knownOf(this.current(node.global));
        return builtin === undefined ? own : either([own, this.knownOf(builtin)]);
      }
      case 'let':
      case 'letrec':
        return this.known(node.body);
      case 'call': {
        const name = this.builtinName(node.callee) ?? '';
        if (name === '%case-lambda') return either(node.args.map((clause) => this.known(clause)));
        return this.results.get(name)?.(node.args);
      }
      default:
        return undefined;
    }
  }

  /** Only once the whole program has been taken in. */
  knownOf(binding: object): Known | undefined {
    if (!(binding instanceof Variable || binding instanceof Global)) return undefined;
    if (this.knowledge.has(binding)) return this.knowledge.get(binding);
    // Variables that are given each other's values are not known.
    this.knowledge.set(binding, undefined);
    const possible = (this.flow.values.get(binding) ?? []).map((value) => value && this.known(value));
    const builtin = binding instanceof Global && !binding.defined ? this.builtinOf(binding) : undefined;
    if (builtin !== undefined)
      possible.push({ signatures: signaturesOfValue(this.machine.libraries.valueOf(builtin)) });
    this.knowledge.set(binding, either(possible));
    return this.knowledge.get(binding);
  }

  private enterForm(form: Form, environment: Environment): Node | undefined {
    const recorder = new Recorder(this.machine, this.notes, form);
    this.depth++;
    try {
      const result = expandTopLevel(form, environment, recorder);
      recorder.finish();
      if (Array.isArray(result)) return this.enter(result, environment);
      if (recorder.metProcedure) this.opaque.push(form.span);
      if (recorder.metProcedure && unmarked(result).kind === 'constant') this.leaveOpen(environment);
      this.trees.set(form, result);
      this.flow.walk(result, TOP);
      return result;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const { source, start } = form.span;
      throw new SourceError(
        'code is nested too deeply, or a macro expands without end',
        new Span(source, start, start),
      );
    } finally {
      this.depth--;
    }
  }

  private load(call: Call, { handedTo }: Setting): void {
    const loader = this.loaders.get(this.builtinName(call.callee) ?? '');
    if (loader === undefined) return;
    const { environment } = this;
    const args = call.args.map(unmarked).map((node) => (node.kind === 'constant' ? node.value : undefined));
    const isTried = this.catchers.includes((handedTo && this.builtinName(handedTo.callee)) ?? '');
    if (!this.attempt(() => loader({ args, span: call.span, environment, isTried }))) this.leaveOpen(environment);
  }
}

function either(possible: readonly (Known | undefined)[]): Known | undefined {
  if (possible.length <= 1) return possible[0];
  const signatures: Signature[] = [];
  for (const known of possible) {
    if (known?.signatures === undefined) return undefined;
    signatures.push(...known.signatures);
  }
  return { signatures };
}
