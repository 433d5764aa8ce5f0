// Mutable strings with constant-time indexing by code point. A string is held as JavaScript text for as long as
// possible, which makes appending cheap; it gains an array of code points once it is changed, or is indexed while
// holding characters beyond U+FFFF.

const SURROGATE = /[\ud800-\udfff]/;
const CHUNK = 8192;
/** Up to here V8 copies what is joined, and beyond it makes a tree. */
const SHORT = 12;

/** V8 compiles only the first of these inline. */
export const characterOf = (code: number): string =>
  code <= 0xffff ? String.fromCharCode(code) : String.fromCodePoint(code);

export class Str {
  private points: Uint32Array | undefined = undefined;
  /** The length in code points, or -1 until someone asks. */
  private count = -1;

  constructor(
    private cached: string | undefined,
    readonly immutable: boolean = false,
  ) {}

  get text(): string {
    this.cached ??= textOf(this.points as Uint32Array);
    return this.cached;
  }

  get length(): number {
    if (this.count < 0) this.measure();
    return this.count;
  }

  /** The caller checks the index against `length`. */
  codeAt(index: number): number {
    if (this.count < 0) this.measure();
    return this.points === undefined ? (this.cached as string).charCodeAt(index) : this.points[index];
  }

  setCodeAt(index: number, code: number): void {
    if (this.count < 0) this.measure();
    this.points ??= pointsOf(this.text);
    this.points[index] = code;
    this.cached = undefined;
  }

  /** One that is being changed is compared where it is, since making its text takes longer. */
  equals(other: Str): boolean {
    if (this.cached !== undefined && other.cached !== undefined) return this.cached === other.cached;
    if (this.length !== other.length) return false;
    for (let index = 0; index < this.count; index++) if (this.codeAt(index) !== other.codeAt(index)) return false;
    return true;
  }

  slice(start: number, end: number): string {
    if (this.count < 0) this.measure();
    return this.points === undefined ? this.text.slice(start, end) : textOf(this.points, start, end);
  }

  /** The first `count` code points and perhaps as many again, at a cost that does not follow the whole length. */
  head(count: number): string {
    return this.cached?.slice(0, 2 * count) ?? textOf((this.points as Uint32Array).subarray(0, count));
  }

  private measure(): void {
    if (SURROGATE.test(this.text)) this.points = pointsOf(this.text);
    this.count = this.points?.length ?? this.text.length;
  }
}

function pointsOf(text: string): Uint32Array {
  const points = new Uint32Array(text.length);
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) as number;
    points[count++] = code;
    if (code > 0xffff) at++;
  }
  return count === points.length ? points : points.slice(0, count);
}

function textOf(points: Uint32Array, start = 0, end = points.length): string {
  let text = '';
  const last = Math.min(end, points.length);
  if (last - start <= SHORT) {
    for (let at = start; at < last; at++) text += characterOf(points[at]);
    return text;
  }
  // Spreading a typed array is several times slower.
  for (let at = start; at < last; at += CHUNK) {
    text += Reflect.apply(String.fromCodePoint, undefined, points.subarray(at, Math.min(last, at + CHUNK)));
  }
  return text;
}
