// Writes JSON. An object is an association list with symbol keys, an array is a vector, and null is the symbol `null`.

import { expectList, fail } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Flonum, Pair, Sym, type Value } from '../../values/value.ts';
import { bracketed, type Layout, write } from '../../values/write.ts';

const PRECISION = 10;

function quote(text: string): string {
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[\u007f-\uffff]/g, escaped);
}

/** As C's `%.10G`. */
function floatText(x: number): string {
  const [mantissa, exponent] = x.toExponential(PRECISION - 1).split('e');
  if (Number(exponent) >= -4 && Number(exponent) < PRECISION) return String(Number(x.toPrecision(PRECISION)));
  return `${Number(mantissa)}E${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

function* objectLayout(entries: Value): Layout {
  yield '{';
  for (const [index, entry] of expectList(entries).entries()) {
    if (!(entry instanceof Pair && entry.car instanceof Sym)) {
      fail('type', 'json_write: a list must hold pairs with symbol keys; an array is a vector', entry);
    }
    yield* [`${index > 0 ? ',' : ''}${quote(entry.car.name)}:`, entry.cdr];
  }
  yield '}';
}

function notation(value: Value): string | Layout {
  if (typeof value === 'boolean' || typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (value instanceof Flonum && Number.isFinite(value.value)) return floatText(value.value);
  if (value instanceof Str) return quote(value.text);
  if (value === Sym.of('null')) return 'null';
  if (value === null) return '{}';
  if (value instanceof Pair) return objectLayout(value);
  if (Array.isArray(value)) return bracketed('[', value, ',', ']');
  return fail('type', 'json_write: this value has no JSON form', value);
}

export function writeJson(value: Value): string {
  return write(value, { mode: 'simple', custom: notation });
}
