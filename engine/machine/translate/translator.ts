// Turns register code into one JavaScript function: slots become locals, and calls become JavaScript calls.
// In its text `m` is the native stack and `self` the running closure. Where probes need it, `d` is the frame's depth.

import {
  type Code,
  type Entry,
  type Instruction,
  isConstantOperand,
  NONE,
  Op,
  operandIndex,
  type Resumer,
  SELF,
} from '../../compiler/code.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Value } from '../../values/value.ts';
import { dropsCaller } from '../apply.ts';
import type { Machine } from '../machine.ts';
import { Primitive } from '../primitive.ts';
import type { FittedTap, Taps } from '../probes/probes.ts';
import { CaseLambda, Closure } from '../procedures.ts';
import { assignAll, inlined, operandText, References, slotRange } from './javascript.ts';
import { layOut } from './layout.ts';
import { Liveness } from './liveness.ts';

export interface Globals {
  /** The global's value, if `code` may rely on it until its translation is withdrawn. */
  constantValue(global: Global, code: Code): Value | undefined;
}

/** A function with more slots than this takes a larger share of the slice, as it does of JavaScript's stack. */
const SLOTS_PER_CALL = 24;

export function translateEntry(code: Code, machine: Machine, globals: Globals): Entry {
  return new Translator(code, NONE, machine, globals).entry();
}

export function translateResumer(code: Code, pc: number, machine: Machine, globals: Globals): Resumer {
  return new Translator(code, pc, machine, globals).resumer();
}

class Translator {
  private readonly liveness: Liveness;
  private readonly references = new References();
  private readonly taps: Taps | undefined;
  private repeatsItself = false;

  /** `resumedAt` is the call after which, or the loop at which, the function starts, or NONE for the entry. */
  constructor(
    private readonly code: Code,
    private readonly resumedAt: number,
    private readonly machine: Machine,
    private readonly globals: Globals,
  ) {
    this.liveness = Liveness.of(code);
    this.taps = machine.probes.tapsIn(code);
  }

  entry(): Entry {
    const { required, hasRest, slotCount, isLibrary } = this.code;
    const count = required + (hasRest ? 1 : 0);
    const body = this.body(0);
    const share = Math.floor(slotCount / SLOTS_PER_CALL);
    const charge = isLibrary ? `m.libraryFuel -= ${share};` : `m.fuel -= ${share}; m.fuelEnd -= ${share};`;
    const parameters = ['self', ...slotRange(0, count)];
    const text = this.repeatsItself ? `again: for (;;) {${body}}` : body;
    // The charge follows the tick, so that the driver can always start the call.
    return this.build(parameters, count, share > 0 ? text.replace(/\n/, `${charge}\n`) : text) as Entry;
  }

  resumer(): Resumer {
    const { op, to } = this.code.instructions[this.resumedAt];
    const start = op === Op.Tick ? this.resumedAt : this.resumedAt + 1;
    const loads = this.liveness
      .beforeRunning(start)
      .map((slot) => `s${slot} = ${slot === to ? 'value' : `slots[${slot}]`};`);
    const taps = op === Op.Tick ? '' : this.tapsAfter(this.resumedAt);
    const arrival = taps && `s${to} = value; ${taps}`;
    return this.build(['self', 'slots', 'value'], 0, loads.join('') + arrival + this.body(start)) as Resumer;
  }

  private build(parameters: string[], firstLocal: number, body: string): unknown {
    const locals = ['r', ...slotRange(firstLocal, this.code.slotCount)];
    if (this.machine.probes.countsDepth) locals.push(`d = (m.depth + ${Number(this.code.keepsCaller)}) >> 1`);
    return this.references.build(this.machine.stack, parameters, `var ${locals};\n${body}`);
  }

  private body(startPc: number): string {
    const { steps, suffix } = layOut(this.code, startPc);
    const lines = steps.map(
      ({ pc, jump, prefix }) => prefix + this.tapsBefore(pc) + this.instruction(pc, jump ?? '') + this.tapsAfter(pc),
    );
    return lines.join('\n') + suffix;
  }

  private get depth(): string {
    return this.machine.probes.countsDepth ? 'd' : '0';
  }

  /** Tells the function that is called next how deep it is; see `NativeStack.depth`. */
  private descend(halves: number): string {
    return this.machine.probes.countsDepth ? `m.depth = 2 * d + ${halves};` : '';
  }

  private tapsBefore(pc: number): string {
    const taps = this.taps?.before[pc];
    return taps === undefined ? '' : this.tapCalls(taps, this.handOver(pc));
  }

  private tapsAfter(pc: number): string {
    const taps = this.taps?.after[pc];
    if (taps === undefined) return '';
    return this.tapCalls(taps, `return m.save(${this.frame(pc + 1, this.liveness.beforeRunning(pc + 1))});`);
  }

