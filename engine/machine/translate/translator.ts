// Turns register code into one JavaScript function: slots become locals, and calls become JavaScript calls.
// In its text `m` is the native stack, `self` the running closure and `room` what is left of JavaScript's stack.
// Where probes need it, `d` is the frame's depth.

import { type Code, NONE, Op } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Value } from '../../values/value.ts';
import { CallWriter } from './call-writer.ts';
import { type Fact, type Facts, factOfConstant } from './facts.ts';
import { assignAll, slotRange } from './javascript.ts';
import { layOut, type Step } from './layout.ts';
import { LEAF_TEMPORARIES } from './leaves.ts';
import { modularShortcut } from './modular.ts';
import { spending } from './running/fuel.ts';
import type { Writer } from './writer.ts';

/**
 * V8 makes its best code for a function that is entered again and again, and worse for one that it finds in a loop. So a
 * loop that has been resumed hands over to itself after so many rounds.
 */
const ROUNDS_PER_ENTRY = 2000;

export interface Text {
  readonly parameters: string[];
  /** What the array of slots is first filled from, where the function must make one. */
  readonly arrivals?: string;
  readonly body: string;
}

export class Translator {
  private readonly code: Code;
  private readonly calls: CallWriter;
  /** What holds on every jump so far to an instruction further on. */
  private readonly arriving = new Map<number, Facts>();
  private shortcutEnd = NONE;
  private resumesLoop = false;

  constructor(
    private readonly out: Writer,
    private readonly mostInstructions: number,
  ) {
    this.code = out.code;
    this.calls = new CallWriter(out);
  }

  entry(): Text {
    const { required, hasRest, isLibrary } = this.code;
    const count = required + (hasRest ? 1 : 0);
    const parameters = ['self', 'room', ...slotRange(0, count)];
    const body = this.out.tapsAfter(0) + this.body(1);
    const { repeatsItself, needsRoom } = this.calls;
    const unless = (...checks: (string | false)[]): string => {
      const test = checks.filter((check) => check !== false).join(' || ');
      return test && `if (${test}) return save(${['self', 0, ...slotRange(0, count)]});\n`;
    };
    const lacksRoom = needsRoom && 'room < 0';
    const whole = repeatsItself
      ? `${unless(lacksRoom)}again: for (;;) {${unless(this.spending)}${body}}`
      : unless(lacksRoom, !isLibrary && this.spending) + body;
    return { parameters, arrivals: `[${slotRange(0, count)}]`, body: whole };
  }

  resumer(): Text {
    const { out } = this;
    const { op, to } = this.code.instructions[out.resumedAt];
    this.resumesLoop = op === Op.Tick;
    const start = op === Op.Tick ? out.resumedAt : out.resumedAt + 1;
    const loads = out.liveBefore(start).map((slot) => `s${slot} = ${slot === to ? 'value' : `slots[${slot}]`};`);
    const taps = op === Op.Tick ? '' : out.tapsAfter(out.resumedAt);
    const arrival = to !== NONE && (taps !== '' || out.holdsArray) ? `s${to} = value;` : '';
    const body = loads.join('') + arrival + taps + this.body(start);
    return { parameters: ['self', 'room', 'slots', 'value'], arrivals: 'slots', body };
  }

  piece(pc: number): Text {
    return { parameters: ['self', 'room', ...this.handedOn(pc)], body: this.body(pc) };
  }

  build({ parameters, arrivals, body }: Text): unknown {
    const { machine, references, holdsArray } = this.out;
    const { slotCount, keepsCaller } = this.code;
    const locals = ['r', ...LEAF_TEMPORARIES.filter((name) => body.includes(name))];
    if (!holdsArray) locals.push(...slotRange(0, slotCount).filter((slot) => !parameters.includes(slot)));
    else if (arrivals !== undefined) locals.push(`held = ${references.to(widened)}(${arrivals}, ${slotCount})`);
    if (this.resumesLoop) locals.push('rounds = 0');
    if (machine.probes.countsDepth) locals.push(`d = (m.depth + ${Number(keepsCaller)}) >> 1`);
    const text = holdsArray ? body.replace(/\bs(\d+)\b/g, 'held[$1]') : body;
    return references.build(machine.stack, parameters, `var ${locals};\n${text}`, machine.stack.helpers);
  }

  private body(startPc: number): string {
    const { out } = this;
    const { steps, suffix } = layOut(this.code, startPc, this.mostInstructions);
    let fallsThrough = true;
    const lines = steps.map(({ pc, jump, prefix }, index) => {
      const { op, target } = this.code.instructions[pc];
      const arriving = this.arriving.get(pc);
      out.facts = fallsThrough || arriving === undefined ? out.facts.meet(arriving) : arriving;
      fallsThrough = op !== Op.Jump && op !== Op.Repeat && op !== Op.Return;
      const leave = (): string => (op === Op.Repeat ? this.rejoin(target) : this.goOn(target));
      const opening = prefix + this.shortcut(steps, index) + out.tapsBefore(pc);
      const text = opening + this.instruction(pc, () => jump ?? leave()) + out.tapsAfter(pc);
      return pc === this.shortcutEnd ? `${text} }` : text;
    });
    return lines.join('\n') + (fallsThrough ? this.goOn(steps[steps.length - 1].pc + 1) : '') + suffix;
  }

  /** Opens a block, if the instructions from here on can be done at once. */
  private shortcut(steps: readonly Step[], index: number): string {
    const { out } = this;
    const { pc } = steps[index];
    if (this.code.instructions[pc].op !== Op.CallGlobal || !out.machine.translations.hasMissed(this.code, pc))
      return '';
    let last = index;
    while (steps[last + 1]?.prefix === '') last++;
    const found = modularShortcut(out, pc, steps[last].pc);
    if (found === undefined) return '';
    this.shortcutEnd = found.last;
    return `if (${found.test}) s${this.code.instructions[found.last].to} = r; else { `;
  }

