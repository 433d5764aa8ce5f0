// What can be typed at a place, and which call is being written there.

import { type Binding, Global } from '../../compiler/scope.ts';
import type { Language } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Signature } from '../../machine/survey.ts';
import type { Notation } from '../../source/notation.ts';
import { type Token, tokensOf } from '../../source/tokens.ts';
import { Sym } from '../../values/value.ts';
import { signaturesOfValue } from '../signatures.ts';
import type { File } from '../surveyor.ts';
import { bareName, closes, opens } from '../tokens.ts';
import type { Kind, Names } from './names.ts';

/** How much of the text before the cursor is looked at, for the word and for the call. */
const WORD_CONTEXT = 200;
const CALL_CONTEXT = 2000;

export interface Candidate {
  /** As it is written. */
  readonly name: string;
  readonly kind: Kind;
  readonly signature?: Signature;
}

export interface Completion {
  /** Where the word being typed starts. */
  readonly start: number;
  /** Those that start with it, the nearest in scope first. */
  readonly candidates: Candidate[];
}

export function completeAt(names: Names, file: File, offset: number): Completion {
  const { text } = file.original;
  const { notation } = names.analysis.languageOf(file);
  const [, receiver, prefix = ''] = notation.word.exec(text.slice(Math.max(0, offset - WORD_CONTEXT), offset)) ?? [];
  const start = offset - prefix.length;
  const line = [...tokensOf(text, notation.lexicon, file.original.lineStart(file.original.lineAt(offset)), offset)];
  if (isProse(line.at(-1), offset)) return { start, candidates: [] };
  const { memberOperator } = notation;
  const isMember =
    memberOperator !== undefined &&
    text
      .slice(Math.max(0, start - 8), start)
      .trimEnd()
      .endsWith(memberOperator);
  const all = isMember ? members(names, file, start, receiver) : variables(names, file, start, prefix);
  const candidates = new Map<string, Candidate>();
  for (const candidate of all) {
    const name = spelled(candidate.name, notation, prefix);
    if (name.startsWith(prefix) && !candidates.has(name)) candidates.set(name, { ...candidate, name });
  }
  return { start, candidates: [...candidates.values()] };
}

/** In a comment, or in a string and outside any hole that it has. */
function isProse(token: Token | undefined, offset: number): boolean {
  if (token === undefined || token.start + token.text.length < offset) return false;
  return token.kind === 'comment' || token.kind === 'string';
}

function spelled(name: string, { lexicon, word }: Notation, prefix: string): string {
  const isPlain = lexicon.isPrefix || word.exec(name)?.[2] === name;
  return isPlain && !prefix.startsWith('`') ? name : `\`${name}\``;
}

function* variables(names: Names, file: File, offset: number, prefix: string): Iterable<Candidate> {
  const { surveyor } = names.analysis;
  const language = names.analysis.languageOf(file);
  for (const [name, entity] of names.visibleAt(file, offset)) {
    yield { name, kind: names.kindOf(entity), signature: names.known(entity)?.signatures?.at(-1) };
  }
  // The statement being typed seldom parses, so its own variables are known only as words.
  for (const { span, entity } of names.in(file)) {
    const kind = span.start !== offset && file.gaps.some((gap) => gap.contains(span)) && names.kindOf(entity);
    if (kind === 'unknown' || kind === 'variable') yield { name: span.text, kind: 'variable' };
  }
  for (const name of language.notation.lexicon.keywords.split(/\s+/)) yield { name, kind: 'syntax' };
  for (const name of surveyor.guides.get(language.name)?.predefined ?? []) yield { name, kind: 'variable' };
  for (const [name, binding] of builtinsStartingWith(surveyor.machine, language, prefix)) {
    yield { name, kind: binding instanceof Global ? 'builtin' : 'syntax' };
  }
}

/** By the way that the language writes them; after a backtick, by their own names. */
export function builtinsStartingWith(
  { libraries }: Machine,
  { name: library, notation }: Language,
  prefix: string,
): Map<string, Binding> {
  const found = new Map<string, Binding>();
  const isQuoted = prefix.startsWith('`');
  for (const own of libraries.publicNames(library).sort()) {
    for (const name of isQuoted ? [own] : notation.spellings(own)) {
      const binding = name.startsWith(prefix.slice(isQuoted ? 1 : 0)) && libraries.find(library, Sym.of(name));
      if (!binding) continue;
      found.set(name, binding);
      break;
    }
  }
  return found;
}

/** What an object is, is not known before the run: so, unless it is a module, every member of anything. */
function* members(names: Names, file: File, offset: number, receiver: string | undefined): Iterable<Candidate> {
  const { surveyor, files } = names.analysis;
  const entity = receiver ? names.visibleAt(file, offset).get(receiver) : undefined;
  const exported = entity && names.known(entity)?.members;
  for (const [name, node] of exported ?? []) {
    const signature = surveyor.known(node)?.signatures?.at(-1);
    yield { name, kind: signature ? 'function' : 'variable', signature };
  }
  if (exported !== undefined) return;
  for (const each of files.values()) {
    for (const { role, isQuoted, span } of names.in(each)) {
      if (isQuoted && role === 'definition') yield { name: span.text, kind: 'symbol' };
    }
  }
  for (const name of surveyor.guides.get(file.original.language)?.members ?? []) yield { name, kind: 'symbol' };
}

export interface OpenCall {
  readonly name: string;
  /** Which one is being written, from 0. */
  readonly argument: number;
}

/** The innermost call that the text leaves open. */
export function openCall(text: string, notation: Notation): OpenCall | undefined {
  const open: { start: number; parts: number }[] = [];
  const { isPrefix } = notation.lexicon;
  for (const token of tokensOf(text, notation.lexicon)) {
    if (closes(token)) open.pop();
    else if (opens(token)) open.push({ start: token.start, parts: isPrefix ? -1 : 0 });
    const inner = open.at(-1);
    const endsPart = isPrefix
      ? token.kind !== 'comment' && !opens(token) && /\s/.test(text[token.start + token.text.length] ?? '')
      : token.text === ',';
    if (inner !== undefined && endsPart) inner.parts++;
  }
  const call = open.findLast(({ start }) => text[start] === '(');
  const name = call && notation.callee(text.slice(0, call.start), text.slice(call.start + 1));
  return call && name ? { name: bareName(name), argument: Math.max(0, call.parts) } : undefined;
}

export function callAt(
  names: Names,
  file: File,
  offset: number,
): (OpenCall & { signatures: readonly Signature[] }) | undefined {
  const { original } = file;
  const language = names.analysis.languageOf(file);
  const from = Math.max(
    offset - CALL_CONTEXT * 2,
    original.lineStart(original.lineAt(Math.max(0, offset - CALL_CONTEXT))),
  );
  const call = openCall(original.text.slice(from, offset), language.notation);
  if (call === undefined) return undefined;
  const own = names.visibleAt(file, offset).get(call.name);
  const signatures = own
    ? names.known(own)?.signatures
    : builtinSignatures(names.analysis.surveyor.machine, language, call.name);
  return signatures && { ...call, signatures };
}

export function builtinSignatures({ libraries }: Machine, language: Language, name: string): Signature[] | undefined {
  const binding = libraries.find(language.name, Sym.of(name));
  return binding instanceof Global ? signaturesOfValue(libraries.valueOf(binding)) : undefined;
}
