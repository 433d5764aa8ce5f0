// Compiles text typed by the user as if it stood in a stopped call.

import type { Code } from '../../compiler/code.ts';
import { compileLambda } from '../../compiler/compiler.ts';
import { expandTopLevel } from '../../compiler/expand/definitions.ts';
import { Notes } from '../../compiler/expand/notes.ts';
import { constant, type Node, sequence } from '../../compiler/expand/tree.ts';
import type { Name } from '../../compiler/form.ts';
import { type Environment, LocalScope, Variable } from '../../compiler/scope.ts';
import type { Route } from '../../history/history.ts';
import { parseProgram } from '../../languages/program.ts';
import { type Activation, spanOf } from '../../machine/control/stack.ts';
import type { Language } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive } from '../../machine/primitive.ts';
import { Closure } from '../../machine/procedures.ts';
import type { Realm } from '../../machine/threads/realm.ts';
import { Source, Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { fail } from '../../values/errors.ts';
import { Cell, Sym, type Value } from '../../values/value.ts';
import { environmentFor, type Local, overwrite, usableLocalsOf, whyFixed } from './variables.ts';

export function languageFor(machine: Machine, activation: Activation | undefined): Language {
  const source = activation?.[0].closure.code.span.source;
  return source === undefined || source.isLibrary ? machine.languages[0] : machine.language(source.language);
}

/** An entry, ready to be called in one stopped call. */
export interface Bound {
  readonly thunk: Closure;
  readonly realm: Realm;
  /** Whether it has assigned a variable that has no cell. */
  hasAssigned(): boolean;
  /** Why those cannot be made real. */
  refusal?(): string | undefined;
  /** Makes those assignments real. */
  commit(): void;
}

/** Where an entry puts its value. */
interface Store {
  readonly route: Route;
  readonly set: ((value: Value) => void) | undefined;
}

export class Entry {
  readonly source: Source;
  readonly language: Language;
  /** It defined a macro, which takes effect as soon as it is compiled. */
  readonly definesSyntax: boolean;
  readonly code: Code;
  readonly environment: Environment;

  /** The `extras` are names besides the call's, for an entry that is run `over` values. Throws `SourceError`. */
  constructor(
    private readonly machine: Machine,
    activation: Activation | undefined,
    text: string,
    name: string,
    extras: readonly string[] = [],
    readonly store: Store | undefined = undefined,
  ) {
    this.language = languageFor(machine, activation);
    this.source = new Source(name, text, this.language.name);
    const visible = usableLocalsOf(activation);
    const locals = [...visible.map(({ named }) => named.name), ...extras];
    const environment = environmentFor(machine, activation);
    this.environment = environment;
    const scope = new LocalScope(environment);
    for (const local of locals) {
      scope.bindings.set(Sym.of(local), Object.assign(new Variable(local, false), { assigned: true, checked: true }));
    }
    addLocalMacros(scope, activation);
    const notes = machine.options.debugs ? new Notes(environment) : undefined;
    const site = activation && spanOf(activation[0]);
    const pending = parseProgram(this.language, this.source, { interactive: true, locals, site });
    const nodes: Node[] = [];
    let definesSyntax = false;
    for (let form = pending.shift(); form !== undefined; form = pending.shift()) {
      const expander = machine.libraries.expander();
      expander.debugNotes = notes;
      definesSyntax ||= expander.isUseOf('define-syntax', form, scope);
      const expanded = expandTopLevel(form, scope, expander);
      if (Array.isArray(expanded)) pending.unshift(...expanded);
      else nodes.push(expanded);
    }
    this.definesSyntax = definesSyntax;
    const span = new Span(this.source, 0, text.length);
    const value = sequence(nodes);
    if (store !== undefined && nodes.length === 0) throw new SourceError('expected a value', span);
    const body: Node =
      store === undefined
        ? value
        : { kind: 'call', callee: constant(storing(store)), args: [value], span, visible: false };
    const { code, captured } = compileLambda(
      { kind: 'lambda', name, parameters: [], hasRest: false, body, span, isBlock: false, self: undefined },
      machine.libraries,
      notes,
    );
    this.code = code;
    for (const variable of captured) {
      const local = visible.find(({ named }) => named.name === variable.name);
      const isOwn = scope.bindings.get(Sym.of(variable.name)) === variable;
      const absence = isOwn ? local && whyAbsent(local) : whyHidden(variable, local);
      if (absence !== undefined && !extras.includes(variable.name)) throw new SourceError(absence, span);
    }
  }

  /** The program or the pool worker whose globals it sees. */
  private get realm(): Realm {
    const { state } = this.machine;
    return state.realmWith(this.environment) ?? state.realm;
  }

  /** For looking only, with a value for each of its code's captures. */
  over(values: readonly (Value | undefined)[]): Pick<Entry, 'bind'> {
    const held = (): Value[] =>
      values.map((value, at) => (this.code.captures[at].boxed ? new Cell(value) : value) as Value);
    const inert = { hasAssigned: () => false, commit() {} };
    return { bind: () => ({ thunk: Closure.over(this.code, held()), realm: this.realm, ...inert }) };
  }

  /** The call must be at the instruction that the entry was compiled for. */
  bind(activation: Activation | undefined): Bound {
    const { machine } = this;
    const locals = new Map(usableLocalsOf(activation).map((local) => [local.named.name, local]));
    const used = this.code.captures.flatMap(({ name, boxed }) => {
      const local = locals.get(name);
      return local === undefined
        ? []
        : [{ local, boxed, before: local.value, cell: local.cell ?? new Cell(local.value) }];
    });
    const assigned = (): typeof used =>
      used.filter(({ local, before, cell }) => local.cell === undefined && cell.value !== before);
    return {
      thunk: Closure.over(
        this.code,
        used.map(({ cell, boxed }) => (boxed ? cell : cell.value) as Value),
      ),
      realm: this.realm,
      hasAssigned: () => assigned().length > 0,
      refusal: () => assigned().flatMap(({ local }) => whyFixed(local) ?? [])[0],
      commit() {
        for (const { local, cell } of assigned()) if (cell.value !== undefined) overwrite(machine, local, cell.value);
      },
    };
  }
}

function storing({ set }: Store): Primitive {
  return machinePrimitive('assignment', 1, (machine, value) =>
    machine.suspend(() => {
      (set ?? fail('user', 'there is nothing here to assign'))(value);
      machine.deliver(value);
    }),
  );
}

/** The macros that the call's own code could use, where no variable further in has the name. */
function addLocalMacros(scope: LocalScope, activation: Activation | undefined): void {
  const [frame] = activation ?? [];
  const seen = new Set<Name>();
  for (let outer = frame?.closure.code.debug?.scopes[frame.pc]; outer instanceof LocalScope; outer = outer.parent) {
    for (const [name, binding] of outer.bindings) {
      if (!seen.has(name) && !(binding instanceof Variable)) scope.bindings.set(name, binding);
      seen.add(name);
    }
  }
}

function whyAbsent({ named: { name }, lexical, isAbsent, isCaptured }: Local): string | undefined {
  if (!isAbsent) return undefined;
  if (lexical?.isJump) return `${name} has no value to show: every call of it is compiled to a jump`;
  return isCaptured ? `${name} is too far out for the debugger to have kept it` : `${name} has no value yet`;
}

/** A local macro's template may name any variable of the place where the macro is defined. */
function whyHidden(variable: Variable, local: Local | undefined): string | undefined {
  if (local?.lexical?.variable === variable) return whyAbsent(local);
  return `the macro uses a variable ${variable.name} that is hidden here`;
}
