// Completion and signatures for the REPL. It looks names up, and runs nothing.

import { showSignature, signaturesOfValue } from '../../analysis/signatures.ts';
import { Global } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Machine } from '../../machine/machine.ts';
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
  const signature = callee ? signaturesOfValue(valueNamed(callee))?.at(-1) : undefined;
  return {
    replaces: prefix.length,
    candidates: [...new Set(names.filter((name) => name.startsWith(prefix) && !name.startsWith('__')))].slice(
      0,
      MOST_CANDIDATES,
    ),
    signature: callee && signature ? showSignature(callee, signature, notation.lexicon) : undefined,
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
