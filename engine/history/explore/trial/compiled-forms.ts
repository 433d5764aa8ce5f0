// Top-level forms are compiled as the program comes to them, and a search comes to the same ones in every run. This
// keeps their code, and with it their translations, for as long as a form meets the same top level as before.

import { Code } from '../../../compiler/code.ts';
import type { Form, Name } from '../../../compiler/form.ts';
import { type Binding, type Environment, Global, hasItsName } from '../../../compiler/scope.ts';
import { compileForm } from '../../../machine/control/control-primitives.ts';
import type { Machine } from '../../../machine/machine.ts';
import { Primitive } from '../../../machine/primitive.ts';
import { Closure } from '../../../machine/procedures.ts';
import type { Value } from '../../../values/value.ts';
import { contentsOf, Seen, stillHolds, walk } from '../../../values/walker.ts';
import { canChange } from '../../snapshot.ts';

interface Compiled {
  readonly unit: Value;
  readonly environment: Environment;
  readonly before: readonly Binding[];
  /** Globals that compiling has made. They have no values yet. */
  readonly added: readonly (readonly [Name, Global])[];
  /** The globals that the code names, each with its `kindOf` then. */
  readonly globals: ReadonlyMap<Global, number>;
  /** Literals that a program could change, each with its contents then. */
  readonly literals: ReadonlyMap<object, unknown[]>;
}

/** All that the compiler asks about a global's value. */
const kindOf = ({ defined, value }: Global): number => (defined ? 1 + Number(value instanceof Primitive) : 0);

export class CompiledForms {
  private readonly known = new WeakMap<Form, Compiled>();

  constructor(private readonly machine: Machine) {}

  readonly compile = (form: Form, environment: Environment): Value => {
    const known = this.known.get(form);
    if (known?.environment === environment && this.reuses(known)) return known.unit;
    const before = new Map(environment.bindings);
    const unit = compileForm(this.machine, form, environment);
    const compiled = describe(unit, environment, before);
    if (compiled === undefined) this.known.delete(form);
    else this.known.set(form, compiled);
    return unit;
  };

  private reuses({ environment: { bindings }, before, added, globals, literals }: Compiled): boolean {
    let index = 0;
    for (const binding of bindings.values()) if (binding !== before[index++]) return false;
    if (index !== before.length) return false;
    for (const [literal, contents] of literals) if (!stillHolds(literal, contents)) return false;
    for (const [global, kind] of globals) if (!hasItsName(global) || kindOf(global) !== kind) return false;
    for (const [name, global] of added) {
      this.machine.translations.noteAssignment(global);
      Object.assign(global, { value: undefined, defined: false });
      bindings.set(name, global);
    }
    return true;
  }
}

/** Undefined if compiling has done what cannot be repeated here, such as defining a macro. */
function describe(unit: Value, environment: Environment, before: ReadonlyMap<Name, Binding>): Compiled | undefined {
  const added: [Name, Global][] = [];
  for (const [name, binding] of environment.bindings) {
    if (binding === before.get(name)) continue;
    if (!(binding instanceof Global) || binding.environment !== environment || binding.defined) return undefined;
    added.push([name, binding]);
  }
  const globals = new Map<Global, number>();
  const literals = new Map<object, unknown[]>();
  const codes = unit instanceof Closure ? [unit.code] : [];
  const data: object[] = [];
  // The list grows as it is read.
  for (const { constants } of codes) {
    for (const constant of constants) {
      if (constant instanceof Code) codes.push(constant);
      else if (constant instanceof Global) {
        if (canChange(constant) && !added.some(([, global]) => global === constant))
          globals.set(constant, kindOf(constant));
      } else if (typeof constant === 'object' && constant !== null && constant !== environment && canChange(constant))
        data.push(constant);
    }
  }
  walk(data, new Seen(), canChange, (literal) => literals.set(literal, contentsOf(literal)));
  if ([...literals.keys()].some(ArrayBuffer.isView)) return undefined;
  return { unit, environment, before: [...before.values()], added, globals, literals };
}
