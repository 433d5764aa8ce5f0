// Reads one JSON value from the start of a text. `JSON.parse` will not do: it reorders numeric keys, rounds big
// integers, cannot tell 2 from 2.0, and wants the text to end with the value.

import { fail } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Flonum, listOf, Pair, Sym, type Value } from '../../values/value.ts';
import { endOfString, matchAt } from '../grammar/scanning.ts';

const SPACE = /[ \t\r\n]*/y;
const BARE = /[\w.+-]*/y;
const NUMBER = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

/** The text ended before the value did. */
export class Unfinished {}

interface Container {
  readonly close: ']' | '}';
  readonly items: Value[];
  /** In an object, the key whose value is being read. */
  key?: Sym;
}

export class JsonReader {
  at = 0;

  constructor(
    private readonly text: string,
    /** No more text will follow, so a number may end with it. */
    private readonly isAll: boolean,
  ) {}

  read(): Value {
    const open: Container[] = [];
    for (;;) {
      let value = this.begin(open);
      while (value !== undefined) {
        const container = open.at(-1);
        if (container === undefined) return value;
        value = this.add(value, container);
        if (value !== undefined) open.pop();
      }
    }
  }

  /** Reads a whole scalar or empty container, or opens a container and gives nothing. */
  private begin(open: Container[]): Value | undefined {
    const first = this.peek();
    if (first === '"') return new Str(this.string());
    if (first !== '[' && first !== '{') return this.bareValue();
    this.at++;
    const container: Container = { close: first === '[' ? ']' : '}', items: [] };
    if (this.peek() === container.close) return this.close(container);
    if (first === '{') container.key = this.key();
    open.push(container);
    return undefined;
  }

  /** Gives the container's value if this was its last item. */
  private add(value: Value, container: Container): Value | undefined {
    container.items.push(container.key === undefined ? value : new Pair(container.key, value));
    if (this.peek() === container.close) return this.close(container);
    this.expect(',', `, or ${container.close}`);
    if (container.key !== undefined) container.key = this.key();
    return undefined;
  }

  private close({ close, items }: Container): Value {
    this.at++;
    return close === ']' ? items : listOf(items);
  }

  private key(): Sym {
    if (this.peek() !== '"') this.refuse('a key in double quotes');
    const key = Sym.of(this.string());
    this.expect(':', ':');
    return key;
  }

  private string(): string {
    const end = this.text.startsWith('""', this.at) ? this.at + 2 : endOfString(this.text, this.at);
    if (end < 0) throw new Unfinished();
    const literal = this.text.slice(this.at, end);
    try {
      const text = literal.includes('\\') ? JSON.parse(literal.replaceAll('\n', '\\n')) : literal.slice(1, -1);
      this.at = end;
      return text;
    } catch {
      return this.refuse('a string with valid escapes');
    }
  }

  private bareValue(): Value {
    const word = matchAt(BARE, this.text, this.at) as string;
    if (this.at + word.length === this.text.length && !this.isAll) throw new Unfinished();
    const number = NUMBER.exec(word);
    if (number === null && !/^(?:true|false|null)$/.test(word)) this.refuse('a value');
    this.at += word.length;
    if (number === null) return word === 'null' ? Sym.of(word) : word === 'true';
    if (number[1] !== undefined || number[2] !== undefined) return new Flonum(Number(word));
    return Number.isSafeInteger(Number(word)) ? Number(word) + 0 : BigInt(word);
  }

  private peek(): string {
    this.at += (matchAt(SPACE, this.text, this.at) as string).length;
    if (this.at === this.text.length) throw new Unfinished();
    return this.text[this.at];
  }

  private expect(sign: string, expected: string): void {
    if (this.peek() !== sign) this.refuse(expected);
    this.at++;
  }

  private refuse(expected: string): never {
    const found = new Str(this.text.slice(this.at, this.at + 20));
    return fail('read', `json_read: expected ${expected} at character ${this.at + 1}`, found);
  }
}
