// Follows one value backwards through the flow of data, an event at a time, through library code too. Each
// step replays to one event, and decides there which earlier one to look for. A step may follow a value that holds the
// wanted one, with the path to it.

import { isConstantOperand, Op, operandIndex, SELF } from '../../compiler/code.ts';
import { fillsShadow } from '../../compiler/debug-info.ts';
import { Global } from '../../compiler/scope.ts';
import { Caught } from '../../machine/control/dynamic.ts';
import type { Machine } from '../../machine/machine.ts';
import { Primitive } from '../../machine/primitive.ts';
import type { Original } from '../../machine/probes/original.ts';
import { Closure } from '../../machine/procedures.ts';
import { Thread } from '../../machine/threads/thread.ts';
import { LIMITS } from '../../source/limits.ts';
import { type Key, type Part, partOf } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import { hasItsName } from '../evaluation/variables.ts';
import type { Execution } from '../motion/execution.ts';
import type { Run } from '../run.ts';
import { isWrittenFunction } from '../stops/sites.ts';
import { Followed, Unfollowable } from '../watching/followed.ts';
import { FrameMark, StackMark } from '../watching/frames.ts';
import { follow, isData, type Path, Paths } from '../watching/paths.ts';
import { type Anchor, mapAnchor } from '../watching/sightings.ts';
import { argumentOf, argumentsGot, partAlong, resultOfThread } from './arguments.ts';
import { type Invocation, instructionAt, type Pass, passAt, type Seen, visit, visitBoth } from './events.ts';
import { cellName, nameAt, sourceText } from './names.ts';
import {
  globalWrite,
  lastCall,
  lastInvocation,
  lastRaise,
  matchingSend,
  partWrite,
  producer,
  slotWrite,
} from './searches.ts';
import type { Story } from './story.ts';
import { canRepeat, objectAmong, onlyArgument, type Reader, type Source, sourceThrough } from './through.ts';

/** It gives the next one, until the last row has been told. */
export type Step = () => Promise<Step | undefined>;
type Next = Promise<Step | undefined>;

export class Trail {
  private readonly machine: Machine;
  private readonly execution: Execution;
  /** The value as it was last seen. */
  private shown: string;
  /** What has happened to it in the library, to be told at the user's call. */
  private deed: 'stored' | 'sent' | 'raised' | 'handed on' | undefined = undefined;

  constructor(
    run: Run,
    private readonly story: Story,
    value: Value,
    private readonly isFixed: boolean = !isData(value),
  ) {
    this.machine = run.machine;
    this.execution = run.execution;
    this.shown = story.show(undefined, value);
  }

  async follow(first: Step): Promise<void> {
    let step: Step | undefined = first;
    this.execution.isSearching = true;
    try {
      for (let steps = 0; step !== undefined; steps++) {
        if (steps > LIMITS.originSteps || this.story.length >= LIMITS.originRows - 1)
          return this.story.close(`${this.shown} goes back further; pick this row, and ask again there`);
        step = await step();
      }
    } finally {
      this.execution.isSearching = false;
    }
  }