  /** Every tap runs, also after one has asked for the observer. */
  private tapCalls(taps: readonly FittedTap[], leave: string): string {
    const calls = taps.map(({ fitting, operands, see }) => {
      const args = [this.depth, ...operands.map((operand) => this.operand(operand))];
      return `(${this.reference(fitting)}.isOn === true && ${this.reference(see)}(${args}) === true)`;
    });
    return `if (${calls.join(' | ')}) { ${this.reference(this.machine.probes)}.isAlerted = true; ${leave} }`;
  }

  private primitiveTaps(primitive: Primitive, args: string[]): string {
    const calls = this.machine.probes.onPrimitives.map((fitting) => {
      const tap = fitting.tapOn(primitive);
      return tap && `if (${this.reference(fitting)}.isOn === true) ${this.reference(tap)}(${[this.depth, ...args]});`;
    });
    return calls.join('');
  }

  private reference(value: unknown): string {
    return this.references.to(value);
  }

  private operand(operand: number): string {
    return operandText(operand, this.code, this.references);
  }

  /** The arguments that describe this frame to the native stack. */
  private frame(pc: number, slots: number[]): string {
    return `self, ${pc}, ${slotArray(slots)}`;
  }

  /** Goes back to a loop that began before this function's start. Its own resumer holds the whole loop. */
  private rejoin(head: number): string {
    const slots = slotArray(this.liveness.beforeRunning(head));
    const resumer = `${this.reference(this.code)}.resumers[${head}]`;
    return `${this.descend(0)} return typeof (r = ${resumer}) === 'function' ? r(self, ${slots}) : m.save(self, ${head}, ${slots});`;
  }

  /** Leaves the instruction to the stepper. */
  private handOver(pc: number): string {
    const save = `return m.save(${this.frame(pc, this.liveness.beforeRunning(pc))});`;
    if (this.taps?.before[pc] === undefined) return save;
    return `{ ${this.reference(this.machine.probes)}.haveSeen = true; ${save} }`;
  }

  private waiting(pc: number): string {
    return this.frame(pc, this.liveness.whileWaiting(pc));
  }

  private instruction(pc: number, jump: string): string {
    const instruction = this.code.instructions[pc];
    const { op, target } = instruction;
    const to = `s${instruction.to}`;
    const from = instruction.from === NONE ? '' : this.operand(instruction.from);
    const args = instruction.args.map((operand) => this.operand(operand));
    const constant = this.code.constants[target];
    switch (op) {
      case Op.Tick: {
        const fuel = this.code.isLibrary ? 'libraryFuel' : 'fuel';
        return `if (--m.${fuel} < 0) return m.outOfFuel(${this.frame(pc, this.liveness.beforeRunning(pc))});`;
      }
      case Op.Move:
        return `${to} = ${from};`;
      case Op.GetGlobal: {
        const value = this.globals.constantValue(constant as Global, this.code);
        if (value !== undefined) return `${to} = ${this.reference(value)};`;
        return `if ((r = ${this.reference(constant)}.value) === undefined) ${this.handOver(pc)} ${to} = r;`;
      }
      case Op.IsBound:
        return `${to} = ${this.reference(this.machine.libraries)}.valueOf(${this.reference(constant)}) !== undefined;`;
      case Op.SetGlobal:
        return `if (!${this.reference(constant)}.defined) ${this.handOver(pc)} ${this.reference(constant)}.value = ${from};`;
      case Op.Define:
        return this.handOver(pc);
      case Op.NewCell:
        return `${to} = new Cell(${args[0] ?? 'undefined'});`;
      case Op.GetCell:
        if (target === NONE) return `${to} = ${from}.value;`;
        return `if ((r = ${from}.value) === undefined) ${this.handOver(pc)} ${to} = r;`;
      case Op.SetCell:
        return `${from}.value = ${args[0]};`;
      case Op.MakeClosure: {
        const others = args.length > 3 ? [`[${args.slice(3)}]`] : [];
        return `${to} = new Closure(${[this.reference(constant), ...args.slice(0, 3), ...others]});`;
      }
      case Op.Jump:
        return jump;
      case Op.JumpIfFalse:
        return `if (${from} === false) ${jump}`;
      case Op.JumpIfTrue:
        return `if (${from} !== false) ${jump}`;
      case Op.Repeat:
        return assignAll(instruction.to, args) + (jump || this.rejoin(target));
      case Op.Return:
        return `return ${from};`;
      case Op.Call:
      case Op.CallGlobal:
        return this.call(pc, instruction, from, args);
      default:
        return '';
    }
  }

