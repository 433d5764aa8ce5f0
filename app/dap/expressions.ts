// How each language spells a member of a value, and an assignment. The protocol asks for both by name alone.

import type { LanguageName } from '../../engine/debug/protocol/index.ts';

/** Something that a program could name. */
export interface Target {
  readonly expression: string;
  assignment(value: string): string;
}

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

/** The position that a member's name gives, as `3` or `[3]`. */
export function indexIn(name: string): number | undefined {
  return /^(\d+|\[\d+\])$/.test(name) ? Number(name.replace(/\D/g, '')) : undefined;
}

/** `whole` is an expression, and `text` is how its value prints. */
export function memberTarget(language: LanguageName, whole: string, text: string, name: string): Target | undefined {
  const index = indexIn(name);
  if (language === 'hemlock')
    return infix(WORD.test(name) ? `${whole}.${name}` : `${whole}[${index ?? JSON.stringify(name)}]`);
  if (language === 'eval' && text.startsWith('dict(')) {
    const key = WORD.test(name) ? `"${name}"` : name;
    return { expression: `${whole}->get(${key})`, assignment: (value) => `${whole}->set(${key}, ${value})` };
  }
  if (language === 'eval' && index === undefined) return WORD.test(name) ? infix(`${whole}->${name}`) : undefined;
  if (index === undefined) return undefined;
  if (language === 'eval') {
    const setter = text.startsWith('#')
      ? 'vector-set!'
      : text.startsWith('bytes[')
        ? 'bytevector-u8-set!'
        : 'list-set!';
    return { expression: `${whole}[${index}]`, assignment: (value) => `\`${setter}\`(${whole}, ${index}, ${value})` };
  }
  const [, getter, setter] = SCHEME_SEQUENCES.find(([opening]) => text.startsWith(opening)) ?? [];
  if (getter === undefined) return undefined;
  return {
    expression: `(${getter} ${whole} ${index})`,
    assignment: (value) => `(${setter} ${whole} ${index} ${value})`,
  };
}