  /** The value in a slot of a frame, at the anchor. */
  async slot(frame: FrameMark, slot: number, name: string | undefined, anchor: Anchor<unknown>, path: Path): Next {
    const write = await slotWrite(this.execution, frame, slot, anchor);
    if (write === undefined) return this.lost();
    const { op, from, to, args } = instructionAt(write.at);
    const isTold = name !== undefined && path.length === 0 && !frame.code.isLibrary;
    if (op === Op.Tick) {
      if (isTold && isWrittenFunction(frame.code))
        await this.story.tell(
          write,
          (seen) => `${name} = ${this.see(seen, slot)}, a parameter of ${seen.code.name ?? 'an anonymous function'}`,
        );
      return () => this.parameter(write, slot, path);
    }
    if (isTold && op === Op.Repeat) await this.story.tell(write, () => `${this.shown}, for the next round's ${name}`);
    else if (isTold) await this.story.tellBinding(write, name, () => this.shown);
    if (op === Op.Move) return () => this.operand(write, from, path);
    if (op === Op.Repeat) return () => this.operand(write, args[slot - to], path);
    if (op === Op.Call || op === Op.CallGlobal) return () => this.result(write, path);
    if (op !== Op.GetCell && op !== Op.GetGlobal) return path.length > 0 ? this.lost() : this.end(write, 'made by');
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
        return async () => this.close('which is built in');
      const realm = machine.state.realmWith(holder.environment);
      if (realm !== undefined && hasItsName(holder)) {
        return async () => {
          const write = await globalWrite(execution, name, realm.guest, anchor);
          if (write !== undefined || realm.guest === undefined) return this.stored(write, path);
          return this.close(`which was copied into this worker with ${name}`);
        };
      }
    }
    if (holder instanceof Thread && key === 'result') return () => this.produced(holder.id, anchor, path);
    const threadId = machine.thread.id;
    if (holder instanceof Caught) return () => this.raised(threadId, anchor, path);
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
        return () => this.written(write, key, path, () => from(write));
      } catch (error) {
        if (error instanceof Unfollowable)
          return orElse ?? (async () => this.close('part of a constant in the source, or of what the REPL has made'));
        throw error;
      }
    };
    return () => from(anchor);
  }

  /** An operand of an instruction that is about to run. */
  private operand(pass: Pass, operand: number, path: Path): Next {
    return visit(pass, (seen): Step => {
      const { code, instruction, depth, read } = seen;
      const value = follow(read(operand), path);
      const shown = value === undefined ? 'nothing' : this.story.show(undefined, value);
      if (value === undefined || (this.isFixed && shown !== this.shown)) return () => this.lost();
      this.shown = shown;
      if (isConstantOperand(operand)) return () => (code.isLibrary ? this.end(pass, 'given by') : this.literal(pass));
      if (operand === SELF) return async () => this.close('which is the function that was running');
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
    if (write === undefined) return this.lost();
    const { code } = write.at;
    const instruction = instructionAt(write.at);
    const { op, from, args, target } = instruction;
    const name = op === Op.SetCell ? nameAt(code, instruction, from) : (code.constants[target] as Global).symbol.name;
    const operand = op === Op.SetCell ? args[0] : from;
    if (code.isLibrary) this.deed = 'stored';
    else if (name !== undefined && path.length === 0 && !fillsShadow(code, instruction))
      await this.story.tell(write, (seen) => `${name} = ${this.see(seen, operand)}`, true);
    return () => this.operand(write, operand, path);
  }

  /** A primitive has written the part, or may have. */
  private async written(write: Invocation, key: Key, path: Path, earlier: Step): Next {
    const { primitive } = write;
    const { access } = primitive;
    this.deed = 'stored';
    if (access?.key !== undefined && access.value !== undefined)
      return this.argument(write, { argument: access.value, path: [] }, path);
    const read: Reader = (_, args) => partOf(access?.holder(...args) as object, key);
    const found = await visit(write, (args) => {
      const source = canRepeat(this.machine, primitive, args) ? this.through(primitive, args, read) : undefined;
      const isUnmoved = source?.path.at(-1) === key && partAlong(args, source)?.holder === access?.holder(...args);
      return isUnmoved ? 'unmoved' : source;
    });
    if (found === 'unmoved') return earlier;
    return found === undefined ? this.computed(write, 'stored by') : this.argument(write, found, path);
  }

  /** The part has not been written since its holder was made. */
  private async born(holder: Followed, key: Key, path: Path): Next {
    await holder.reachBack();
    if (typeof holder.birth !== 'object') return this.lost();
    const { at, operand: slot, path: inner } = holder.birth;
    const { op, args } = instructionAt(at);
    const whole = [...inner, key, ...path];
    if (op === Op.Tick) return () => this.parameter(passAt(this.execution, at), slot, whole);
    if (op === Op.Call || op === Op.CallGlobal) {
      this.deed = 'stored';
      return () => this.result(passAt(this.execution, at), whole);
    }
    const making = passAt(this.execution, { ...at, after: false });
    const operand: number | undefined = op === Op.MakeClosure ? args[key as number] : args[0];
    if (operand === undefined) return this.lost();
    const name = op === Op.NewCell ? cellName(making) : undefined;
    if (name !== undefined && path.length === 0)
      await this.story.tellBinding(making, name, (seen) => this.see(seen, operand));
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
  private async produced(
    threadId: number,
    limit: Anchor<unknown>,
    path: Path,
    value?: Anchor<Value | undefined>,
  ): Next {
    const event = await producer(this.execution, threadId, limit);
    if (event === undefined) return this.lost();
    if (!('at' in event)) return () => this.primitiveResult(event, path, value);
    const { code } = event.at;
    const { op, from, args } = instructionAt(event.at);
    if (op === Op.Call && args.length !== 1) return this.lost();
    const operand = op === Op.Return ? from : args[0];
    if (!code.isLibrary) this.deed = undefined;
    const how = op === Op.Return ? `returned by ${code.name ?? 'an anonymous function'}` : 'passed to a continuation';
    if (path.length === 0 && (op === Op.Return ? isWrittenFunction(code) : !code.isLibrary))
      await this.story.tell(event, (seen) => `${this.see(seen, operand)}, ${how}`);
    return () => this.operand(event, operand, path);
  }

  private async primitiveResult(call: Invocation, path: Path, value: Anchor<Value | undefined> | undefined): Next {
    const { machine, execution } = this;
    const { primitive } = call;
    const { kind, holder, key, backlog } = primitive.access ?? {};
    const readAt = (args: Value[]): Part | undefined => {
      const read = kind === 'read' && key !== undefined ? holder?.(...args) : undefined;
      const part = read && key && { holder: read, key: key(...args) };
      return part && partOf(part.holder, part.key) !== undefined ? part : undefined;
    };
    const next = await visit(call, (args): Step | undefined => {
      const part = readAt(args);
      if (part !== undefined)
        return this.part(part, mapAnchor(call, readAt), path, this.within(call, args, part, path));
      if (backlog !== undefined && value !== undefined) {
        const channel = new Followed(
          execution,
          holder?.(...args) as object,
          mapAnchor(call, (each) => holder?.(...each)),
          'a channel',
        );
        const waiting = backlog(channel.current as object);
        return async () => {
          const send = await matchingSend(execution, channel, call, waiting, value);
          return send === undefined ? this.computed(call, 'given by') : this.sent(send, path);
        };
      }
      const original = primitive.copies?.(args[0]);
      if (original !== undefined) return () => this.copied(call, original, path);
      if (!canRepeat(machine, primitive, args)) return undefined;
      const hasRaised = !primitive.mutates && machine.glances.tryPrimitive(primitive, args) === undefined;
      if (hasRaised) return undefined;
      const source = this.through(primitive, args, (result) => follow(result, path));
      return () => (source === undefined ? this.checked(call, path) : this.argument(call, source, []));
    });
    return (
      next ?? (value === undefined ? this.computed(call, 'given by') : this.handedOn(call, value, path.length > 0))
    );
  }

  /** A part of a copy is followed from the same part of the original, as that was when it was copied. */
  private async copied(copy: Invocation, original: Original, path: Path): Next {
    const { execution } = this;
    if ('thread' in original) {
      if (path.length === 0) return this.produced(original.thread, copy, path);
      const end = await producer(execution, original.thread, copy);
      if (end === undefined || !('at' in end) || instructionAt(end.at).op !== Op.Return)
        return this.computed(copy, 'copied by');
      const { from } = instructionAt(end.at);
      const partAt = ({ read }: Seen): Part | undefined => partAlong([read(from)], { argument: 0, path });
      return visit(end, (seen): Step => {
        const part = partAt(seen);
        return part === undefined ? () => this.lost() : this.part(part, mapAnchor(end, partAt), []);
      });
    }
    const argument: number | undefined = original.arguments[path[0] as number];
    const sender = argument === undefined ? undefined : await lastInvocation(execution, original.isSender, copy);
    if (sender === undefined) return this.close('which was copied into this worker with a global');
    this.deed = 'sent';
    return this.argument(sender, { argument, path: path.slice(1) }, []);
  }

  private async raised(threadId: number, limit: Anchor<unknown>, path: Path): Next {
    const raise = await lastRaise(this.execution, threadId, limit);
    const call = raise && (await producer(this.execution, threadId, raise));
    if (raise === undefined || call === undefined || 'at' in call) return this.lost();
    this.deed = 'raised';
    return this.handedOn(
      call,
      mapAnchor(raise, (value) => follow(value, path)),
      true,
    );
  }

  private async sent(send: Invocation, path: Path): Next {
    this.deed = 'sent';
    return this.argument(send, { argument: send.primitive.access?.value ?? 1, path: [] }, path);
  }

  /** A primitive that works on the machine cannot be tried again, so the value is looked for among its arguments. */
  private async handedOn(call: Invocation, anchor: Anchor<Value | undefined>, isCarried: boolean): Next {
    const { machine } = this;
    const began = { tick: 0, threadId: 0, isOutside: false };
    const probe: Invocation['probe'] = (hit) => ({
      ...call.probe((args) => {
        Object.assign(began, { tick: machine.tick, threadId: machine.thread.id });
        hit(args);
      }),
      reached(_, { id }) {
        began.isOutside ||= id === began.threadId;
      },
    });
    const source = await visitBoth({ ...call, probe }, anchor, (args, value) => {
      const { tick, isOutside } = began;
      began.threadId = 0;
      if (value === undefined) return undefined;
      const isHandedOn = !isOutside && (isCarried || machine.tick !== tick);
      return (
        resultOfThread(args, value) ?? objectAmong(args, value) ?? (isHandedOn ? onlyArgument(args, value) : undefined)
      );
    });
    if (source?.path.length === 0 && !isCarried) this.deed ??= 'handed on';
    if (source !== undefined) return this.argument(call, source, []);
    return this.computed(call, began.isOutside ? 'read from outside by' : this.isFixed ? 'given by' : 'made by');
  }

  /** A lowering's own call that gives back its argument, as a check of a type does, has computed nothing. */
  private async checked(call: Invocation, path: Path): Next {
    const pass = await this.instructionOf(call);
    if (pass === undefined) return this.lost();
    const { code } = pass.at;
    const { visible, args } = instructionAt(pass.at);
    const same = await visit(pass, ({ read }) =>
      args.filter((each) => !isConstantOperand(each) && this.story.show(undefined, read(each)) === this.shown),
    );
    const isCheck = !visible && !code.isLibrary && path.length === 0 && this.isFixed && same.length === 1;
    if (isCheck && args.every((each) => each === same[0] || isConstantOperand(each)))
      return () => this.operand(pass, same[0], path);
    return this.end(pass, path.length > 0 ? 'put there by' : this.isFixed ? 'computed by' : 'made by');
  }

  /** What a call has just begun with. */
  private async parameter(entry: Pass, slot: number, path: Path): Next {
    const threadId = await visit(entry, () => this.machine.thread.id);
    const call = await lastCall(this.execution, threadId, entry, false);
    if (call === undefined) return this.lost();
    if (!('at' in call))
      return this.handedOn(
        call,
        mapAnchor(entry, ({ read }) => follow(read(slot), path)),
        true,
      );
    const { code } = entry.at;
    if (slot < code.required) return () => this.passed(call, slot, path);
    const skipped = path.findIndex((key) => key !== 'cdr');
    return skipped < 0
      ? this.end(call, 'gathered by')
      : () => this.passed(call, slot + skipped, path.slice(skipped + 1));
  }

  /** An argument of a primitive, or a part of one. */
  private async argument(call: Invocation, source: Source, path: Path): Next {
    if (source.path.length === 0) {
      const pass = await this.instructionOf(call);
      return pass === undefined ? this.lost() : this.passed(pass, source.argument, path, true);
    }
    const whole = (): Next => this.argument(call, { ...source, path: [] }, [...source.path, ...path]);
    const partAt = (args: Value[]): Part | undefined => partAlong(args, source);
    return visit(call, (args) => {
      const part = partAt(args);
      return part === undefined ? whole : this.part(part, mapAnchor(call, partAt), path, whole);
    });
  }

  /** An argument as the callee got it, where an object may have put its data first, or `apply` spread a list. */
  private async passed(call: Pass, index: number, path: Path, isPrimitive: boolean = false): Next {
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
    if (source === undefined || (source.argument === 0 && op !== Op.Call)) return this.lost();
    const operand = operands[source.argument];
    const whole = (): Next => this.operand(call, operand, [...source.path, ...path]);
    if (source.path.length > 0) {
      const partAt = ({ read }: Seen): Part | undefined => partAlong([read(operand)], { ...source, argument: 0 });
      return visit(call, (seen) => this.part(partAt(seen) as Part, mapAnchor(call, partAt), path, whole));
    }
    if (call.at.code.isLibrary) return whole;
    const deed = this.deed ?? (isPrimitive || !(visible || op === Op.Repeat) ? undefined : 'passed');
    this.deed = undefined;
    if (deed !== undefined && path.length === 0 && !isConstantOperand(operand))
      await this.story.tell(call, (seen) => `${this.see(seen, operand)}, ${deed} by ${sourceText(span)}`);
    return whole;
  }

  /** For a holder that cannot be followed: the way to the part from the argument that it lies in. */
  private within(call: Invocation, args: Value[], { holder, key }: Part, path: Path): Step {
    const way = new Paths<number>(LIMITS.originSearch).add(args.entries(), holder).to(holder);
    if (way === undefined) return () => this.computed(call, 'taken by');
    return () => this.argument(call, { argument: way.root, path: [] }, [...way.path, key, ...path]);
  }

  private through(primitive: Primitive, args: Value[], read: Reader): Source | undefined {
    const { machine } = this;
    return sourceThrough(machine, primitive, args, (given) => machine.glances.tryPrimitive(primitive, given), read);
  }

  private async instructionOf(call: Invocation): Promise<Pass | undefined> {
    const threadId = await visit(call, () => this.machine.thread.id);
    return (await lastCall(this.execution, threadId, call, true)) as Pass | undefined;
  }

  private see({ code, read }: Seen, operand: number): string {
    return this.story.show(code, read(operand));
  }

  private async computed(call: Invocation, verb: string): Next {
    const pass = await this.instructionOf(call);
    return pass === undefined ? this.lost() : this.end(pass, verb);
  }

  private async end(pass: Pass, verb: string): Next {
    await this.story.tellCall(pass, this.shown, verb);
    return undefined;
  }

  private async literal(pass: Pass): Next {
    await this.story.tell(pass, ({ instruction }) => {
      const text = sourceText(instruction.span);
      return `${this.shown}, written in the source${text === this.shown ? '' : `: ${text}`}`;
    });
    return undefined;
  }

  private async lost(): Next {
    const { firstTick } = this.execution.history;
    const cause = firstTick > 1 ? 'it is older than history, or' : 'it';
    return this.close(`which cannot be followed further: ${cause} came from the machine itself or from the REPL`);
  }

  private close(why: string): undefined {
    this.story.close(`${this.shown}, ${why}`);
  }
}
