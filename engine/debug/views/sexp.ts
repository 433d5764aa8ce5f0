// Prints forms as indented s-expressions, and keeps track of where one of them lands.

import { toDatum } from '../../compiler/datum.ts';
import { type Form, Identifier, ListForm, Literal } from '../../compiler/form.ts';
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
/** In a pane, an operator no longer than this keeps its first operand beside it, whatever that holds. */
const SHORT_OPERATOR = 3;

export interface PrintStyle {
  readonly width: number;
  /**
   * For a narrow pane: it breaks lines early, and its indentation always tells the true depth. With `elides`, a form
   * that starts too far right is cut to its operator, unless it is one of `kept`.
   */
  readonly narrow?: { readonly elides: boolean; readonly kept: ReadonlySet<Form> };
}

export class Printer {
  readonly lines = [''];
  lit: SexpView['lit'];
  /** The rows in which a form was cut short. */
  readonly elided = new Set<number>();
  private readonly width: number;
  private readonly narrow: PrintStyle['narrow'];

  constructor(
    { width, narrow }: PrintStyle,
    private readonly wanted?: Form,
  ) {
    this.width = width;
    this.narrow = narrow;
  }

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
    const deepest = this.narrow ? indent : Math.max(this.width - LEAST_ROOM, this.width >> 1);
    this.lines.push(' '.repeat(Math.min(indent, deepest)));
  }

  private print(form: Form, isFlat: boolean = false): void {
    const [row, column] = [this.lines.length - 1, this.column];
    const prefix = prefixOf(form);
    if (form instanceof Identifier || form instanceof Literal) this.put(atomText(form));
    else if (prefix !== undefined) {
      this.put(prefix);
      this.print(form.items[1], isFlat);
    } else if (!isFlat && this.isTooDeep(form)) {
      this.elided.add(row);
      this.put(form.items[0] instanceof Identifier ? `(${atomText(form.items[0])} …)` : '(…)');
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

  private isTooDeep(form: Form): boolean {
    const room = this.width - this.column;
    return (
      this.narrow?.elides === true && room < LEAST_ROOM / 2 && !this.narrow.kept.has(form) && roomAfter(form, room) < 0
    );
  }

  /** Whether the operands are lined up after the operator. */
  private hangs(head: string, operands: readonly Form[], start: number): boolean {
    if (this.narrow === undefined) return head.length <= LONGEST_HANGING && start + head.length < this.width / 2;
    const room = this.width - start - head.length - 2;
    const isShort = head === 'if' || (head.length <= SHORT_OPERATOR && room >= LEAST_ROOM);
    return isShort || operands.every((operand) => roomAfter(operand, room - 1) >= 0);
  }

  private items(items: readonly Form[], isFlat: boolean, start: number): void {
    const head = items[0] instanceof Identifier ? items[0].symbol.name : undefined;
    const isNamedLet = head === 'let' && items[1] instanceof Identifier;
    const bodyAfter =
      head !== undefined && Object.hasOwn(BODY_AFTER, head) ? BODY_AFTER[head] + Number(isNamedLet) : undefined;
    const hangs = !isFlat && head !== undefined && this.hangs(head, items.slice(1), start);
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

export const isAtom = (form: Form): form is Identifier | Literal =>
  form instanceof Identifier || form instanceof Literal;
const isShorthand = (form: Form): form is Identifier => form instanceof Identifier && form.symbol.name.startsWith('‹');
const atomText = (form: Form): string =>
  isShorthand(form) ? form.symbol.name : write(toDatum(form), { mode: 'write' });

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
  const printer = new Printer({ width });
  for (const form of forms) printer.topLevel(form);
  return forms.length === 0 ? '' : `${printer.lines.join('\n')}\n`;
}
