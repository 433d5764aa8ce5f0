// Between forms and the values that `quote` gives and `eval` takes.

import { LIMITS } from '../source/limits.ts';
import type { Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { listOf, Pair, Sym, type Value } from '../values/value.ts';
import { Alias, type Form, Identifier, ListForm, Literal, type Role, VectorForm } from './form.ts';

/** Where each quoted list was written, so that `eval` can step through it there. It changes no program's behaviour. */
const writtenAt = new WeakMap<Pair, Span>();
/** The data that `eval` was given to quote. The program must get those very objects back, not copies. */
const quotedData = new WeakMap<Form, Value>();

/** A macro may use one form many times over. It is converted once, and `made` remembers it. */
export function toDatum(form: Form, made?: Map<Form, Value>): Value {
  if (form instanceof Identifier) return form.symbol;
  if (form instanceof Literal) return form.value;
  const original = quotedData.get(form) ?? made?.get(form);
  if (original !== undefined) return original;
  const known = made ?? new Map<Form, Value>();
  const items = form.items.map((item) => toDatum(item, known));
  const datum =
    form instanceof VectorForm ? items : listOf(items, form.tail === undefined ? null : toDatum(form.tail, known));
  if (datum instanceof Pair && !form.span.source.isLibrary) writtenAt.set(datum, form.span);
  known.set(form, datum);
  return datum;
}

/** A part that was not written as a quoted list takes the span of what holds it. Quoted data may be cyclic. */
export function toForm(value: Value, place: Span, role: Role = 'auto'): Form {
  const convert = (datum: Value, depth: number, outer: Span): Form => {
    const span = (datum instanceof Pair && writtenAt.get(datum)) || outer;
    if (depth > LIMITS.nesting) throw new SourceError(`code is nested more than ${LIMITS.nesting} deep`, span);
    if (datum instanceof Sym || datum instanceof Alias) return new Identifier(datum, span, role);
    if (Array.isArray(datum)) {
      const items = datum.map((item) => convert(item, depth + 1, span));
      const vector = new VectorForm(items, span, role);
      quotedData.set(vector, datum);
      return vector;
    }
    if (datum !== null && !(datum instanceof Pair)) return new Literal(datum, span, role);
    const quoted = operandOfQuote(datum);
    if (quoted !== undefined && sharesParts(quoted)) return new Literal(quoted, span, role);
    const items: Form[] = [];
    const seen = new Set<Pair>();
    let rest: Value = datum;
    for (; rest instanceof Pair; rest = rest.cdr) {
      if (seen.has(rest)) throw new SourceError('code is a circular list', span);
      seen.add(rest);
      items.push(convert(rest.car, depth + 1, span));
    }
    if (quoted !== undefined) quotedData.set(items[1], quoted);
    return new ListForm(items, span, role, rest === null ? undefined : convert(rest, depth + 1, span));
  };
  return convert(value, 0, place);
}

function operandOfQuote(form: Pair | null): Value | undefined {
  return form?.car === Sym.of('quote') && form.cdr instanceof Pair && form.cdr.cdr === null ? form.cdr.car : undefined;
}

/** Forms are trees, and cannot hold such a datum. */
function sharesParts(datum: Value): boolean {
  const seen = new Set<object>();
  const pending: Value[] = [datum];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (!(item instanceof Pair || Array.isArray(item))) continue;
    if (seen.has(item)) return true;
    seen.add(item);
    if (item instanceof Pair) pending.push(item.car, item.cdr);
    else for (const part of item) pending.push(part);
  }
  return false;
}
