// Ports, as plain data. Every port but an output string port buffers bytes, so text and binary operations can be mixed
// on files and sockets. Nothing here touches the world: input.ts and output.ts move bytes to and from the host.

import type { Plain } from '../../host/host.ts';
import { LIMITS } from '../../source/limits.ts';
import { fail } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Char, type Describable, EOF, type Value } from '../../values/value.ts';
import { characterCode, characterLength, decodeText, putShortAscii, wholeCharactersEnd } from './utf8.ts';

export type Content = 'text' | 'bytes' | 'both';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

export abstract class Port {
  isOpen = true;
  /** The buffered bytes are those from `start` up to `end`. */
  protected bytes: Uint8Array = new Uint8Array(0);
  protected start = 0;
  protected end = 0;

  constructor(
    readonly content: Content,
    /** The host's handle of a file or socket. */
    readonly handle: Plain,
    /** What the port is shown as, such as a path. */
    readonly name: string,
  ) {}

  get buffered(): number {
    return this.end - this.start;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
  }

  /** A copy of the next `count` buffered bytes. */
  peekBytes(count = this.buffered): Uint8Array {
    return this.bytes.slice(this.start, this.start + count);
  }

  takeBytes(count = this.buffered): Uint8Array {
    const taken = this.peekBytes(count);
    this.start += count;
    return taken;
  }

  /** Takes the buffered text, leaving the bytes of an unfinished character. */
  takeWholeCharacters(): string {
    return this.takeTextTo(wholeCharactersEnd(this.bytes, this.start, this.end));
  }

  protected takeTextTo(end: number): string {
    const text = decodeText(this.bytes, this.start, end);
    this.start = end;
    return text;
  }

  protected reserve(count: number): void {
    if (this.end + count <= this.bytes.length) return;
    const { buffered } = this;
    if (buffered + count > LIMITS.sequenceLength) fail('limit', 'too much data in one port', this);
    const larger = new Uint8Array(2 * buffered + Math.max(count, 64));
    larger.set(this.bytes.subarray(this.start, this.end));
    this.bytes = larger;
    this.start = 0;
    this.end = buffered;
  }
}

/** Its reading methods give `undefined`, and consume nothing, when they need more bytes than have arrived. */
export class InputPort extends Port implements Describable {
  /** No more bytes will arrive. */
  ended = false;
  /** Set by `#!fold-case`, for `read`. */
  foldCase = false;

  constructor(
    readonly device: 'memory' | 'file' | 'stdin' | 'socket',
    content: Content,
    handle: Plain = null,
    name: string = device,
  ) {
    super(content, handle, name);
  }

  static over(bytes: Uint8Array, content: Content): InputPort {
    const port = new InputPort('memory', content, null, content === 'text' ? 'string' : 'bytevector');
    port.append(bytes);
    port.ended = true;
    return port;
  }

  describe(): string {
    return `input-port ${this.name}`;
  }

  /** No bytes at all mark the end. */
  feed(bytes: Uint8Array): void {
    this.ended = bytes.length === 0;
    this.append(bytes);
  }

  discard(): void {
    this.start = this.end;
    this.ended = false;
  }

  readByte(consume: boolean): Value | undefined {
    if (this.start === this.end) return this.ended ? EOF : undefined;
    return this.bytes[consume ? this.start++ : this.start];
  }

  readBytes(count: number): Uint8Array | undefined {
    return this.ended || this.buffered >= count ? this.takeBytes(Math.min(count, this.buffered)) : undefined;
  }

  /** Whether `nextAscii` can be used. */
  get hasAscii(): boolean {
    return this.start < this.end && this.bytes[this.start] < 0x80 && this.isOpen && this.content !== 'bytes';
  }

  nextAscii(consume: boolean): Char {
    return Char.of(this.bytes[consume ? this.start++ : this.start]);
  }

  readCharacter(consume: boolean): Value | undefined {
    const length = this.lengthAt(this.start);
    if (length === 0) return this.ended ? EOF : undefined;
    const char = Char.of(characterCode(this.bytes, this.start, length));
    if (consume) this.start += length;
    return char;
  }

  /** Up to `count` characters; fewer only at the end. */
  readText(count: number): string | undefined {
    if (count > this.buffered) return this.ended ? this.takeTextTo(this.end) : undefined;
    let end = this.start;
    for (let taken = 0; taken < count; taken++) {
      const length = this.lengthAt(end);
      if (length === 0 && !this.ended) return undefined;
      end += length;
    }
    return this.takeTextTo(end);
  }

  /** A line ends in a line feed, a carriage return or both. Gives null at the end of input. */
  readLine(): string | null | undefined {
    const { bytes, end } = this;
    let at = this.start;
    while (at < end && bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
    const isReturn = at < end && bytes[at] === CARRIAGE_RETURN;
    if (!this.ended && (isReturn ? at + 1 : at) === end) return undefined;
    if (this.start === end) return null;
    const line = this.takeTextTo(at);
    if (at < end) this.start += isReturn && at + 1 < end && bytes[at + 1] === LINE_FEED ? 2 : 1;
    return line;
  }

  /** The text of at most `byteCount` buffered bytes. It is all that is left if `ended` and `byteCount >= buffered`. */
  peekText(byteCount: number = this.buffered): string {
    const end = Math.min(this.end, this.start + byteCount);
    const isAll = this.ended && end === this.end;
    return decodeText(this.bytes, this.start, isAll ? end : wholeCharactersEnd(this.bytes, this.start, end));
  }

  /** Consumes the first `units` UTF-16 units of what `peekText` gave. */
  skipText(units: number): void {
    for (let left = units; left > 0; ) {
      const length = this.lengthAt(this.start);
      this.start += length;
      left -= length === 4 ? 2 : 1;
    }
  }

  private lengthAt(at: number): number {
    return characterLength(this.bytes, at, this.end) || (this.ended ? this.end - at : 0);
  }
}

export class OutputPort extends Port implements Describable {
  /** What a string port has been given. */
  text = '';

  constructor(
    readonly device: 'memory' | 'file' | 'stdout' | 'stderr' | 'socket',
    content: Content,
    handle: Plain = null,
    name: string = device,
  ) {
    super(content, handle, name);
  }

  describe(): string {
    return `output-port ${this.name}`;
  }

  appendText(text: string): void {
    this.reserve(text.length);
    if (putShortAscii(text, this.bytes, this.end)) this.end += text.length;
    else this.append(Buffer.from(text));
  }

  appendByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.end++] = byte;
  }
}

registerShape('input-port', InputPort, { local: true });
registerShape('output-port', OutputPort, { local: true });
