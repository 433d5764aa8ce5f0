// The message of a log point: text, with expressions in braces.

import { parseProgram } from '../../languages/program.ts';
import type { Language } from '../../machine/language.ts';
import { Source } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';

/** Text and expressions in turn. An expression ends at the first brace before which it is whole. */
export function splitLog(message: string, language: Language): string[] {
  const parts: string[] = [];
  let from = 0;
  for (let open = message.indexOf('{'); open >= 0; open = message.indexOf('{', Math.max(from, open + 1))) {
    const close = closingBrace(message, open, language);
    if (close === undefined) continue;
    parts.push(message.slice(from, open), message.slice(open + 1, close));
    from = close + 1;
  }
  return [...parts, message.slice(from)];
}

function closingBrace(message: string, open: number, language: Language): number | undefined {
  const first = message.indexOf('}', open);
  if (first < 0 || message.slice(open + 1, first).trim() === '') return undefined;
  for (let close = first; close >= 0; close = message.indexOf('}', close + 1)) {
    if (parses(message.slice(open + 1, close), language)) return close;
  }
  // It is shown as its syntax error, unless it only surrounds another expression.
  return message.lastIndexOf('{', first) === open ? first : undefined;
}

function parses(text: string, language: Language): boolean {
  try {
    parseProgram(language, new Source('<log>', text, language.name), { interactive: true });
    return true;
  } catch (error) {
    if (error instanceof SourceError) return false;
    throw error;
  }
}
