// Follows one value backwards through the flow of data, an event at a time, through library code too. Each
// step replays to one event, and decides there which earlier one to look for. A step may follow a value that holds the
// wanted one, with the path to it.

import { isConstantOperand, Op, operandIndex, SELF } from '../../compiler/code.ts';
import { fillsShadow } from '../../compiler/debug-info.ts';
import { Global, hasItsName } from '../../compiler/scope.ts';
import { Caught } from '../../machine/control/dynamic.ts';
import type { Machine } from '../../machine/machine.ts';
import { Primitive } from '../../machine/primitive.ts';
import { Closure } from '../../machine/procedures.ts';
import { Thread } from '../../machine/threads/thread.ts';
import type { Key, Part } from '../../values/parts.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import type { Execution } from '../motion/execution.ts';
import type { Run } from '../run.ts';
import { isWrittenFunction } from '../stops/sites.ts';
import { Followed, Unfollowable } from '../watching/followed.ts';
import { FrameMark, StackMark } from '../watching/frames.ts';
import { follow, type Path } from '../watching/paths.ts';
import { type Anchor, mapAnchor } from '../watching/sightings.ts';
import { argumentOf, argumentsGot, partAlong } from './arguments.ts';
import { BuiltIns } from './built-ins.ts';
import { instructionAt, type Pass, passAt, type Seen, visit } from './events.ts';
import { cellName, nameAt, sourceText } from './names.ts';
import { Pace } from './pace.ts';
import { type Next, Quarry, type Step } from './quarry.ts';
import { globalWrite, lastCall, partWrite, producer, slotWrite } from './searches.ts';
import type { Story } from './story.ts';
import { type Source, sourceThrough } from './through.ts';

export class Trail {
  private readonly machine: Machine;
  private readonly execution: Execution;
  private readonly quarry: Quarry;
  private readonly builtIns: BuiltIns;

  constructor(
    run: Run,
    private readonly story: Story,
    value: Value,
  ) {
    this.machine = run.machine;
    this.execution = run.execution;
    this.quarry = new Quarry(run.execution, story, value);
    this.builtIns = new BuiltIns(run.execution, this.quarry, this);
  }

  async follow(first: Step): Promise<void> {
    let step: Step | undefined = first;
    this.execution.isSearching = true;
    try {
      const pace = new Pace(this.story);
      while (step !== undefined) {
        if (pace.isSpent()) return this.story.breakOff(this.quarry.shown);
        step = await step();
      }
    } finally {
      this.execution.isSearching = false;
    }
  }

  /** The value in a slot of a frame, at the anchor. */
  async slot(frame: FrameMark, slot: number, name: string | undefined, anchor: Anchor<unknown>, path: Path): Next {
    const write = await slotWrite(this.execution, frame, slot, anchor);
    if (write === undefined) return this.quarry.lost();
    const { op, from, to, args } = instructionAt(write.at);
    const isTold = name !== undefined && path.length === 0 && !frame.code.isLibrary;
    if (op === Op.Tick) {
      if (isTold && isWrittenFunction(frame.code))
        await this.story.tell(
          write,
          (seen) =>
            `${name} = ${this.quarry.see(seen, slot)}, a parameter of ${seen.code.name ?? 'an anonymous function'}`,
        );
      return () => this.parameter(write, slot, path);
    }
    if (isTold && op === Op.Repeat)
      await this.story.tell(write, () => `${this.quarry.shown}, for the next round's ${name}`);
    else if (isTold) await this.story.tellBinding(write, name, () => this.quarry.shown);
    if (op === Op.Move) return () => this.operand(write, from, path);
    if (op === Op.Repeat) return () => this.operand(write, args[slot - to], path);
    if (op === Op.Call || op === Op.CallGlobal) return () => this.result(write, path);
    if (op !== Op.GetCell && op !== Op.GetGlobal)
      return path.length > 0 ? this.quarry.lost() : this.quarry.end(write, 'made by');
    // A language may have `null` and its like as names of its library.
    const { span, target } = instructionAt(write.at);
    const isBuiltIn = op === Op.GetGlobal && (frame.code.constants[target] as Global).environment.library !== undefined;
    if (isBuiltIn && sourceText(span) === this.quarry.shown && !frame.code.isLibrary && path.length === 0)
      return this.quarry.literal(write);
    const variableAt = ({ code, instruction, read }: Seen): Part => ({
      holder: (op === Op.GetCell ? read(from) : code.constants[instruction.target]) as object,
      key: 'value',
    });
    return visit(write, (seen) => this.part(variableAt(seen), mapAnchor(write, variableAt), path));
  }

