// Turns register code into one JavaScript function: slots become locals, and calls become JavaScript calls.
// In its text `m` is the native stack, `self` the running closure and `room` what is left of JavaScript's stack.
// Where probes need it, `d` is the frame's depth.

import { type Code, type Entry, NONE, Op, type Resumer } from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Machine } from '../machine.ts';
import { CallWriter } from './call-writer.ts';
import { type Fact, type Facts, factOfConstant } from './facts.ts';
import { assignAll, slotRange } from './javascript.ts';
import { layOut } from './layout.ts';
import { LEAF_TEMPORARIES } from './leaves.ts';
import { slotList, Writer } from './writer.ts';

export function translateEntry(code: Code, machine: Machine): Entry {
  return new Translator(new Writer(code, NONE, machine)).entry();
}

export function translateResumer(code: Code, pc: number, machine: Machine): Resumer {
  return new Translator(new Writer(code, pc, machine)).resumer();
}

class Translator {
  private readonly code: Code;
  private readonly calls: CallWriter;
  /** What holds on every jump so far to an instruction further on. */
  private readonly arriving = new Map<number, Facts>();

  constructor(private readonly out: Writer) {
    this.code = out.code;
    this.calls = new CallWriter(out);
  }

  entry(): Entry {
    const { required, hasRest, isLibrary } = this.code;
    const count = required + (hasRest ? 1 : 0);
    const parameters = ['self', 'room', ...slotRange(0, count)];
    const body = this.out.tapsAfter(0) + this.body(1);
    const { repeatsItself, needsRoom } = this.calls;
    const checks = [...(needsRoom ? ['room < 0'] : []), ...(!isLibrary || repeatsItself ? [this.spending] : [])];
    const start =
      checks.length === 0 ? '' : `if (${checks.join(' || ')}) return save(${['self', 0, ...slotRange(0, count)]});\n`;
    return this.build(parameters, count, repeatsItself ? `again: for (;;) {${start}${body}}` : start + body) as Entry;
  }

  resumer(): Resumer {
    const { resumedAt, liveness } = this.out;
    const { op, to } = this.code.instructions[resumedAt];
    const start = op === Op.Tick ? resumedAt : resumedAt + 1;
    const loads = liveness
      .beforeRunning(start)
      .map((slot) => `s${slot} = ${slot === to ? 'value' : `slots[${slot}]`};`);
    const taps = op === Op.Tick ? '' : this.out.tapsAfter(resumedAt);
    const arrival = taps && `s${to} = value; ${taps}`;
    return this.build(['self', 'room', 'slots', 'value'], 0, loads.join('') + arrival + this.body(start)) as Resumer;
  }

  private build(parameters: string[], firstLocal: number, body: string): unknown {
    const { machine, references } = this.out;
    const temporaries = LEAF_TEMPORARIES.filter((name) => body.includes(name));
    const locals = ['r', ...temporaries, ...slotRange(firstLocal, this.code.slotCount)];
    if (machine.probes.countsDepth) locals.push(`d = (m.depth + ${Number(this.code.keepsCaller)}) >> 1`);
    return references.build(machine.stack, parameters, `var ${locals};\n${body}`, machine.stack.helpers);
  }

  private body(startPc: number): string {
    const { out } = this;
    const { steps, suffix } = layOut(this.code, startPc);
    let fallsThrough = true;
    const lines = steps.map(({ pc, jump, prefix }) => {
      const { op } = this.code.instructions[pc];
      const arriving = this.arriving.get(pc);
      out.facts = fallsThrough || arriving === undefined ? out.facts.meet(arriving) : arriving;
      fallsThrough = op !== Op.Jump && op !== Op.Repeat && op !== Op.Return;
      return prefix + out.tapsBefore(pc) + this.instruction(pc, jump ?? '') + out.tapsAfter(pc);
    });
    return lines.join('\n') + suffix;
  }

  private instruction(pc: number, jump: string): string {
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
        return jump;
      case Op.JumpIfFalse:
      case Op.JumpIfTrue: {
        const jumpsIf = op === Op.JumpIfTrue;
        this.arriving.set(target, out.facts.given(from, jumpsIf).meet(this.arriving.get(target)));
        out.facts = out.facts.given(from, !jumpsIf);
        return `if (${from} ${jumpsIf ? '!==' : '==='} false) ${jump}`;
      }
      case Op.Repeat:
        return assignAll(instruction.to, args) + (jump || this.rejoin(target));
      case Op.Return:
        return `return ${from};`;
      default:
        return '';
    }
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

  /** Counts a call or a round, and holds if the stack must unwind instead. */
  private get spending(): string {
    return this.code.isLibrary ? 'round(m)' : 'tick(m)';
  }

  /** Goes back to a loop that began before this function's start. Its own resumer holds the whole loop. */
  private rejoin(head: number): string {
    const { out } = this;
    const slots = slotList(out.liveness.beforeRunning(head));
    const isReady = `typeof (r = ${out.reference(this.code)}.resumers[${head}]) === 'function' && room >= 0`;
    return `${out.descend(0)} return ${isReady} ? r(self, ${this.calls.room}, [${slots}]) : save(${out.before(head)});`;
  }
}
