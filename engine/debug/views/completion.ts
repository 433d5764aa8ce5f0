// Completion and signatures for typed expressions: from the values of a frame, or from the analysis of a place.

import { builtinsStartingWith, openCall } from '../../analysis/queries/completion.ts';
import type { Names } from '../../analysis/queries/names.ts';
import { showSignature, signaturesOfValue } from '../../analysis/signatures.ts';
import type { File } from '../../analysis/surveyor.ts';
import { Global } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Language } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Notation } from '../../source/notation.ts';
import { tokensOf } from '../../source/tokens.ts';
import { Sym, type Value } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import { environmentFor, globalNamed, globalsOf, localsOf } from '../evaluation/variables.ts';
import type { Completions } from '../protocol/index.ts';

const MOST_CANDIDATES = 200;
const MOST_TEXT = 1000;

/** The word being typed, and if that is a member, the expression that it is a member of. */
function endOf(text: string, { word, memberOperator, lexicon }: Notation): { prefix: string; receiver?: string } {
  const prefix = word.exec(text)?.[2] ?? '';
  const head = text.slice(0, text.length - prefix.length).trimEnd();
  if (memberOperator === undefined || !head.endsWith(memberOperator)) return { prefix };
  const end = head.length - memberOperator.length;
  let [start, depth] = [end, 0];
  for (const token of [...tokensOf(head, lexicon, 0, end)].reverse()) {
    const follower = head.slice(start, end);
    const isOperand = token.kind !== 'sign' ? !token.isKeyword || follower[0] === '(' : ')]}'.includes(token.text);
    const continues = isOperand && (follower === '' || /^[([]/.test(follower) || follower.startsWith(memberOperator));
    const isOperator =
      [0, 1].some((back) => head.startsWith(memberOperator, token.start - back)) && memberOperator.includes(token.text);
    if (depth === 0 && !continues && !isOperator) break;
    if (token.kind === 'sign') depth += Number(')]}'.includes(token.text)) - Number('([{'.includes(token.text));
    start = token.start;
  }
  return { prefix, receiver: head.slice(start, end) };
}

function namesWith(own: readonly string[], machine: Machine, language: Language, prefix: string): string[] {
  const builtins = prefix === '' ? [] : builtinsStartingWith(machine, language, prefix).keys();
  return [...own, ...builtins].map((name) => (prefix.startsWith('`') ? `\`${name}\`` : name));
}

function completionsOf(names: readonly string[], prefix: string, signature?: string): Completions {
  const candidates = new Set(names.filter((name) => name.startsWith(prefix) && !name.startsWith('__')));
  return { replaces: prefix.length, candidates: [...candidates].slice(0, MOST_CANDIDATES), signature };
}

/** `look` gives the value of an expression, and undoes whatever that changes. */
export function complete(
  machine: Machine,
  activation: Activation | undefined,
  typed: string,
  look: (expression: string) => Value | undefined = () => undefined,
): Completions {
  const text = typed.slice(-MOST_TEXT);
  const language = languageFor(machine, activation);
  const { notation } = language;
  const environment = environmentFor(machine, activation);
  const locals = localsOf(activation);
  const valueNamed = (name: string): Value | undefined => {
    const local = locals.find(({ named }) => named.name === name);
    const global = globalNamed(environment, name) ?? machine.libraries.find(language.name, Sym.of(name));
    return local ? local.value : global instanceof Global ? machine.libraries.valueOf(global) : undefined;
  };
  const callee = openCall(text, notation)?.name;
  const known = callee ? signaturesOfValue(valueNamed(callee))?.at(-1) : undefined;
  const signature = callee && known ? showSignature(callee, known, notation.lexicon) : undefined;
  const { prefix, receiver } = endOf(text, notation);
  if (receiver !== undefined) {
    const object = valueNamed(receiver) ?? look(receiver);
    return completionsOf(object === undefined ? [] : (language.memberNames?.(object) ?? []), prefix, signature);
  }
  const own = [...locals.map(({ named }) => named.name), ...[...globalsOf(environment)].map(([name]) => name).sort()];
  return completionsOf(namesWith(own, machine, language, prefix), prefix, signature);
}

/** What an object will be is not known, so after the member operator come the members that the file defines. */
export function completeInText(names: Names, file: File, offset: number, typed: string): Completions {
  const language = names.analysis.languageOf(file);
  const { prefix, receiver } = endOf(typed.slice(-MOST_TEXT), language.notation);
  if (receiver !== undefined) {
    const members = names.in(file).filter(({ isQuoted, role }) => isQuoted && role === 'definition');
    return completionsOf(
      members.map(({ span }) => span.text),
      prefix,
    );
  }
  const own = [...names.visibleAt(file, offset).keys()];
  return completionsOf(namesWith(own, names.analysis.surveyor.machine, language, prefix), prefix);
}
