// The rows of `origin`: what happened to the value, at the user's code.

import { type Code, isConstantOperand, isInScope, Op } from '../../compiler/code.ts';
import { positionOf } from '../../compiler/debug-info.ts';
import { Primitive } from '../../machine/primitive.ts';
import { Closure } from '../../machine/procedures.ts';
import { TemplateSpan } from '../../source/source.ts';
import type { Value } from '../../values/value.ts';
import type { Page, Row } from '../questions/page.ts';
import { variablesShown } from '../questions/shown.ts';
import type { Run } from '../run.ts';
import { FrameMark, StackMark } from '../watching/frames.ts';
import { isCall, type Pass, type Seen, visit } from './events.ts';
import { labelAt, nameAt, sourceText } from './names.ts';
import { userCall } from './searches.ts';

const VALUE_WIDTH = 40;

/** An object may be a procedure too, but it holds something. */
const isFunction = (value: Value): boolean =>
  value instanceof Primitive || (value instanceof Closure && value.code.isLibrary);

export class Story {
  private readonly present: Row;
  /** The oldest of the rows that have been left out since the last one. */
  private repeated: Parameters<Page['putAt']>[0] | undefined = undefined;

  constructor(
    private readonly run: Run,
    private readonly page: Page,
  ) {
    this.present = page.here('');
  }

  get length(): number {
    return this.page.rows.length;
  }

  show(code: Code | undefined, value: Value): string {
    const { machine } = this.run;
    const language =
      code === undefined || code.isLibrary ? machine.languages[0] : machine.language(code.span.source.language);
    return language.show(value, VALUE_WIDTH);
  }

  /** A row at an instruction of the user's: before it, or at the first place after it where `isDone`. */
  async tell(pass: Pass, textOf: (seen: Seen) => string, isDone: boolean = false): Promise<void> {
    const { machine } = this.run;
    const { tick, pc, after } = pass.at;
    const row = await visit(pass, (seen) => {
      const { code, depth, instruction } = seen;
      const stop = after || isDone ? settledAfter(code, pc) : pc;
      const { span } = pc === 0 ? code.instructions[stop] : instruction;
      return {
        moment: { tick, depth, pc: positionOf(code, stop) },
        span,
        threadId: machine.thread.id,
        text: textOf(seen),
      };
    });
    // A recursion hands the value on in the same words each time.
    const isRepeated = this.page.rows
      .slice(-2)
      .some(({ span, text }) => span?.start === row.span.start && text === row.text);
    this.repeated = isRepeated ? row : undefined;
    if (!isRepeated) this.page.putAt(row);
  }

  /** A variable that is bound together with others, as a loop's are, may not exist yet just afterwards. */
  tellBinding(pass: Pass, name: string, textOf: (seen: Seen) => string): Promise<void> {
    const { code, pc } = pass.at;
    const exists = isInScope(name, code.instructions[settledAfter(code, pc)]);
    return this.tell(pass, (seen) => (exists ? `${name} = ${textOf(seen)}` : `${textOf(seen)}, for ${name}`), true);
  }

  /** The last row, at a call: what `verb` it, and from which operands. One in the library is told at the user's call. */
  async tellCall(pass: Pass, value: string, verb: string): Promise<void> {
    const { run } = this;
    const call = pass.at.code.isLibrary ? await this.userCallFor(pass) : pass;
    if (call === undefined) return this.close(`${value}, ${verb} the library`);
    let operands: { readonly label?: string; readonly text: string }[] = [];
    await this.tell(call, ({ code, instruction, read }) => {
      operands = (isCall(instruction) ? [...new Set(instruction.args)] : [])
        .filter((operand) => !isConstantOperand(operand) && !isFunction(read(operand)))
        .filter((operand) => !(read(operand) instanceof Closure) || nameAt(code, instruction, operand) !== undefined)
        .map((operand) => ({ label: labelAt(code, call.at.pc, operand), text: this.show(code, read(operand)) }))
        .filter(({ label }) => label !== undefined || instruction.visible);
      return `${value}, ${verb} ${sourceText(instruction.span)}`;
    });
    const row = this.page.rows[this.length - 1];
    const labels = operands.map(({ label }) => label);
    let variables: string[] = [];
    if (
      row.span !== undefined &&
      !(row.span instanceof TemplateSpan) &&
      (operands.length === 0 || labels.some((label) => !/^[^\s()[\].]+$/.test(label ?? '')))
    ) {
      await run.execution.seek(row.moment);
      variables = variablesShown(run, sourceText(row.span))
        .map(({ text }) => text)
        .filter((text) => !labels.some((label) => text.startsWith(`${label} = `)));
    }
    const unnamed = (text: string): string[] => (variables.length === 0 ? [text] : []);
    const named = [
      ...operands.flatMap(({ label, text }) => (label === undefined ? unnamed(text) : `${label} = ${text}`)),
      ...variables,
    ];
    if (named.length > 0) row.text += `, from ${named.join(', ')}`;
  }

  /** A last row with no place of its own. */
  close(text: string): void {
    this.page.put({ ...(this.page.rows.at(-1) ?? this.present), text });
  }

  /** The last row of a trail that is too long, as far back as it has come. */
  breakOff(value: string): void {
    const text = `${value} goes back further; pick this row, and ask again there`;
    if (this.repeated === undefined) this.close(text);
    else this.page.putAt({ ...this.repeated, text });
  }

  private async userCallFor(pass: Pass): Promise<Pass | undefined> {
    const { execution } = this.run;
    const frame = await visit(
      pass,
      ({ depth, code }) => new FrameMark(StackMark.running(execution, pass), depth, code),
    );
    return userCall(execution, frame, pass);
  }
}

const BOOKKEEPING = new Set([Op.NewCell, Op.SetCell, Op.Result]);

/** Where the variable that an instruction has written can be seen, if that is before anything else happens. */
function settledAfter({ instructions }: Code, pc: number): number {
  let next = pc + 1;
  while (BOOKKEEPING.has(instructions[next].op) && instructions[pc].op !== Op.SetCell) next++;
  return instructions[next].op === Op.Tick ? Math.max(next - 1, 1) : next;
}
