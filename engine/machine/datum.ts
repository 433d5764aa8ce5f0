// Between forms and the values that `quote` gives and `eval` takes.

import { LIMITS } from '../source/limits.ts';
import type { Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { listOf, Pair, Sym, type Value } from '../values/value.ts';
import { Alias, type Form, Identifier, ListForm, Literal, type Role, VectorForm } from './form.ts';

/** Where each quoted list was written, so that `eval` can step through it there. It changes no program's behaviour. */
const writtenAt = new WeakMap<Pair, Span>();

export function toDatum(form: Form): Value {
  if (form instanceof Identifier) return form.symbol;
  if (form instanceof Literal) return form.value;
  const items = form.items.map(toDatum);
  if (form instanceof VectorForm) return items;
  const list = listOf(items, form.tail === undefined ? null : toDatum(form.tail));
  if (list instanceof Pair && !form.span.source.isLibrary) writtenAt.set(list, form.span);
  return list;
}

/** A part that was not written as a quoted list takes the span of what holds it. Quoted data may be cyclic. */
export function toForm(value: Value, place: Span, role: Role = 'auto'): Form {
  const convert = (datum: Value, depth: number, outer: Span): Form => {
    const span = (datum instanceof Pair && writtenAt.get(datum)) || outer;
    if (depth > LIMITS.nesting) throw new SourceError(`code is nested more than ${LIMITS.nesting} deep`, span);
    if (datum instanceof Sym || datum instanceof Alias) return new Identifier(datum, span, role);
    if (Array.isArray(datum)) {
      return new VectorForm(
        datum.map((item) => convert(item, depth + 1, span)),
        span,
        role,
      );
    }
    if (datum !== null && !(datum instanceof Pair)) return new Literal(datum, span, role);
    const quoted = quotedCycle(datum);
    if (quoted !== undefined) return new Literal(quoted, span, role);
    const items: Form[] = [];
    const seen = new Set<Pair>();
    let rest: Value = datum;
    for (; rest instanceof Pair; rest = rest.cdr) {
      if (seen.has(rest)) throw new SourceError('code is a circular list', span);
      seen.add(rest);
      items.push(convert(rest.car, depth + 1, span));
    }
    return new ListForm(items, span, role, rest === null ? undefined : convert(rest, depth + 1, span));
  };
  return convert(value, 0, place);
}

/** The datum of `(quote datum)`, if its parts are shared: forms are trees and could not hold it. */
function quotedCycle(form: Pair | null): Value | undefined {
  if (form?.car !== Sym.of('quote') || !(form.cdr instanceof Pair) || form.cdr.cdr !== null) return undefined;
  const seen = new Set<object>();
  const pending: Value[] = [form.cdr.car];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (!(item instanceof Pair || Array.isArray(item))) continue;
    if (seen.has(item)) return form.cdr.car;
    seen.add(item);
    if (item instanceof Pair) pending.push(item.car, item.cdr);
    else for (const part of item) pending.push(part);
  }
  return undefined;
}
