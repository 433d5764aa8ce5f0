// An expression of the user's that is looked at again and again: a condition, or something to show. It is compiled once
// for each set of variables that it can see, and glanced at where that is enough.

import { Code, isHolder } from '../../compiler/code.ts';
import { Identifier, ListForm } from '../../compiler/form.ts';
import { type Environment, Global } from '../../compiler/scope.ts';
import { parseProgram } from '../../languages/program.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Language } from '../../machine/language.ts';
import type { Glance } from '../../machine/probes/glance.ts';
import { type Sieve, sieveOfCondition } from '../../machine/probes/sieve.ts';
import { Closure, Frame } from '../../machine/procedures.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import { Source } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { Cell, type Value } from '../../values/value.ts';
import { Entry, languageFor } from '../evaluation/entry.ts';
import { environmentFor, globalNamed, usableLocalsOf } from '../evaluation/variables.ts';
import type { Run } from '../run.ts';

export type Looked =
  { readonly value: Value; readonly isTrue: boolean; readonly language: Language } | { readonly error: string };

/** The expression at one instruction. Its functions take the operands' values, and then those of the extra names. */
export interface Placed {
  readonly operands: readonly number[];
  readonly isBoxed: readonly boolean[];
  /** Undefined where a glance cannot tell. It may be called from a tap. */
  readonly test: (...values: Value[]) => boolean | undefined;
  /** Skips where `test` would give false. */
  readonly sieve?: Sieve;
  /** Only while no translated code is running. */
  look(values: readonly (Value | undefined)[]): Looked;
}

type Compiled = Omit<Placed, 'operands' | 'isBoxed'> & { readonly entry?: Entry };

const UNSURE = (): undefined => undefined;

/** The operands' values as they are now, so that a variable which is assigned later keeps its present one. */
export const frozen = (values: readonly Value[], isBoxed: readonly boolean[]): Value[] =>
  values.map((value, index) => (isBoxed[index] && value instanceof Cell ? new Cell(value.value) : value));

/** The names that a text uses. Throws `SourceError`. */
export function namesIn(language: Language, text: string): Set<string> {
  const names = new Set<string>();
  const pending = parseProgram(language, new Source('<condition>', text, language.name), { interactive: true });
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    if (form instanceof Identifier) names.add(form.symbol.name);
    if (!(form instanceof ListForm)) continue;
    const [head] = form.items;
    if (!(head instanceof Identifier && head.symbol.name === 'quote')) pending.push(...form.items);
  }
  return names;
}

export class Expression {
  /** It has once taken too long, and is not tried again. */
  isCutOff = false;
  private compiled = new Map<string, Compiled>();
  /** By `pc`. A pool job's code has the instructions of its original, but other globals. */
  private placed = new WeakMap<Code, Placed[]>();
  private readonly environments = new WeakMap<object, number>();
  private environmentCount = 0;

  /** The `extras` are names besides the program's. They hide its variables, unless they `yield` to them. */
  constructor(
    private readonly run: Run,
    readonly text: string,
    private readonly extras: readonly string[] = [],
    private readonly yields: boolean = false,
  ) {}

  uses(name: string): boolean {
    return this.isNamed(name, this.run.machine.languages[0]);
  }

  /** How many of its names are variables of the code at that instruction. */
  countLocalsAt(code: Code, pc: number): number {
    const activation = [new Frame(new Closure(code), pc, [], null, 1)];
    const language = languageFor(this.run.machine, activation);
    return usableLocalsOf(activation).filter(({ named }) => this.isNamed(named.name, language)).length;
  }

  at(code: Code, pc: number): Placed {
    const placed = this.placed.get(code) ?? [];
    placed[pc] ??= this.place([new Frame(new Closure(code), pc, [], null, 1)]);
    this.placed.set(code, placed);
    return placed[pc];
  }

  /** In a stopped call, or at top level. */
  look(activation: Activation | undefined, extras: () => (Value | undefined)[] = () => []): Looked {
    const [frame] = activation ?? [];
    const { operands, look } = frame === undefined ? this.place(undefined) : this.at(frame.closure.code, frame.pc);
    return look([...operands.map((operand) => frame.read(operand)), ...extras()]);
  }

