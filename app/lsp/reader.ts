// Reads the editor's messages. The library takes a notification's fields on trust, so a malformed one is kept from it.

import { type DataCallback, type Disposable, Message, StreamMessageReader } from 'vscode-languageserver/node.js';
import { checkShape, type Shape } from '../message-shape.ts';

const POSITION: Shape = { line: 'count', character: 'count' };
const DOCUMENT: Shape = { textDocument: { uri: 'string' } };

const NOTIFICATIONS = new Map<string, Shape>([
  ['textDocument/didOpen', { textDocument: { uri: 'string', text: 'string' } }],
  [
    'textDocument/didChange',
    {
      textDocument: { uri: 'string', version: 'id' },
      contentChanges: [{ text: 'string', 'range?': { start: POSITION, end: POSITION }, 'rangeLength?': 'count' }],
    },
  ],
  ['textDocument/didClose', DOCUMENT],
  ['textDocument/didSave', DOCUMENT],
  ['textDocument/willSave', DOCUMENT],
  ['$/cancelRequest', { id: 'id' }],
  ['$/progress', { token: 'id' }],
  ['$/setTrace', { value: 'string' }],
]);

export class CheckingReader extends StreamMessageReader {
  constructor(
    input: NodeJS.ReadableStream,
    private readonly complain: (text: string) => void,
  ) {
    super(input);
  }

  override listen(callback: DataCallback): Disposable {
    return super.listen((message) => {
      if (Message.isRequest(message) && message.params === null) message.params = undefined;
      if (Message.isNotification(message) && NOTIFICATIONS.has(message.method)) {
        try {
          message.params = checkShape(message.params, NOTIFICATIONS.get(message.method) as Shape, 'params') as object;
        } catch (error) {
          return this.complain(`${message.method} was ignored: ${(error as Error).message}`);
        }
      }
      callback(message);
    });
  }
}