  /** The value in a part, which has just been found at the anchor. `orElse` follows what holds it. */
  part({ holder, key }: Part, anchor: Anchor<Part | undefined>, path: Path, orElse?: Step): Step {
    const { machine, execution } = this;
    if (holder instanceof Global) {
      const { name } = holder.symbol;
      if (holder.environment.library !== undefined || !holder.defined)
        return async () => this.quarry.close('which is built in');
      const realm = machine.state.realmWith(holder.environment);
      if (realm !== undefined && hasItsName(holder)) {
        return async () => {
          const write = await globalWrite(execution, name, realm.guest, anchor);
          if (write !== undefined || realm.guest === undefined) return this.stored(write, path);
          return this.quarry.close(`which was copied into this worker with ${name}`);
        };
      }
    }
    if (holder instanceof Thread && key === 'result') return () => this.produced(holder.id, anchor, path);
    if (holder instanceof Str && holder.immutable) {
      const string = this.story.show(undefined, holder);
      return orElse ?? (async () => this.quarry.close(`a character of the constant ${string}`));
    }
    const threadId = machine.thread.id;
    if (holder instanceof Caught) return () => this.builtIns.raised(threadId, anchor, path);
    const followed = new Followed(
      execution,
      holder,
      mapAnchor(anchor, (part) => part?.holder),
      'the value',
    );
    const from = async (limit: Anchor<unknown>): Next => {
      try {
        const write = holder instanceof Closure ? undefined : await partWrite(execution, followed, key, limit);
        if (write === undefined) return await this.born(followed, key, path);
        if ('at' in write) return () => this.stored(write, path);
        return () => this.builtIns.written(write, key, path, () => from(write));
      } catch (error) {
        if (error instanceof Unfollowable)
          return (
            orElse ?? (async () => this.quarry.close('part of a constant in the source, or of what the REPL has made'))
          );
        throw error;
      }
    };
    return () => from(anchor);
  }

  /** An operand of an instruction that is about to run. */
  operand(pass: Pass, operand: number, path: Path): Next {
    return visit(pass, (seen): Step => {
      const { code, instruction, depth, read } = seen;
      const value = follow(read(operand), path);
      const shown = value === undefined ? 'nothing' : this.story.show(undefined, value);
      if (value === undefined || (this.quarry.isFixed && shown !== this.quarry.shown)) return () => this.quarry.lost();
      this.quarry.shown = shown;
      if (isConstantOperand(operand))
        return () => (code.isLibrary ? this.quarry.end(pass, 'given by') : this.quarry.literal(pass));
      if (operand === SELF) return async () => this.quarry.close('which is the function that was running');
      if (operand >= 0) {
        const frame = new FrameMark(StackMark.running(this.execution, pass), depth, code);
        return () => this.slot(frame, operand, nameAt(code, instruction, operand), pass, path);
      }
      const captureAt = (each: Seen): Part => ({ holder: each.read(SELF) as Closure, key: operandIndex(operand) });
      return this.part(captureAt(seen), mapAnchor(pass, captureAt), path);
    });
  }

  /** An instruction has assigned the variable. */
  private async stored(write: Pass | undefined, path: Path): Next {
    if (write === undefined) return this.quarry.lost();
    const { code } = write.at;
    const instruction = instructionAt(write.at);
    const { op, from, args, target } = instruction;
    const name = op === Op.SetCell ? nameAt(code, instruction, from) : (code.constants[target] as Global).symbol.name;
    const operand = op === Op.SetCell ? args[0] : from;
    if (code.isLibrary) this.quarry.deed = 'stored';
    else if (name !== undefined && path.length === 0 && !fillsShadow(code, instruction))
      await this.story.tell(write, (seen) => `${name} = ${this.quarry.see(seen, operand)}`, true);
    return () => this.operand(write, operand, path);
  }

  /** The part has not been written since its holder was made. */
  private async born(holder: Followed, key: Key, path: Path): Next {
    await holder.reachBack();
    if (typeof holder.birth !== 'object') return this.quarry.lost();
    const { at, operand: slot, path: inner } = holder.birth;
    const { op, args } = instructionAt(at);
    const whole = [...inner, key, ...path];
    if (op === Op.Tick) return () => this.parameter(passAt(this.execution, at), slot, whole);
    if (op === Op.Call || op === Op.CallGlobal) {
      this.quarry.deed = 'stored';
      return () => this.result(passAt(this.execution, at), whole);
    }
    const making = passAt(this.execution, { ...at, after: false });
    const operand: number | undefined = op === Op.MakeClosure ? args[key as number] : args[0];
    if (operand === undefined) return this.quarry.lost();
    const name = op === Op.NewCell ? cellName(making) : undefined;
    if (name !== undefined && path.length === 0)
      await this.story.tellBinding(making, name, (seen) => this.quarry.see(seen, operand));
    return () => this.operand(making, operand, path);
  }