  /** A replay from before a global was first named makes another. True if taps must be made anew for that. */
  refresh(): boolean {
    const isFresh = ({ entry }: Compiled): boolean =>
      entry === undefined || globalsIn(entry.code).every((global) => isStillBound(global, entry.environment));
    if ([...this.compiled.values()].every(isFresh)) return false;
    this.compiled = new Map();
    this.placed = new WeakMap();
    return true;
  }

  private isNamed(name: string, language: Language): boolean {
    try {
      return this.text.includes(name) && namesIn(language, this.text).has(name);
    } catch (error) {
      if (error instanceof SourceError) return false;
      throw error;
    }
  }

  private place(activation: Activation | undefined): Placed {
    const { machine } = this.run;
    const variables = usableLocalsOf(activation)
      .map(({ named }) => named)
      .filter(
        ({ name }) => (this.text.includes(name) || isHolder(name)) && (this.yields || !this.extras.includes(name)),
      );
    const environment = environmentFor(machine, activation);
    if (!this.environments.has(environment)) this.environments.set(environment, ++this.environmentCount);
    const key = JSON.stringify([
      languageFor(machine, activation).name,
      this.environments.get(environment),
      variables.map(({ name, boxed }) => [name, boxed]),
    ]);
    const extras = this.extras.filter((name) => !(this.yields && globalNamed(environment, name)?.defined));
    const parameters = [...variables, ...this.extras.map((name) => ({ name, boxed: false }))];
    const compiled = this.compiled.get(key) ?? this.compile(activation, parameters, extras);
    this.compiled.set(key, compiled);
    return {
      ...compiled,
      operands: variables.map(({ operand }) => operand),
      isBoxed: variables.map(({ boxed }) => boxed),
    };
  }

  private compile(
    activation: Activation | undefined,
    parameters: readonly { name: string; boxed: boolean }[],
    extras: readonly string[],
  ): Compiled {
    const { machine, evaluator } = this.run;
    let entry: Entry;
    try {
      entry = new Entry(machine, activation, this.text, '<condition>', extras);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return { test: UNSURE, look: () => ({ error: error.message }) };
    }
    const { code, language } = entry;
    const sources = code.captures.map(({ name }) => {
      const index = parameters.findIndex((parameter) => parameter.name === name);
      return { index, boxed: parameters[index]?.boxed === true };
    });
    const glance: Glance = machine.glances.of(code, sources);
    const isTrue = (value: Value): boolean => language.isTrue?.(value) ?? value !== false;
    return {
      entry,
      sieve: sieveOfCondition(code, sources),
      test(...values) {
        const value = glance(...values);
        return value === undefined || typeof value === 'boolean' ? value : isTrue(value);
      },
      look: (values) => {
        if (this.isCutOff) return { error: CUT_OFF };
        const glanced = glance(...(values as Value[]));
        if (glanced !== undefined) return { value: glanced, isTrue: isTrue(glanced), language };
        const held = sources.map(({ index, boxed }) => (boxed ? (values[index] as Cell).value : values[index]));
        const { result, isLate } = evaluator.look(entry.over(held), undefined);
        this.isCutOff = isLate === true;
        if (result.kind === 'error') return { error: failureMessage(machine, result.raised) };
        return { value: result.value, isTrue: isTrue(result.value), language };
      },
    };
  }
}

const CUT_OFF = 'evaluation stopped: it takes too long';

function globalsIn(code: Code): Global[] {
  return code.constants.flatMap((constant) => {
    if (constant instanceof Global) return [constant];
    return constant instanceof Code ? globalsIn(constant) : [];
  });
}

/** A built-in's global that the replay has not named yet is put back, as compiling the expression again would do. */
function isStillBound(global: Global, scope: Environment): boolean {
  const { environment, symbol, defined } = global;
  // An import may have renamed it, and a replay from before the import makes the whole module anew.
  if (environment !== scope && environment.library === undefined) return [...scope.bindings.values()].includes(global);
  if (!environment.bindings.has(symbol) && !defined) environment.bindings.set(symbol, global);
  return environment.library !== undefined || environment.bindings.get(symbol) === global;
}
