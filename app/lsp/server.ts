// The Language Server Protocol, on the same analysis as `check`.

import {
  type Connection,
  createConnection,
  ErrorCodes,
  type InitializeParams,
  ResponseError,
  type ServerCapabilities,
  StreamMessageWriter,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import manifest from '../../package.json' with { type: 'json' };
import { Diagnostics } from './diagnostics.ts';
import { type Cursor, Documents } from './documents.ts';
import { completion, hover, signatureHelp } from './hints.ts';
import {
  definition,
  documentSymbols,
  highlights,
  prepareRename,
  references,
  renameAt,
  workspaceSymbols,
} from './navigation.ts';
import { CheckingReader } from './reader.ts';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['>', '.', '`'] },
  signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: [' '] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  codeActionProvider: { codeActionKinds: ['quickfix'] },
};

export interface ServerOptions {
  readonly includePaths?: readonly string[];
  exit(status: number): void;
}

/** In milliseconds: how long the answers to the last requests have, to be written. */
const LAST_CALL = 50;

/** Gives the function to call when the client has left, which need not be the end of `input`. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream, options: ServerOptions): () => void {
  const reader = new CheckingReader(input, (text) => connection.console.error(text));
  const writer = new StreamMessageWriter(output);
  let count = 0;
  const connection: Connection = createConnection(reader, writer, {
    messageStrategy: {
      handleMessage(message, next) {
        count++;
        next(message);
      },
    },
  });
  reader.onError(({ message }) => {
    const answer = { jsonrpc: '2.0', id: null, error: { code: ErrorCodes.ParseError, message } };
    writer.write(answer);
  });
  let diagnostics: Diagnostics | undefined;
  let isShutDown = false;
  connection.onRequest((method) =>
    diagnostics === undefined
      ? new ResponseError(ErrorCodes.ServerNotInitialized, 'the first request must be initialize')
      : new ResponseError(ErrorCodes.MethodNotFound, `there is no method ${method}`),
  );
  connection.onInitialize((params) => {
    if (diagnostics !== undefined)
      return new ResponseError(ErrorCodes.InvalidRequest, 'already initialized', { retry: false });
    const documents = documentsFor(params ?? {}, options);
    diagnostics = new Diagnostics(connection, documents);
    follow(connection, documents, diagnostics);
    answer(connection, documents, diagnostics);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'evaltui', version: manifest.version } };
  });
  connection.onShutdown(() => {
    isShutDown = true;
    diagnostics?.stop();
  });
  const leave = (): void => {
    const handled = count;
    setTimeout(() => setImmediate(() => (count > handled ? leave() : options.exit(isShutDown ? 0 : 1))), LAST_CALL);
  };
  connection.onNotification('exit', leave);
  connection.listen();
  return leave;
}

function documentsFor(
  { workspaceFolders, rootUri, initializationOptions }: InitializeParams,
  options: ServerOptions,
): Documents {
  const texts = (list: unknown): string[] =>
    Array.isArray(list) ? list.filter((item) => typeof item === 'string') : [];
  const folders = Array.isArray(workspaceFolders) ? workspaceFolders.map((folder) => folder?.uri) : [rootUri];
  return new Documents(texts(folders), [
    ...(options.includePaths ?? []),
    ...texts(initializationOptions?.includePaths),
  ]);
}

function follow(connection: Connection, documents: Documents, diagnostics: Diagnostics): void {
  const texts = new TextDocuments(TextDocument);
  texts.onDidChangeContent(({ document }) => {
    documents.update(document);
    diagnostics.refresh(documents.pathOf(document.uri));
  });
  texts.onDidClose(({ document }) => {
    documents.close(document.uri);
    diagnostics.refresh(documents.pathOf(document.uri));
  });
  const diskChanged = (): void => {
    documents.diskChanged();
    diagnostics.refresh();
  };
  texts.onDidSave(diskChanged);
  connection.onDidChangeWatchedFiles(diskChanged);
  texts.listen(connection);
}

function answer(connection: Connection, documents: Documents, diagnostics: Diagnostics): void {
  const atCursor =
    <Params extends TextDocumentPositionParams, Result>(respond: (cursor: Cursor, params: Params) => Result) =>
    async (params: Params): Promise<Awaited<Result> | undefined> => {
      const cursor = await documents.cursor(params);
      return cursor && (await respond(cursor, params));
    };
  connection.onHover(atCursor(hover));
  connection.onCompletion(atCursor(completion));
  connection.onSignatureHelp(atCursor(signatureHelp));
  connection.onDefinition(atCursor((cursor) => definition(cursor, documents)));
  connection.onReferences(
    atCursor((cursor, { context }) => references(cursor, documents, context?.includeDeclaration !== false)),
  );
  connection.onDocumentHighlight(atCursor(highlights));
  connection.onPrepareRename(atCursor(prepareRename));
  connection.onRenameRequest(atCursor((cursor, { newName }) => renameAt(cursor, documents, newName)));
  connection.onDocumentSymbol(async (params) => {
    const view = await documents.view(params);
    return view && documentSymbols(view);
  });
  connection.onWorkspaceSymbol((params) => workspaceSymbols(documents, params?.query));
  connection.onCodeAction((params) => diagnostics.fixes(params));
}
