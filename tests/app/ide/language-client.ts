// An editor's side of the Language Server Protocol, against a server in this process.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { serve } from '../../../app/lsp/server.ts';
import { scratchFolder } from '../../support/folders.ts';

export async function languageClient(t, files = {}) {
  const directory = scratchFolder(t);
  const [toServer, fromServer] = [new PassThrough(), new PassThrough()];
  serve(toServer, fromServer, { exit: () => {} });
  const connection = createMessageConnection(fromServer, toServer);
  const uriOf = (name) => pathToFileURL(join(directory, name)).href;
  const texts = new Map();
  const waiting = new Map();
  const log = [];
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.onNotification('window/logMessage', ({ message }) => log.push(message));
  connection.listen();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), text);
  }
  await connection.sendRequest('initialize', { processId: null, rootUri: uriOf('.'), capabilities: {} });
  t.teardown(() => connection.sendRequest('shutdown'));

  let current = '';
  let version = 0;
  const textOf = (uri) => texts.get(uri) ?? readFileSync(fileURLToPath(uri), 'utf8');
  const documentOf = (uri) => TextDocument.create(uri, '', 0, textOf(uri));
  const diagnostics = (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve));
  return {
    connection,
    toServer,
    log,
    uriOf,
    diagnostics,
    /** Opens or changes a file, and gives its diagnostics. */
    type(name, text = files[name]) {
      current = uriOf(name);
      const textDocument = { uri: current, version: ++version };
      if (texts.has(current))
        connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
      else
        connection.sendNotification('textDocument/didOpen', {
          textDocument: { ...textDocument, languageId: '', text },
        });
      texts.set(current, text);
      return diagnostics(name);
    },
    /** `place` is a piece of the last file typed, with `‸` for the cursor. */
    ask(method, place = '‸', more = {}) {
      const at = textOf(current).indexOf(place.replace('‸', ''));
      if (at < 0) throw new Error(`there is no ${place}`);
      const position = documentOf(current).positionAt(at + place.indexOf('‸'));
      const range = { start: position, end: position };
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: current },
        position,
        range,
        ...more,
      });
    },
    /** As `FILE:LINE:COLUMN`, counted from 1. */
    places: (locations) =>
      locations.map(({ uri, range: { start } }) => `${basename(uri)}:${start.line + 1}:${start.character + 1}`),
    /** The text that each edited file would have. */
    applied: ({ changes }) =>
      Object.fromEntries(
        Object.entries(changes).map(([uri, edits]) => [basename(uri), TextDocument.applyEdits(documentOf(uri), edits)]),
      ),
  };
}
