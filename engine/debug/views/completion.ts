// Completion and signatures for the REPL. It looks names up, and runs nothing.

import { Global } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Machine } from '../../machine/machine.ts';
import { Primitive } from '../../machine/primitive.ts';
import { CaseLambda, Closure } from '../../machine/procedures.ts';
import type { LanguageName } from '../../source/source.ts';
import { Sym, type Value } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import { environmentFor, globalNamed, globalsOf, localsOf } from '../evaluation/variables.ts';
import type { Completions } from '../protocol/index.ts';

const MOST_CANDIDATES = 200;

interface Syntax {
  /** The name before the cursor, after an optional receiver. */
  readonly word: RegExp;
  /** The name of the procedure, in the text before an open parenthesis and after it. */
  callee(before: string, after: string): string | undefined;
  /** The ways in which a built-in's name may be written; the library says which of them it knows. */
  spellings(name: string): string[];
}

const infixCallee = (before: string): string | undefined =>
  /(?<![\w>.])(?:`([^`]+)`|([A-Za-z_][\w?!]*))\s*$/.exec(before)?.slice(1).join('');
const isInfixName = (name: string): boolean => /^[A-Za-z_][\w?!]*$/.test(name);

function underscored(name: string): string[] {
  const spelled = name.replace('->', '_to_').replaceAll('-', '_');
  return [...(spelled === name ? [] : [spelled.replace(/[!?]$/, '')]), spelled].filter(isInfixName);
}

const SYNTAX: Record<LanguageName, Syntax> = {
  eval: {
    word: /(?:([A-Za-z_][\w?!]*)\s*->\s*)?(`[^`\s]*|[A-Za-z_][\w?!]*|)$/,
    callee: infixCallee,
    spellings: underscored,
  },
  hemlock: {
    word: /(?:([A-Za-z_]\w*)\.)?([A-Za-z_]\w*|)$/,
    callee: infixCallee,
    spellings: (name) => [name].filter(isInfixName),
  },
  scheme: {
    word: /()([^\s()'`,"]*)$/,
    callee: (_, after) => /^([^\s()]+)\s/.exec(after)?.[1],
    spellings: (name) => [name],
  },
};

export function complete(machine: Machine, activation: Activation | undefined, typed: string): Completions {
  const text = typed.slice(-1000);
  const language = languageFor(machine, activation);
  const syntax = SYNTAX[language.name];
  const environment = environmentFor(machine, activation);
  const locals = localsOf(activation);
  const valueNamed = (name: string): Value | undefined => {
    const local = locals.find(({ named }) => named.name === name);
    const global = globalNamed(environment, name) ?? machine.libraries.find(language.name, Sym.of(name));
    return local ? local.value : global instanceof Global ? machine.libraries.valueOf(global) : undefined;
  };
  const [, receiver, prefix = ''] = syntax.word.exec(text) ?? [];
  const object = receiver ? valueNamed(receiver) : undefined;
  const builtins = machine.libraries.publicNames(language.name).sort();
  const own = [...locals.map(({ named }) => named.name), ...[...globalsOf(environment)].map(([name]) => name).sort()];
  const isKnown = (name: string): boolean =>
    name.startsWith(prefix) && machine.libraries.find(language.name, Sym.of(name)) !== undefined;
  let names = [
    ...own,
    ...(prefix === '' ? [] : builtins.flatMap((name) => syntax.spellings(name).find(isKnown) ?? [])),
  ];
  if (receiver) names = object === undefined ? [] : (language.memberNames?.(object) ?? []);
  else if (prefix.startsWith('`')) names = [...own, ...builtins].map((name) => `\`${name}\``);
  const open = openParenthesis(text);
  const callee = open < 0 ? undefined : syntax.callee(text.slice(0, open), text.slice(open + 1));
  return {
    replaces: prefix.length,
    candidates: [...new Set(names.filter((name) => name.startsWith(prefix) && !name.startsWith('__')))].slice(
      0,
      MOST_CANDIDATES,
    ),
    signature: callee ? signatureOf(callee, valueNamed(callee), language.name) : undefined,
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

function signatureOf(name: string, procedure: Value | undefined, language: LanguageName): string | undefined {
  const callable = procedure instanceof CaseLambda ? procedure.clauses.at(-1) : procedure;
  const parameters =
    callable instanceof Closure
      ? closureParameters(callable)
      : callable instanceof Primitive
        ? primitiveParameters(callable)
        : undefined;
  if (parameters === undefined) return undefined;
  return language === 'scheme' ? `(${[name, ...parameters].join(' ')})` : `${name}(${parameters.join(', ')})`;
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