  /** What a call has just given. */
  private async result(done: Pass, path: Path): Next {
    const { to } = instructionAt(done.at);
    const threadId = await visit(done, () => this.machine.thread.id);
    return this.produced(
      threadId,
      done,
      path,
      mapAnchor(done, ({ read }) => follow(read(to), path)),
    );
  }

  /** The last value that a thread produced before the anchor. */
  async produced(threadId: number, limit: Anchor<unknown>, path: Path, value?: Anchor<Value | undefined>): Next {
    const event = await producer(this.execution, threadId, limit);
    if (event === undefined) return this.quarry.lost();
    if (!('at' in event)) return () => this.builtIns.result(event, path, value);
    const { code } = event.at;
    const { op, from, args } = instructionAt(event.at);
    if (op === Op.Call && args.length !== 1) return this.quarry.lost();
    const operand = op === Op.Return ? from : args[0];
    if (!code.isLibrary) this.quarry.deed = undefined;
    const how = op === Op.Return ? `returned by ${code.name ?? 'an anonymous function'}` : 'passed to a continuation';
    if (path.length === 0 && (op === Op.Return ? isWrittenFunction(code) : !code.isLibrary))
      await this.story.tell(event, (seen) => `${this.quarry.see(seen, operand)}, ${how}`);
    return () => this.operand(event, operand, path);
  }

  /** What a call has just begun with. */
  private async parameter(entry: Pass, slot: number, path: Path): Next {
    const threadId = await visit(entry, () => this.machine.thread.id);
    const call = await lastCall(this.execution, threadId, entry, false);
    if (call === undefined) return this.quarry.lost();
    if (!('at' in call))
      return this.builtIns.handedOn(
        call,
        mapAnchor(entry, ({ read }) => follow(read(slot), path)),
        true,
      );
    const { code } = entry.at;
    if (slot < code.required) return () => this.passed(call, slot, path);
    const skipped = path.findIndex((key) => key !== 'cdr');
    return skipped < 0
      ? this.quarry.end(call, 'gathered by')
      : () => this.passed(call, slot + skipped, path.slice(skipped + 1));
  }

  /** An argument as the callee got it, where an object may have put its data first, or `apply` spread a list. */
  async passed(call: Pass, index: number, path: Path, isPrimitive: boolean = false): Next {
    const { op, to, from, args, span, visible } = instructionAt(call.at);
    const operands =
      op === Op.Repeat ? [from, ...Array.from({ length: to }, (_, slot) => slot), ...args] : [from, ...args];
    const source = await visit(call, ({ code, instruction, read }): Source | undefined => {
      if (op === Op.Repeat) return { argument: index + 1, path: [] };
      const callee =
        op === Op.Call ? read(from) : this.machine.libraries.valueOf(code.constants[instruction.target] as Global);
      const given = [callee as Value, ...args.map(read)];
      if (!(callee instanceof Primitive && callee.forwards)) return argumentOf(callee as Value, index);
      const spread = (each: Value[]): Value | undefined => argumentsGot(each)?.[index];
      return sourceThrough(this.machine, { mutates: false }, given, spread, (value) => value);
    });
    if (source === undefined || (source.argument === 0 && op !== Op.Call)) return this.quarry.lost();
    const operand = operands[source.argument];
    const whole = (): Next => this.operand(call, operand, [...source.path, ...path]);
    if (source.path.length > 0) {
      const partAt = ({ read }: Seen): Part | undefined => partAlong([read(operand)], { ...source, argument: 0 });
      return visit(call, (seen) => this.part(partAt(seen) as Part, mapAnchor(call, partAt), path, whole));
    }
    if (call.at.code.isLibrary) return whole;
    const deed = this.quarry.deed ?? (isPrimitive || !(visible || op === Op.Repeat) ? undefined : 'passed');
    this.quarry.deed = undefined;
    if (deed !== undefined && path.length === 0 && !isConstantOperand(operand))
      await this.story.tell(call, (seen) => `${this.quarry.see(seen, operand)}, ${deed} by ${sourceText(span)}`);
    return whole;
  }
}
