// `serialize` and `deserialize`. JavaScript's own JSON cannot tell 1 from 1.0, hold an i64 or word the errors.

import { fail } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Char, Flonum, type Value } from '../../values/value.ts';
import { HemlockArray, HemlockObject } from './containers.ts';
import { checkLength, scalarText } from './text.ts';

const WRITTEN: Record<string, string> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const READ: Record<string, string> = { '"': '"', '\\': '\\', '/': '/', n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
const SCALAR = /true|false|null|-?\d+(\.\d*)?([eE][-+]?\d+)?/y;
const BLANKS = /[ \t\r\n]*/y;
const PLAIN_TEXT = /[^"\\]*/y;

type Container = HemlockArray | HemlockObject;

const isContainer = (value: Value): value is Container =>
  value instanceof HemlockArray || value instanceof HemlockObject;
const closerOf = (container: Container): string => (container instanceof HemlockArray ? ']' : '}');
const quote = (text: string): string => `"${text.replace(/["\\\n\r\t]/g, (character) => WRITTEN[character])}"`;

function scalarJson(value: Value): string {
  if (value instanceof Str) return quote(value.text);
  const text = value === null ? 'null' : value instanceof Char ? undefined : scalarText(value);
  return text ?? fail('user', 'Cannot serialize value of this type');
}

export function serialize(root: Value): string {
  const path: { container: Container; rest: Iterator<[number | string, Value]>; separator: string }[] = [];
  const open = new Set<Container>();
  let text = '';

  function begin(value: Value): void {
    if (!isContainer(value)) {
      text += scalarJson(value);
      return;
    }
    if (open.has(value)) fail('user', 'serialize() detected circular reference');
    open.add(value);
    text += value instanceof HemlockArray ? '[' : '{';
    path.push({
      container: value,
      rest: (value instanceof HemlockArray ? value.items : value.fields).entries(),
      separator: '',
    });
  }

  begin(root);
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    const next = top.rest.next();
    if (next.done) {
      text += closerOf(top.container);
      open.delete(top.container);
      path.pop();
    } else {
      const [key, value] = next.value;
      text += typeof key === 'number' ? top.separator : `${top.separator}${quote(key)}:`;
      top.separator = ',';
      begin(value);
    }
    checkLength(text.length);
  }
  return text;
}

export const deserialize = (text: string): Value => new JsonReader(text).readAll();

class JsonReader {
  private at = 0;
  private readonly open: Container[] = [];

  constructor(private readonly text: string) {}

  readAll(): Value {
    const root = this.beginValue();
    for (let top = this.open.at(-1); top !== undefined; top = this.open.at(-1)) this.continueIn(top);
    if (this.peek() !== '') fail('user', 'Unexpected trailing characters in JSON');
    return root;
  }

  /** Reads the closer of a container, or the start of its next member. */
  private continueIn(container: Container): void {
    const isArray = container instanceof HemlockArray;
    const kind = isArray ? 'array' : 'object';
    const closer = closerOf(container);
    const isEmpty = (isArray ? container.items.length : container.fields.size) === 0;
    if (!isEmpty && this.peek() !== closer && !this.skip(','))
      fail('user', `Expected ',' or '${closer}' in JSON ${kind}`);
    if (this.peek() === '') fail('user', `Unterminated ${kind} in JSON`);
    if (this.skip(closer)) this.open.pop();
    else if (isArray) container.items.push(this.beginValue());
    else {
      const key = this.readString();
      if (!this.skip(':')) fail('user', "Expected ':' in JSON object");
      container.fields.set(key, this.beginValue());
    }
  }

  /** A container is returned empty, and left open. */
  private beginValue(): Value {
    const first = this.peek();
    if (first === '"') return new Str(this.readString());
    if (this.skip('[') || this.skip('{')) {
      const container = first === '[' ? new HemlockArray([]) : new HemlockObject();
      this.open.push(container);
      return container;
    }
    const [token, fraction, exponent] = this.match(SCALAR) ?? fail('user', `Unexpected character in JSON: '${first}'`);
    if (token === 'null') return null;
    if (token === 'true' || token === 'false') return token === 'true';
    if (fraction === undefined && exponent === undefined) {
      const integer = BigInt(token);
      if (BigInt.asIntN(32, integer) === integer) return Number(integer);
      if (BigInt.asIntN(64, integer) === integer) return integer;
    }
    return new Flonum(Number(token));
  }

  private readString(): string {
    if (!this.skip('"')) fail('user', `Expected '"' in JSON`);
    let result = '';
    for (;;) {
      result += this.match(PLAIN_TEXT)?.[0];
      if (this.at >= this.text.length) fail('user', 'Unterminated string in JSON');
      if (this.text[this.at++] === '"') return result;
      const unit = this.match(/u([0-9A-Fa-f]{4})/y);
      result += unit ? String.fromCharCode(Number.parseInt(unit[1], 16)) : this.readEscape();
    }
  }

  private readEscape(): string {
    return READ[this.text.charAt(this.at++)] ?? fail('user', 'Invalid escape sequence in JSON string');
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match !== null) this.at = pattern.lastIndex;
    return match;
  }

  private peek(): string {
    this.match(BLANKS);
    return this.at < this.text.length ? String.fromCodePoint(this.text.codePointAt(this.at) as number) : '';
  }

  private skip(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }
}