  private call(pc: number, instruction: Instruction, from: string, args: string[]): string {
    const known = this.knownCallee(pc, instruction);
    const callee = known instanceof CaseLambda ? known.clauseFor(args.length) : known;
    if (callee instanceof Primitive && !callee.forwards && callee.least <= args.length && args.length <= callee.most) {
      return this.primitiveTaps(callee, args) + this.primitiveCall(pc, callee, args);
    }
    if (callee instanceof Closure && callee.code.accepts(args.length)) {
      return this.closureCall(pc, this.reference(callee), callee.code, args);
    }
    if (instruction.from === SELF && this.code.accepts(args.length)) return this.closureCall(pc, from, this.code, args);
    if (instruction.op === Op.Call) return this.unknownCall(pc, from, args);
    const global = this.reference(this.code.constants[instruction.target]);
    return `{ const f = ${global}.value; if (f === undefined) ${this.handOver(pc)} ${this.unknownCall(pc, 'f', args)} }`;
  }

  private knownCallee(pc: number, { op, from, target }: Instruction): Value | undefined {
    const { constants, instructions } = this.code;
    if (op === Op.CallGlobal) return this.globals.constantValue(constants[target] as Global, this.code);
    if (isConstantOperand(from)) return constants[operandIndex(from)];
    // A callee that was loaded before the frame was suspended may have been redefined since.
    if (target === NONE || (target <= this.resumedAt && this.resumedAt < pc)) return undefined;
    return this.globals.constantValue(constants[instructions[target].target] as Global, this.code);
  }

  private primitiveCall(pc: number, primitive: Primitive, args: string[]): string {
    const to = `s${this.code.instructions[pc].to}`;
    const isBinary = primitive.binary !== undefined && args.length === 2;
    const passed = primitive.most === Infinity && !isBinary ? [`[${args}]`] : args;
    const machine = primitive.takesMachine && !isBinary ? [this.reference(this.machine)] : [];
    const call = `${this.reference(isBinary ? primitive.binary : primitive.run)}(${[...machine, ...passed]})`;
    const suspension = machine.length > 0 ? `if (r === undefined) return m.save(${this.waiting(pc)});` : '';
    const general = `{ try { r = ${call}; } catch (e) { return m.threw(e, ${this.waiting(pc)}); } ${suspension} ${to} = r; }`;
    return inlined(primitive, to, args, general, this.references);
  }

  private closureCall(pc: number, closure: string, code: Code, args: string[]): string {
    const rest = args.slice(code.required).reduceRight((list, item) => `new Pair(${item}, ${list})`, 'null');
    const slots = code.hasRest ? [...args.slice(0, code.required), rest] : args;
    const { tail } = this.code.instructions[pc];
    const isDropped = tail && dropsCaller(this.code, code);
    const callsItself = code === this.code && this.resumedAt === NONE;
    if (callsItself && isDropped) {
      this.repeatsItself = true;
      return `${assignAll(0, slots)} ${closure === 'self' ? '' : `self = ${closure};`} continue again;`;
    }
    const entry = `${this.reference(code)}.entry`;
    const call = callsItself
      ? `run(${[closure, ...slots]})`
      : `${entry} !== undefined ? ${entry}(${[closure, ...slots]}) : m.save(${closure}, 0, [${slots}])`;
    return isDropped ? `${this.descend(0)} return ${call};` : this.receive(pc, call);
  }

  private unknownCall(pc: number, callee: string, args: string[]): string {
    const isReady = `${callee} instanceof Closure && ${callee}.code.entryArity === ${args.length}`;
    const call = `${isReady} ? ${callee}.code.entry(${[callee, ...args]}) : m.call(${callee}, [${args}])`;
    if (!this.code.instructions[pc].tail) return this.receive(pc, call);
    const ending = `return r !== undefined || m.drops(self, ${callee}, ${args.length}) ? r : m.save(${this.waiting(pc)});`;
    const leaving = `${this.descend(this.code.isLibrary ? 0 : 1)} r = ${call}; ${ending}`;
    if (this.taps === undefined) return leaving;
    // Taps must see what the stepper would do after the call.
    return `if (!m.keeps(self, ${callee}, ${args[0]})) { ${leaving} } ${this.receive(pc, call)}`;
  }

  private receive(pc: number, call: string): string {
    return `${this.descend(2)} if ((r = ${call}) === undefined) return m.save(${this.waiting(pc)}); s${this.code.instructions[pc].to} = r;`;
  }
}

function slotArray(slots: number[]): string {
  const saved: string[] = new Array(Math.max(-1, ...slots) + 1).fill('void 0');
  for (const slot of slots) saved[slot] = `s${slot}`;
  return `[${saved}]`;
}
