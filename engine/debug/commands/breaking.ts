// Commands that decide where a run stops.

import type { Breakpoint, BreakpointSpec } from '../protocol/index.ts';
import { type CommandResult, type Handler, Misuse, required, wholeNumber } from './command.ts';
import { bareName, placeText } from './running.ts';
import { breakpointLine } from './wording.ts';

const described = (breakpoint: Breakpoint): CommandResult => ({ text: breakpointLine(breakpoint), data: breakpoint });

/** `[FILE:]LINE[:COLUMN]`, or a function's name. */
export function parseLocation(text: string): BreakpointSpec {
  const [, file, line, column] = /^(?:(.*?\D.*?):)?(\d+)(?::(\d+))?$/.exec(text) ?? [];
  if (line === undefined) return { function: bareName(text) };
  return { file, line: Number(line), column: column === undefined ? undefined : Number(column) };
}

/** A string, a name or template in backticks, or a character, in any of the languages. */
const LITERAL = /"(?:[^"\\]|\\.)*"|`[^`]*`|'(?:[^'\\]|\\.)'|#\\./g;
const blank = (text: string): string => '"'.repeat(text.length);

function maskBraces(text: string): string {
  const masked = text.replace(/\{[^{}]*\}/g, blank);
  return masked === text ? text : maskBraces(masked);
}

/** Splits off `if EXPR`, `hits N` and `log TEXT`, in any order. A condition may itself hold `if`, and `log` as a name. */
function parseRules(argument: string): { subject: string; rules: BreakpointSpec } {
  const masked = maskBraces(argument.replace(LITERAL, blank));
  const keywords = {
    condition: /\sif\b/,
    hits: /\shits\s+(?=[\d,]+(\s+(if|log)\b|$))/,
    log: /(?<![-+*/%=<>&|,(]|\sif)\slog\s+(?![-+*/%<>&|]\s|[=!]=|->)/,
  };
  const found = Object.entries(keywords)
    .flatMap(([rule, pattern]) => {
      const match = pattern.exec(masked);
      return match === null ? [] : [{ rule, at: match.index, from: match.index + match[0].length }];
    })
    .sort((a, b) => a.at - b.at);
  const texts = Object.fromEntries(
    found.map(({ rule, from }, index) => [rule, required(argument.slice(from, found[index + 1]?.at).trim())]),
  );
  const hits = texts.hits === undefined ? undefined : wholeNumber(texts.hits);
  const rules = { condition: texts.condition, hits, log: texts.log?.replace(/^"((?:[^"{]|\{.*\})*)"$/, '$1') };
  return { subject: required(argument.slice(0, found[0]?.at).trim()), rules };
}

export const setBreakpoint: Handler = async (session, argument) => {
  const { subject, rules } = parseRules(argument);
  return described(await session.setBreakpoint({ ...parseLocation(subject), ...rules }));
};

export const watch: Handler = async (session, argument) => {
  const { subject, rules } = parseRules(argument);
  const name = placeText(subject);
  const breakpoint = await session.setBreakpoint({ watch: name, ...rules });
  const inScope = (await session.scopes()).flatMap(({ variables }) => variables);
  const isKnown =
    /[([.▸]|->/.test(name) || [...inScope, ...(await session.definitions())].some((known) => known.name === name);
  return described(isKnown ? breakpoint : { ...breakpoint, note: `nothing here is named ${name} yet` });
};

export const setCatch: Handler = async (session, mode) => {
  if (mode !== 'all' && mode !== 'uncaught' && mode !== 'none') throw new Misuse();
  await session.setCatch(mode);
  return { text: mode === 'none' ? 'errors do not stop the program' : `${mode} errors stop the program`, data: mode };
};

export const remove: Handler = async (session, argument) => {
  const id = wholeNumber(argument);
  await session.deleteBreakpoint(id);
  return { text: `deleted breakpoint ${id}`, data: id };
};

export const enabling =
  (enabled: boolean): Handler =>
  async (session, argument) =>
    described(await session.changeBreakpoint(wholeNumber(argument), { enabled }));

export const list: Handler = async (session) => {
  const all = await session.breakpoints();
  const lines = all.map(
    (each) => `${breakpointLine(each)}, hit ${each.hitCount} ${each.hitCount === 1 ? 'time' : 'times'}`,
  );
  return { text: lines.join('\n') || 'no breakpoints', data: all };
};
