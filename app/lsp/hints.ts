// What the editor shows while code is read and typed: hover, completion and signatures.

import { CompletionItemKind, type CompletionList, type Hover, type SignatureHelp } from 'vscode-languageserver/node.js';
import { builtinSignatures, callAt, completeAt } from '../../engine/analysis/queries/completion.ts';
import type { Entity, Kind, Occurrence } from '../../engine/analysis/queries/names.ts';
import { commentAbove, formAt } from '../../engine/analysis/queries/outline.ts';
import { parameterLabels, showSignature } from '../../engine/analysis/signatures.ts';
import type { Form } from '../../engine/compiler/form.ts';
import { Global } from '../../engine/compiler/scope.ts';
import { printForms } from '../../engine/debug/views/sexp.ts';
import { Span } from '../../engine/source/source.ts';
import { type Cursor, rangeOf } from './documents.ts';

const HOVER_WIDTH = 72;
const HOVER_LINES = 24;
const HOVER_MEMBERS = 3;

/** The fence is longer than any run of backticks inside, so the program's text cannot close it. */
function fenced(language: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

const plain = (text: string): string => text.replace(/[\\`*_[\]<>#|~&]/g, '\\$&');

function compiled(form: Form | undefined): string[] {
  if (form === undefined || form.span.source.language === 'scheme') return [];
  const lines = printForms([form], HOVER_WIDTH).trimEnd().split('\n');
  const shown = lines.length > HOVER_LINES ? [...lines.slice(0, HOVER_LINES), '…'] : lines;
  return [fenced('scheme', shown.map((line) => line.slice(0, HOVER_WIDTH * 3)).join('\n'))];
}

export function hover(cursor: Cursor): Hover | undefined {
  const { names, file, offset } = cursor;
  const occurrence = names.at(file, offset);
  const form = /\S/.test(file.original.text[offset] ?? '') ? formAt(file, offset, 'expression') : undefined;
  const about = occurrence && describe(cursor, occurrence);
  const parts = about ?? compiled(form);
  if (parts.length === 0) return undefined;
  const span = about ? occurrence.span : names.analysis.original((form as Form).span);
  return { contents: { kind: 'markdown', value: parts.join('\n\n') }, range: rangeOf(span) };
}

function placeFrom({ names, file }: Cursor, origin: Span): string {
  const home = names.analysis.fileOf(origin) ?? file;
  return home === file ? `line ${origin.line}` : `${plain(home.path.replace(/.*[\\/]/, ''))}:${origin.line}`;
}

/** Only a run can tell which member of that name is meant, so each is quoted. */
function describeMember(cursor: Cursor, entity: Entity): string[] | undefined {
  const { names, file, offset } = cursor;
  const origins = names.originsOf(entity);
  if (origins.length === 0) return undefined;
  const quoted = origins.slice(0, HOVER_MEMBERS).flatMap((origin) => {
    const line = origin.source
      .lineText(origin.line)
      .trim()
      .slice(0, HOVER_WIDTH * 3);
    const comment = plain(commentAbove(names, origin));
    return [fenced(origin.source.language, line), ...(comment ? [comment] : []), placeFrom(cursor, origin)];
  });
  const more = origins.length > HOVER_MEMBERS ? [`and ${origins.length - HOVER_MEMBERS} more of that name`] : [];
  return [...quoted, ...more, ...compiled(formAt(file, offset, 'expression'))];
}

function describe(cursor: Cursor, { entity, span }: Occurrence): string[] | undefined {
  const { names, file, offset } = cursor;
  const { analysis } = names;
  const kind = names.kindOf(entity);
  if (kind === 'unknown') return undefined;
  if (kind === 'symbol') return describeMember(cursor, entity);
  const { name: language, notation } = analysis.languageOf(file);
  const signatures = names.known(entity)?.signatures?.map((each) => showSignature(span.text, each, notation.lexicon));
  const title = fenced(language, signatures?.join('\n') ?? span.text);
  const [origin] = names.originsOf(entity);
  if (origin === undefined) {
    const [meaning] = entity.meanings;
    const own = meaning instanceof Global ? analysis.surveyor.builtinOf(meaning)?.symbol.name : undefined;
    const alias = own !== undefined && own !== span.text ? `: Scheme's ${plain(own)}` : '';
    return [
      title,
      `${kind === 'builtin' ? 'built-in' : 'built-in syntax'}${alias}`,
      ...compiled(formAt(file, offset, 'expression')),
    ];
  }
  const home = analysis.fileOf(origin) ?? file;
  const place = placeFrom(cursor, origin);
  if (kind === 'parameter') return [title, `parameter, ${place}`];
  const comment = plain(commentAbove(names, origin));
  return [
    title,
    ...(comment ? [comment] : []),
    `${kind}, ${place}`,
    ...compiled(formAt(home, origin.start, 'statement')),
  ];
}

const ITEM_KINDS: Readonly<Record<Kind, CompletionItemKind>> = {
  function: CompletionItemKind.Function,
  builtin: CompletionItemKind.Function,
  variable: CompletionItemKind.Variable,
  parameter: CompletionItemKind.Variable,
  unknown: CompletionItemKind.Variable,
  macro: CompletionItemKind.Keyword,
  syntax: CompletionItemKind.Keyword,
  symbol: CompletionItemKind.Field,
};

/** A built-in's signature needs its definition compiled, so only a short list has them. */
const MOST_DETAILED = 40;

export function completion({ names, file, offset }: Cursor): CompletionList {
  const { start, candidates } = completeAt(names, file, offset);
  const language = names.analysis.languageOf(file);
  const { machine } = names.analysis.surveyor;
  const range = rangeOf(new Span(file.original, start, offset));
  const isShort = candidates.length <= MOST_DETAILED;
  const items = candidates.map(({ name, kind, signature: own }, index) => {
    const signature =
      own ?? (isShort && kind === 'builtin' ? builtinSignatures(machine, language, name)?.at(-1) : undefined);
    return {
      label: name,
      kind: ITEM_KINDS[kind],
      detail: signature && showSignature(name, signature, language.notation.lexicon),
      sortText: String(index).padStart(5, '0'),
      textEdit: { range, newText: name },
    };
  });
  return { isIncomplete: !isShort, items };
}

export function signatureHelp({ names, file, offset }: Cursor): SignatureHelp | undefined {
  const call = callAt(names, file, offset);
  if (call === undefined) return undefined;
  const { name, argument, signatures } = call;
  const { lexicon } = names.analysis.languageOf(file).notation;
  const active = Math.max(
    0,
    signatures.findIndex(({ most }) => argument < most),
  );
  const { most, parameters } = signatures[active];
  return {
    signatures: signatures.map((signature) => {
      const label = showSignature(name, signature, lexicon);
      let end = name.length + 1;
      const places = parameterLabels(signature).map((parameter): [number, number] => {
        const start = label.indexOf(parameter, end);
        end = start + parameter.length;
        return [start, end];
      });
      return { label, parameters: places.map((place) => ({ label: place })) };
    }),
    activeSignature: active,
    activeParameter: most === Infinity ? Math.min(argument, parameters.length - 1) : argument,
  };
}
