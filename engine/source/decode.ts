// Turns a file's bytes into source text, however an editor saved it: UTF-8 or UTF-16 with or without a byte-order
// mark, Windows-1252, and any line ending. What cannot be read with confidence is refused with its place and cause.

import { isUtf8 } from 'node:buffer';
import { LIMITS } from './limits.ts';
import { type LanguageName, Source, Span } from './source.ts';
import { SourceError } from './source-error.ts';

/** The text read so far; with a `fault`, it stops where the fault is. */
interface Decoded {
  readonly text: string;
  readonly fault?: string;
}

export function decodeSource(bytes: Uint8Array, name: string, language: LanguageName): Source {
  const { text, fault } = refuseBinary(decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)));
  const source = new Source(name, text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text, language);
  if (fault !== undefined) throw new SourceError(fault, new Span(source, source.text.length, source.text.length));
  return source;
}

function decode(bytes: Buffer): Decoded {
  if (bytes.length > LIMITS.sourceBytes) {
    return { text: '', fault: `the file is larger than the limit of ${LIMITS.sourceBytes / 2 ** 20} MiB for source` };
  }
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') return { text: '', fault: 'the file is UTF-32; save it as UTF-8' };
  if (mark.startsWith('efbbbf')) return decodeUtf8(bytes.subarray(3));
  if (mark.startsWith('fffe')) return decodeUtf16(bytes.subarray(2), 'little');
  if (mark.startsWith('feff')) return decodeUtf16(bytes.subarray(2), 'big');
  const order = guessUtf16Order(bytes);
  if (order !== undefined) return decodeUtf16(bytes, order);
  if (isUtf8(bytes)) return { text: bytes.toString('utf8') };
  if (bytes.includes(0)) return { text: '', fault: BINARY };
  const latin = bytes.toString('latin1');
  return NOT_WESTERN.test(latin) ? decodeUtf8(bytes) : { text: latin.replace(/[\x80-\x9f]/g, fromWindows1252) };
}

const BINARY = 'this is a binary file, not source text (it holds a NUL byte)';

function refuseBinary(decoded: Decoded): Decoded {
  return decoded.text.includes('\0') ? { text: '', fault: BINARY } : decoded;
}

function decodeUtf8(bytes: Buffer): Decoded {
  const text = bytes.toString('utf8');
  if (isUtf8(bytes)) return { text };
  // Decoding replaces what is malformed, so the first byte that changes on the way back lies in the first fault.
  const repaired = Buffer.from(text);
  let offset = 0;
  while (bytes[offset] === repaired[offset]) offset++;
  while ((repaired[offset] & 0xc0) === 0x80) offset--;
  const byte = bytes[offset].toString(16).toUpperCase();
  return {
    text: bytes.toString('utf8', 0, offset),
    fault: `byte 0x${byte} is not valid UTF-8: the file is in a legacy code page or mixes encodings; save it as UTF-8`,
  };
}

type ByteOrder = 'little' | 'big';

/** Source is largely ASCII, so in UTF-16 one byte of many pairs is zero, and nearly always the same one. */
function guessUtf16Order(bytes: Buffer): ByteOrder | undefined {
  const sampled = Math.min(bytes.length, 4096);
  const zeros = [0, 0];
  for (let offset = 0; offset < sampled; offset++) if (bytes[offset] === 0) zeros[offset & 1]++;
  const [even, odd] = zeros;
  if (odd > sampled / 16 && odd > even * 8) return 'little';
  if (even > sampled / 16 && even > odd * 8) return 'big';
  return undefined;
}

function decodeUtf16(bytes: Buffer, order: ByteOrder): Decoded {
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const text = (order === 'big' ? units.swap16() : units).toString('utf16le');
  const loneSurrogate = text.search(/\p{Surrogate}/u);
  if (loneSurrogate < 0 && units.length === bytes.length) return { text };
  return {
    text: loneSurrogate < 0 ? text : text.slice(0, loneSurrogate),
    fault: 'the file is UTF-16 but holds half a character here: it is damaged or cut short',
  };
}

/**
 * Signs that bytes are not Windows-1252: one it leaves undefined; a well-formed UTF-8 character; or a run of high
 * bytes, as Cyrillic, Greek and East Asian code pages give and Western words do not.
 */
const NOT_WESTERN =
  /[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}|[\xc0-\xff]{3}|([\x80-\xff])(?!\1)[\x80-\xff]{3}/;

/** Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Node's own decoder gets these wrong in some releases. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function fromWindows1252(character: string): string {
  return WINDOWS_1252[character.charCodeAt(0) - 0x80];
}
