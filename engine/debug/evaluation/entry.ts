// Compiles text typed by the user as if it stood in a stopped call.

import type { Code } from '../../compiler/code.ts';
import { compileLambda } from '../../compiler/compiler.ts';
import { expandTopLevel } from '../../compiler/expand/definitions.ts';
import { type Node, sequence } from '../../compiler/expand/tree.ts';
import { type Environment, LocalScope, Variable } from '../../compiler/scope.ts';
import { parseProgram } from '../../languages/program.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Language } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure } from '../../machine/procedures.ts';
import type { Realm } from '../../machine/threads/realm.ts';
import { Source, Span } from '../../source/source.ts';
import { Cell, Sym, type Value } from '../../values/value.ts';
import { environmentFor, localsOf, overwrite } from './variables.ts';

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
  /** Makes those assignments real. */
  commit(): void;
}

export class Entry {
  readonly source: Source;
  readonly language: Language;
  /** It defined a macro, which takes effect as soon as it is compiled. */
  readonly definesSyntax: boolean;
  readonly code: Code;
  private readonly environment: Environment;

  /** The `extras` are names besides the call's, for an entry that is run `over` values. Throws `SourceError`. */
  constructor(
    private readonly machine: Machine,
    activation: Activation | undefined,
    text: string,
    name: string,
    extras: readonly string[] = [],
  ) {
    this.language = languageFor(machine, activation);
    this.source = new Source(name, text, this.language.name);
    const locals = [...localsOf(activation).map(({ named }) => named.name), ...extras];
    this.environment = environmentFor(machine, activation);
    const scope = new LocalScope(this.environment);
    for (const local of locals) {
      scope.bindings.set(Sym.of(local), Object.assign(new Variable(local, false), { assigned: true, checked: true }));
    }
    const pending = parseProgram(this.language, this.source, { interactive: true, locals });
    const nodes: Node[] = [];
    let definesSyntax = false;
    for (let form = pending.shift(); form !== undefined; form = pending.shift()) {
      const expander = machine.libraries.expander();
      definesSyntax ||= expander.isUseOf('define-syntax', form, scope);
      const expanded = expandTopLevel(form, scope, expander);
      if (Array.isArray(expanded)) pending.unshift(...expanded);
      else nodes.push(expanded);
    }
    this.definesSyntax = definesSyntax;
    const span = new Span(this.source, 0, text.length);
    const body = sequence(nodes);
    this.code = compileLambda(
      { kind: 'lambda', name, parameters: [], hasRest: false, body, span, isBlock: false, self: undefined },
      machine.libraries,
    ).code;
  }

  /** The program or the pool worker whose globals it sees. */
  private get realm(): Realm {
    const { program, guests, realm } = this.machine.state;
    return [program, ...guests.values()].find(({ environment }) => environment === this.environment) ?? realm;
  }

  /** For looking only, with a value for each of its code's captures. */
  over(values: readonly (Value | undefined)[]): Pick<Entry, 'bind'> {
    const cells = (): Cell[] => values.map((value) => new Cell(value));
    const inert = { hasAssigned: () => false, commit() {} };
    return { bind: () => ({ thunk: Closure.over(this.code, cells()), realm: this.realm, ...inert }) };
  }

  /** The call must be at the instruction that the entry was compiled for. */
  bind(activation: Activation | undefined): Bound {
    const { machine } = this;
    const locals = new Map(localsOf(activation).map((local) => [local.named.name, local]));
    const used = this.code.captures.flatMap(({ name }) => {
      const local = locals.get(name);
      return local === undefined ? [] : [{ local, cell: local.cell ?? new Cell(local.value) }];
    });
    const assigned = (): typeof used => used.filter(({ local, cell }) => cell.value !== local.value);
    return {
      thunk: Closure.over(
        this.code,
        used.map(({ cell }) => cell),
      ),
      realm: this.realm,
      hasAssigned: () => assigned().length > 0,
      commit() {
        for (const { local, cell } of assigned())
          if (cell.value !== undefined) overwrite(activation ?? [], local, cell.value, machine);
      },
    };
  }
}
