// UTF-8 a character at a time. Malformed bytes decode to U+FFFD in the same steps as Node's decoder takes.

const REPLACEMENT = 0xfffd;
/** Up to this length a loop over ASCII is quicker than a call into Node. */
const SHORT_TEXT = 64;
/** V8 joins shorter strings by copying. */
const SHORT_JOIN = 12;

/** Writes a short text that is all ASCII. Any other gives false, and leaves rubbish. */
export function putShortAscii(text: string, bytes: Uint8Array, at: number): boolean {
  if (text.length > SHORT_TEXT) return false;
  let seen = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    seen |= code;
    bytes[at + index] = code;
  }
  return seen < 0x80;
}

export function encodeText(text: string): Uint8Array {
  const short = text.length <= SHORT_TEXT ? new Uint8Array(text.length) : undefined;
  return short !== undefined && putShortAscii(text, short, 0) ? short : new Uint8Array(Buffer.from(text));
}

export function decodeText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start <= SHORT_JOIN) {
    let text = '';
    for (let at = start; at < end && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
    if (text.length === end - start) return text;
  }
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString();
}

function announcedLength(lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return 1;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The bounds on a second byte rule out overlong forms, surrogates and codes beyond U+10FFFF. */
function canFollow(lead: number, position: number, byte: number): boolean {
  if (position > 1) return (byte & 0xc0) === 0x80;
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return byte >= least && byte <= most;
}

/** How many bytes the character at `start` takes; 0 if it is cut short by `end`. */
export function characterLength(bytes: Uint8Array, start: number, end: number): number {
  if (start >= end) return 0;
  const lead = bytes[start];
  const length = announcedLength(lead);
  for (let position = 1; position < length; position++) {
    if (start + position >= end) return 0;
    if (!canFollow(lead, position, bytes[start + position])) return position;
  }
  return length;
}

export function characterCode(bytes: Uint8Array, start: number, length: number): number {
  const lead = bytes[start];
  if (lead < 0x80) return lead;
  if (length === 1 || length !== announcedLength(lead)) return REPLACEMENT;
  let code = lead & (0xff >> (length + 1));
  for (let position = 1; position < length; position++) code = (code << 6) | (bytes[start + position] & 0x3f);
  return code;
}

/** `end`, moved back over a last character that is cut short. */
export function wholeCharactersEnd(bytes: Uint8Array, start: number, end: number): number {
  for (let at = Math.max(start, end - 3); at < end; at++) if (characterLength(bytes, at, end) === 0) return at;
  return end;
}
