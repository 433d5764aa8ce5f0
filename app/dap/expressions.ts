// How each language spells a member of a value, and an assignment. The protocol asks for both by name alone.

import type { LanguageName } from '../../engine/debug/protocol.ts';

/** Something that a program could name. */
export interface Target {
  readonly expression: string;
  assignment(value: string): string;
}

const INDEX = /^\d+$/;
const WORD = /^[\p{L}_][\p{L}\p{N}_]*[?!]?$/u;
/** Scheme's sequences, by how they print. */
const SCHEME_SEQUENCES = [
  ['#(', 'vector-ref', 'vector-set!'],
  ['#u8(', 'bytevector-u8-ref', 'bytevector-u8-set!'],
  ['(', 'list-ref', 'list-set!'],
];

const infix = (expression: string): Target => ({ expression, assignment: (value) => `${expression} = ${value}` });

export function variableTarget(language: LanguageName, name: string): Target {
  return language === 'scheme' ? { expression: name, assignment: (value) => `(set! ${name} ${value})` } : infix(name);
}

export function signalTarget(name: string): Target | undefined {
  return WORD.test(name) ? { expression: `${name}->peek`, assignment: (value) => `${name}->set(${value})` } : undefined;
}

/** `whole` is an expression, and `text` is how its value prints. */
export function memberTarget(language: LanguageName, whole: string, text: string, name: string): Target | undefined {
  if (language === 'hemlock') {
    if (INDEX.test(name)) return infix(`${whole}[${name}]`);
    return infix(WORD.test(name) ? `${whole}.${name}` : `${whole}[${JSON.stringify(name)}]`);
  }
  if (language === 'eval') {
    if (INDEX.test(name) || name.startsWith('"')) return infix(`${whole}[${name}]`);
    return WORD.test(name) ? infix(`${whole}->${name}`) : undefined;
  }
  const [, getter, setter] = SCHEME_SEQUENCES.find(([opening]) => text.startsWith(opening)) ?? [];
  if (getter === undefined || !INDEX.test(name)) return undefined;
  return { expression: `(${getter} ${whole} ${name})`, assignment: (value) => `(${setter} ${whole} ${name} ${value})` };
}