  private instruction(pc: number, jump: () => string): string {
    const { out } = this;
    const instruction = this.code.instructions[pc];
    const { op, target } = instruction;
    if (op === Op.Call || op === Op.CallGlobal) return this.calls.call(pc);
    const to = `s${instruction.to}`;
    const from = instruction.from === NONE ? '' : out.operand(instruction.from);
    const args = instruction.args.map((operand) => out.operand(operand));
    const constant = (): string => out.reference(this.code.constants[target]);
    const assign = (value: string, fact?: Fact): string => {
      out.facts.assign(to, fact);
      return `${to} = ${value};`;
    };
    switch (op) {
      case Op.Tick:
        return this.loopHead(pc);
      case Op.Move:
        return assign(from, out.argument(instruction.from).fact);
      case Op.GetGlobal: {
        const value = out.constantValue(this.code.constants[target] as Global);
        if (value !== undefined) return assign(out.reference(value), factOfConstant(value));
        return `if ((r = ${constant()}.value) === undefined) ${out.handOver(pc)} ${assign('r')}`;
      }
      case Op.IsBound:
        return assign(`${out.reference(out.machine.libraries)}.valueOf(${constant()}) !== undefined`);
      case Op.SetGlobal:
        return `if (!${constant()}.defined) ${out.handOver(pc)} ${constant()}.value = ${from};`;
      case Op.Define:
        return out.handOver(pc);
      case Op.NewCell:
        return assign(`new Cell(${args[0] ?? 'undefined'})`);
      case Op.GetCell:
        if (target === NONE) return assign(`${from}.value`);
        return `if ((r = ${from}.value) === undefined) ${out.handOver(pc)} ${assign('r')}`;
      case Op.SetCell:
        return `${from}.value = ${args[0]};`;
      case Op.MakeClosure: {
        const others = args.length > 3 ? [`[${args.slice(3)}]`] : [];
        return assign(`new Closure(${[constant(), ...args.slice(0, 3), ...others]})`);
      }
      case Op.Jump:
        this.arriving.set(target, out.facts.copy().meet(this.arriving.get(target)));
        return jump();
      case Op.JumpIfFalse:
      case Op.JumpIfTrue: {
        const jumpsIf = op === Op.JumpIfTrue;
        this.arriving.set(target, out.facts.given(from, jumpsIf).meet(this.arriving.get(target)));
        out.facts = out.facts.given(from, !jumpsIf);
        return `if (${from} ${jumpsIf ? '!==' : '==='} false) ${jump()}`;
      }
      case Op.Repeat:
        return assignAll(instruction.to, args) + this.countRound(target) + jump();
      case Op.Return:
        return `return ${from};`;
      default:
        return '';
    }
  }

  private countRound(head: number): string {
    const { resumedAt } = this.out;
    if (!this.resumesLoop) return '';
    const count = 'rounds = rounds + 1 | 0';
    return head === resumedAt ? `if ((${count}) > ${ROUNDS_PER_ENTRY}) { ${this.rejoin(head)} }` : `${count};`;
  }

  private loopHead(pc: number): string {
    const { out } = this;
    const { instructions } = this.code;
    const end = instructions.findLastIndex(({ op, target }) => op === Op.Repeat && target === pc);
    // An inner loop may go on past the last jump back to this one, and then jump back to its own head.
    let last = end;
    for (let at = end + 1; at < instructions.length && end >= 0; at++) {
      const { op, target } = instructions[at];
      if (op === Op.Repeat && target > pc && target <= last) last = at;
    }
    for (const { op, to, args } of instructions.slice(pc, last + 1)) {
      const count = op === Op.Repeat ? args.length : to === NONE ? 0 : 1;
      for (const slot of slotRange(to, to + count)) out.facts.assign(slot, undefined);
    }
    return `if (${this.spending}) return save(${out.before(pc)});`;
  }

  private get spending(): string {
    return spending(this.code.isLibrary, this.out.machine.stack.refuels);
  }

  /** Goes back to a loop that began before this function's start. Its own resumer starts at the loop's head. */
  private rejoin(head: number): string {
    const { out } = this;
    const isReady = `typeof (r = ${out.reference(this.code)}.resumers[${head}]) === 'function' && room >= 0`;
    const call = `r(self, ${this.calls.tailRoom}, ${out.slotsBefore(head)})`;
    return `${out.descend(0)} return ${isReady} ? ${call} : save(${out.before(head)});`;
  }

  /** Goes on in the piece that starts at this instruction, which is translated when it is first reached. */
  private goOn(pc: number): string {
    const { out, calls } = this;
    const piece = out.reference(out.machine.translations.pieceAt(this.code, pc));
    const call = `(${piece}.run ?? ${piece}.translate())(${['self', calls.room, ...this.handedOn(pc)]})`;
    calls.needsRoom = true;
    return `{ ${out.descend(0)} return room >= 0 ? ${call} : save(${out.before(pc)}); }`;
  }

  private handedOn(pc: number): string[] {
    return this.out.holdsArray ? ['held'] : this.out.liveBefore(pc).map((slot) => `s${slot}`);
  }
}

/** A copy, since a continuation may share the frame. */
function widened(slots: readonly (Value | undefined)[], count: number): (Value | undefined)[] {
  const copy = new Array(count).fill(undefined);
  for (let slot = 0; slot < slots.length; slot++) copy[slot] = slots[slot];
  return copy;
}
