// Prints forms as indented s-expressions, and keeps track of where one of them lands.

import { toDatum } from '../../compiler/datum.ts';
import { type Form, Identifier, ListForm, Literal } from '../../compiler/form.ts';
import type { Span } from '../../source/source.ts';
import { write } from '../../values/write.ts';
import type { SexpView } from '../protocol/index.ts';

/** How many operands stay on the first line of a form whose others are a body. */
// biome-ignore format: a table
const BODY_AFTER: Readonly<Record<string, number>> = {
  begin: 0, cond: 0, 'case-lambda': 0, 'dynamic-wind': 0, 'call-with-current-continuation': 0, 'call-with-values': 0,
  lambda: 1, define: 1, 'define-syntax': 1, 'define-library': 1, 'define-record-type': 1, 'syntax-rules': 1, 'set!': 1,
  let: 1, 'let*': 1, letrec: 1, 'letrec*': 1, 'let-values': 1, 'let*-values': 1, parameterize: 1,
  when: 1, unless: 1, case: 1, guard: 1, protect: 1, do: 2,
};
const PREFIXES: Readonly<Record<string, string>> = {
  quote: "'",
  quasiquote: '`',
  unquote: ',',
  'unquote-splicing': ',@',
};
/** Operands are lined up after an operator no longer than this. */
const LONGEST_HANGING = 12;
/** Deep code keeps this much room, however far it should be indented. */
const LEAST_ROOM = 24;
const USUAL_CONTEXT = 3;

class Printer {
  readonly lines = [''];
  lit: SexpView['lit'];

  constructor(
    private readonly width: number,
    private readonly wanted: Form | undefined,
  ) {}

  topLevel(form: Form): void {
    if (this.column > 0) this.lines.push('');
    this.print(form);
  }

  private get column(): number {
    return this.lines[this.lines.length - 1].length;
  }

  private put(text: string): void {
    this.lines[this.lines.length - 1] += text;
  }

  private newLine(indent: number): void {
    this.lines.push(' '.repeat(Math.min(indent, Math.max(this.width - LEAST_ROOM, this.width >> 1))));
  }

  private print(form: Form, isFlat: boolean = false): void {
    const [row, column] = [this.lines.length - 1, this.column];
    const prefix = prefixOf(form);
    if (form instanceof Identifier || form instanceof Literal) this.put(atomText(form));
    else if (prefix !== undefined) {
      this.put(prefix);
      this.print(form.items[1], isFlat);
    } else {
      this.put(form instanceof ListForm ? '(' : '#(');
      const tail = form instanceof ListForm ? form.tail : undefined;
      this.items(form.items, isFlat || roomAfter(form, this.width - column) >= 0, column);
      if (tail !== undefined) {
        this.put(' . ');
        this.print(tail, true);
      }
      this.put(')');
    }
    if (form === this.wanted) this.lit ??= { row, column, endRow: this.lines.length - 1, endColumn: this.column };
  }

  private items(items: readonly Form[], isFlat: boolean, start: number): void {
    const head = items[0] instanceof Identifier ? items[0].symbol.name : undefined;
    const isNamedLet = head === 'let' && items[1] instanceof Identifier;
    const bodyAfter =
      head !== undefined && Object.hasOwn(BODY_AFTER, head) ? BODY_AFTER[head] + Number(isNamedLet) : undefined;
    const hangs = head !== undefined && head.length <= LONGEST_HANGING && start + head.length < this.width / 2;
    const onFirstLine = bodyAfter ?? (hangs ? 1 : 0);
    const indent = start + (head === undefined ? 1 : bodyAfter === undefined && hangs ? head.length + 2 : 2);
    items.forEach((item, index) => {
      const fills = bodyAfter === undefined && head !== 'if' && isAtom(item) && index > 0 && isAtom(items[index - 1]);
      const stays = isFlat || index <= onFirstLine || (fills && roomAfter(item, this.width - this.column - 1) >= 0);
      if (!stays) this.newLine(indent);
      else if (index > 0) this.put(' ');
      this.print(item, isFlat);
    });
  }
}

const isAtom = (form: Form): form is Identifier | Literal => form instanceof Identifier || form instanceof Literal;
const atomText = (form: Form): string => write(toDatum(form), { mode: 'write' });

function prefixOf(form: Form): string | undefined {
  if (!(form instanceof ListForm) || form.items.length !== 2 || form.tail || !(form.items[0] instanceof Identifier))
    return undefined;
  const { name } = form.items[0].symbol;
  return Object.hasOwn(PREFIXES, name) ? PREFIXES[name] : undefined;
}

/** What is left of the room once the form is on one line; it stops counting below zero. */
function roomAfter(form: Form, room: number): number {
  if (isAtom(form)) return room - atomText(form).length;
  if (prefixOf(form) !== undefined) return roomAfter(form.items[1], room - 1);
  let left = room - 1;
  for (const item of form.items) {
    if (left < 0) break;
    left = roomAfter(item, left) - 1;
  }
  return form instanceof ListForm && form.tail !== undefined ? roomAfter(form.tail, left - 3) : left;
}

export function printForms(forms: readonly Form[], width: number): string {
  const printer = new Printer(width, undefined);
  for (const form of forms) printer.topLevel(form);
  return forms.length === 0 ? '' : `${printer.lines.join('\n')}\n`;
}

export interface SexpOptions {
  readonly width: number;
  /** How many top-level forms to show on either side. */
  readonly context?: number;
  expand?(form: Form): Form[];
}

export function sexpView(
  forms: readonly Form[],
  span: Span,
  { width, context = USUAL_CONTEXT, expand }: SexpOptions,
): SexpView {
  const containing = forms.findLastIndex((form) => form.span.start <= span.start && span.start < form.span.end);
  const following = containing < 0 ? forms.findIndex((form) => form.span.start >= span.start) : containing;
  const middle = following < 0 ? forms.length - 1 : following;
  const nearby = forms.slice(Math.max(0, middle - context), middle + context + 1);
  const shown = expand === undefined ? nearby : nearby.flatMap(expand);
  const printer = new Printer(width, bestMatch(shown, span));
  for (const form of shown) printer.topLevel(form);
  return { lines: printer.lines, lit: printer.lit };
}

/** The outermost of the forms with the smallest span around this one. A bare position means what starts there. */
function bestMatch(roots: readonly Form[], span: Span): Form | undefined {
  let best: Form | undefined;
  let bestCost = Infinity;
  const pending = roots.toReversed();
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    const { start, end, source } = form.span;
    const fits = source.name === span.source.name && start <= span.start && span.end <= end;
    const isStart = span.start === span.end && start === span.start;
    const cost = (isStart ? start - end : end - start) + (form.role === 'hidden' ? 0.5 : 0);
    if (fits && cost < bestCost) [best, bestCost] = [form, cost];
    if (!isAtom(form)) for (let index = form.items.length - 1; index >= 0; index--) pending.push(form.items[index]);
  }
  return best;
}
