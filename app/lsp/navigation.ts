// Going from a name to its other places, listing a file's definitions, and renaming.

import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type DocumentSymbol,
  ErrorCodes,
  type Location,
  LSPErrorCodes,
  type Range,
  ResponseError,
  type SymbolInformation,
  SymbolKind,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node.js';
import { analyse } from '../../engine/analysis/analysis.ts';
import { namesOf } from '../../engine/analysis/queries/names.ts';
import { type Heading, outlineOf } from '../../engine/analysis/queries/outline.ts';
import { checkRenaming, Refusal, referencesOf, rename } from '../../engine/analysis/queries/references.ts';
import { type Cursor, type Documents, rangeOf, type View } from './documents.ts';

/** The search for a symbol ends with the file that brings it to so many. */
const MOST_SYMBOLS = 500;

const SYMBOL_KINDS: Readonly<Record<Heading['kind'], SymbolKind>> = {
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  variable: SymbolKind.Variable,
  macro: SymbolKind.Operator,
  type: SymbolKind.Struct,
};

export function definition({ names, file, offset }: Cursor, documents: Documents): Location[] {
  const entity = names.at(file, offset)?.entity;
  return entity ? names.originsOf(entity).map((span) => documents.locationOf(span)) : [];
}

export async function references(
  { names, file, offset }: Cursor,
  documents: Documents,
  withDefinitions: boolean,
): Promise<Location[]> {
  const entity = names.at(file, offset)?.entity;
  const found = entity ? await referencesOf(documents.workspace, names, entity) : [];
  return found
    .filter(({ role }) => withDefinitions || role !== 'definition')
    .map(({ span }) => documents.locationOf(span));
}

export function highlights({ names, file, offset }: Cursor): DocumentHighlight[] {
  const { Read, Write } = DocumentHighlightKind;
  return (names.at(file, offset)?.entity.occurrences ?? [])
    .filter((occurrence) => occurrence.file === file)
    .map(({ span, role }) => ({
      range: rangeOf(span),
      kind: role === 'definition' || role === 'write' ? Write : Read,
    }));
}

function refused(error: unknown): never {
  throw error instanceof Refusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
}

export function prepareRename({ names, file, offset }: Cursor): Range | undefined {
  const occurrence = names.at(file, offset);
  try {
    if (occurrence !== undefined) checkRenaming(names, occurrence);
  } catch (error) {
    refused(error);
  }
  return occurrence && rangeOf(occurrence.span);
}

export async function renameAt(
  { names, file, offset }: Cursor,
  documents: Documents,
  name: unknown,
): Promise<WorkspaceEdit> {
  if (typeof name !== 'string' || name === '') throw new ResponseError(ErrorCodes.InvalidParams, 'expected a new name');
  const occurrence = names.at(file, offset) ?? refused(new Refusal('there is no name here'));
  const changes: Record<string, TextEdit[]> = {};
  for (const edit of await rename(documents.workspace, names, occurrence, name).catch(refused)) {
    const { uri, range } = documents.locationOf(edit.occurrence.span);
    changes[uri] ??= [];
    changes[uri].push({ range, newText: edit.text });
  }
  return { changes };
}

export function documentSymbols({ names, file }: View): DocumentSymbol[] {
  const symbolOf = ({ kind, name, whole, children }: Heading): DocumentSymbol => ({
    name: name.text,
    kind: SYMBOL_KINDS[kind],
    range: rangeOf(whole),
    selectionRange: rangeOf(name),
    children: children.map(symbolOf),
  });
  return outlineOf(names, file).map(symbolOf);
}

export async function workspaceSymbols(documents: Documents, query: unknown): Promise<SymbolInformation[]> {
  if (typeof query !== 'string') throw new ResponseError(ErrorCodes.InvalidParams, 'expected a query');
  const matches = (text: string): boolean => text.toLowerCase().includes(query.toLowerCase());
  const found: SymbolInformation[] = [];
  const add = ({ kind, name, children }: Heading, containerName?: string): void => {
    if (matches(name.text))
      found.push({ name: name.text, kind: SYMBOL_KINDS[kind], location: documents.locationOf(name), containerName });
    for (const child of children) add(child, name.text);
  };
  for (const source of documents.workspace.sources()) {
    if (found.length >= MOST_SYMBOLS || !matches(source.text)) continue;
    const analysis = await analyse(source, documents.workspace.settings);
    for (const heading of outlineOf(namesOf(analysis), analysis.main)) add(heading);
  }
  return found;
}
