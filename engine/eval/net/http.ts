// The grammar of HTTP/1 for HttpClient, by RFC 9110 and 9112: a request's target, a response's head, and chunks.

import { type Primitive, primitive } from '../../machine/primitive.ts';
import { ErrorObject, expectBytevector, expectString, fail, Raised } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Sym, type Value } from '../../values/value.ts';

const LONGEST_CHUNK_LINE = 65_536;
/** Between chunks, what is awaited in place of so many bytes of data. */
const SIZE_LINE = -1;
const LINE_END = 0;

function refuse(cause: string): never {
  throw new Raised(new ErrorObject(new Str(`HttpClient: ${cause}`), [], 'file'));
}

const bufferOver = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Escapes that the path has already stay as they are. A fragment is the client's own, and is not sent. */
function requestTarget(path: Str): Str {
  if ([...path.text].some((character) => character < ' ')) fail('user', 'HttpClient: control character in path', path);
  const [, origin = '', rest] = /^(https?:\/\/[\w.:[\]-]*)?([^#]*)/i.exec(path.text) as RegExpExecArray;
  const escaped = rest.replace(/[^\w.~!$&'()*+,;=:@/?%-]+|%(?![\da-f]{2})/gi, (run) =>
    encodeURIComponent(Buffer.from(run).toString()),
  );
  return new Str(origin + (escaped.startsWith('/') ? '' : '/') + escaped);
}

/**
 * `#(status body-start framing)`, or false until the head is whole. The framing is the body's length, `chunked`,
 * `close` if the server is sure to close after the body, or `silence`.
 */
function parseResponseHead(received: Uint8Array): Value {
  const text = bufferOver(received).toString('latin1');
  const blankLine = /(?<=[^\r\n])\r?\n\r?\n/.exec(text);
  if (blankLine === null) return false;
  const unfolded = text.slice(0, blankLine.index).replace(/\r?\n[ \t]+/g, ' ');
  const [statusLine, ...lines] = unfolded.trimStart().split(/\r?\n/);
  const itemsOf = (name: string): string[] =>
    lines
      .filter((line) => line.toLowerCase().startsWith(`${name}:`))
      .flatMap((line) => line.slice(name.length + 1).split(','))
      .map((item) => item.trim().toLowerCase());
  const status = Number(/^\S+ +(\d{3})\b/.exec(statusLine)?.[1] ?? 0);
  const hasNoBody = (status >= 100 && status < 200) || status === 204 || status === 304;
  const willClose = statusLine.startsWith('HTTP/1.1') || itemsOf('connection').includes('close');
  const framing = hasNoBody ? 0 : statedFraming(itemsOf('transfer-encoding'), itemsOf('content-length'));
  return [status, blankLine.index + blankLine[0].length, framing ?? Sym.of(willClose ? 'close' : 'silence')];
}

function statedFraming(allCodings: string[], lengths: string[]): Value | undefined {
  const codings = allCodings.filter((coding) => coding !== '' && coding !== 'identity').join(', ');
  if (codings === 'chunked') return Sym.of('chunked');
  if (codings !== '') refuse(`the response has a transfer coding that is not supported: ${codings}`);
  if (lengths.length === 0) return undefined;
  const isValid = lengths.every((length) => /^\d{1,15}$/.test(length) && Number(length) === Number(lengths[0]));
  return isValid ? Number(lengths[0]) : refuse(`the response has an invalid Content-Length: ${lengths.join(', ')}`);
}

/** `#(data unread awaited)`. `awaited` is -1 at first, is passed to the next call, and is false after the last chunk. */
function decodeChunks(received: Uint8Array, atFirst: number): Value {
  const bytes = bufferOver(received);
  const data: Buffer[] = [];
  let awaited: number | false = atFirst;
  let at = 0;
  while (awaited !== false && at < bytes.length) {
    if (awaited > 0) {
      const piece = bytes.subarray(at, at + awaited);
      data.push(piece);
      at += piece.length;
      awaited -= piece.length;
      continue;
    }
    const end = bytes.indexOf('\n', at);
    if (end < 0 && bytes.length - at < LONGEST_CHUNK_LINE) break;
    const line = bytes.toString('latin1', at, end);
    const [whole, size]: (string | undefined)[] =
      (awaited === LINE_END ? /^\r?$/ : /^0*([\da-f]{1,12})[ \t]*(?:;|\r?$)/i).exec(line) ?? [];
    if (whole === undefined || end < 0) refuse('the response has a malformed chunk');
    awaited = size === undefined ? SIZE_LINE : size !== '0' && Number.parseInt(size, 16);
    at = end + 1;
  }
  return [new Uint8Array(Buffer.concat(data)), received.slice(at), awaited];
}

export const httpPrimitives: Primitive[] = [
  primitive('%request-target', 1, (path) => requestTarget(expectString(path))),
  primitive('%parse-response-head', 1, (bytes) => parseResponseHead(expectBytevector(bytes))),
  primitive('%decode-chunks', 2, (bytes, awaited) => decodeChunks(expectBytevector(bytes), awaited as number)),
];
