// Completion and signatures for the REPL. It looks names up, and runs nothing.

import { Global } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Machine } from '../../machine/machine.ts';
import { Primitive } from '../../machine/primitive.ts';
import { CaseLambda, Closure } from '../../machine/procedures.ts';
import type { Lexicon } from '../../source/notation.ts';
import { Sym, type Value } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import { environmentFor, globalNamed, globalsOf, localsOf } from '../evaluation/variables.ts';
import type { Completions } from '../protocol/index.ts';

const MOST_CANDIDATES = 200;

export function complete(machine: Machine, activation: Activation | undefined, typed: string): Completions {
  const text = typed.slice(-1000);
  const language = languageFor(machine, activation);
  const { notation } = language;
  const environment = environmentFor(machine, activation);
  const locals = localsOf(activation);
  const valueNamed = (name: string): Value | undefined => {
    const local = locals.find(({ named }) => named.name === name);
    const global = globalNamed(environment, name) ?? machine.libraries.find(language.name, Sym.of(name));
    return local ? local.value : global instanceof Global ? machine.libraries.valueOf(global) : undefined;
  };
  const [, receiver, prefix = ''] = notation.word.exec(text) ?? [];
  const object = receiver ? valueNamed(receiver) : undefined;
  const builtins = machine.libraries.publicNames(language.name).sort();
  const own = [...locals.map(({ named }) => named.name), ...[...globalsOf(environment)].map(([name]) => name).sort()];
  const isKnown = (name: string): boolean =>
    name.startsWith(prefix) && machine.libraries.find(language.name, Sym.of(name)) !== undefined;
  let names = [
    ...own,
    ...(prefix === '' ? [] : builtins.flatMap((name) => notation.spellings(name).find(isKnown) ?? [])),
  ];
  if (receiver) names = object === undefined ? [] : (language.memberNames?.(object) ?? []);
  else if (prefix.startsWith('`')) names = [...own, ...builtins].map((name) => `\`${name}\``);
  const open = openParenthesis(text);
  const callee = open < 0 ? undefined : notation.callee(text.slice(0, open), text.slice(open + 1));
  return {
    replaces: prefix.length,
    candidates: [...new Set(names.filter((name) => name.startsWith(prefix) && !name.startsWith('__')))].slice(
      0,
      MOST_CANDIDATES,
    ),
    signature: callee ? signatureOf(callee, valueNamed(callee), notation.lexicon) : undefined,
  };
}

function openParenthesis(text: string): number {
  const open: number[] = [];
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"?|[()]/g)) {
    if (token === '(') open.push(index);
    else if (token === ')') open.pop();
  }
  return open.at(-1) ?? -1;
}

function signatureOf(name: string, procedure: Value | undefined, { isPrefix }: Lexicon): string | undefined {
  const callable = procedure instanceof CaseLambda ? procedure.clauses.at(-1) : procedure;
  const parameters =
    callable instanceof Closure
      ? closureParameters(callable)
      : callable instanceof Primitive
        ? primitiveParameters(callable)
        : undefined;
  if (parameters === undefined) return undefined;
  return isPrefix ? `(${[name, ...parameters].join(' ')})` : `${name}(${parameters.join(', ')})`;
}

function closureParameters({ code }: Closure): string[] {
  const names: string[] = Array.from({ length: code.required + (code.hasRest ? 1 : 0) }, () => '_');
  for (const { scope } of code.instructions.slice(0, names.length + 2)) {
    for (let named = scope; named !== undefined; named = named.outer)
      if (named.operand < names.length) names[named.operand] = named.name;
  }
  return names.map((name, index) => (index === code.required ? `${name}…` : name));
}

/** The names are those of the implementation's own parameters, where it has one for each argument. */
function primitiveParameters({ run, least, most, takesMachine }: Primitive): string[] {
  const written = /^[^(=]*\(([^)]*)\)/.exec(run.toString())?.[1].match(/(?<=^|,)\s*[A-Za-z]+/g) ?? [];
  const names = most === Infinity ? [] : written.slice(takesMachine ? 1 : 0).map((name) => name.trim());
  const count = most === Infinity ? least : most;
  const listed = Array.from(
    { length: count },
    (_, index) => `${names[index] ?? `arg${index + 1}`}${index < least ? '' : '?'}`,
  );
  return most === Infinity ? [...listed, 'args…'] : listed;
}
