// Follows a value through a call of a primitive, which has no instructions to look at: to the argument, the part or the
// message that it was taken from.

import { isConstantOperand, Op } from '../../compiler/code.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Primitive } from '../../machine/primitive.ts';
import type { Mail, Original } from '../../machine/probes/original.ts';
import { LIMITS } from '../../source/limits.ts';
import { type Key, type Part, partOf } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import type { Execution } from '../motion/execution.ts';
import { Followed } from '../watching/followed.ts';
import { follow, type Path, Paths } from '../watching/paths.ts';
import { type Anchor, mapAnchor } from '../watching/sightings.ts';
import { partAlong, resultOfThread } from './arguments.ts';
import { type Invocation, instructionAt, type Pass, type Seen, visit, visitBoth } from './events.ts';
import type { Next, Quarry, Step } from './quarry.ts';
import { lastCall, lastInvocation, lastRaise, matchingSend, producer, type Sends } from './searches.ts';
import { canRepeat, objectAmong, onlyArgument, type Reader, type Source, sourceThrough } from './through.ts';
import type { Trail } from './trail.ts';

export class BuiltIns {
  private readonly machine: Machine;

  constructor(
    private readonly execution: Execution,
    private readonly quarry: Quarry,
    private readonly trail: Trail,
  ) {
    this.machine = execution.machine;
  }

  /** What a primitive has just given. */
  async result(call: Invocation, path: Path, value: Anchor<Value | undefined> | undefined): Next {
    const { machine, execution } = this;
    const { primitive } = call;
    const { kind, holder, key, backlog } = primitive.access ?? {};
    const { flow } = primitive;
    const readAt = (args: Value[]): Part | undefined => {
      if (flow?.part !== undefined) return flow.stores === undefined ? flow.part(machine, args) : undefined;
      const read = kind === 'read' && key !== undefined ? holder?.(...args) : undefined;
      const part = read && key && { holder: read, key: key(...args) };
      return part && partOf(part.holder, part.key) !== undefined ? part : undefined;
    };
    const next = await visit(call, (args): Step | undefined => {
      const part = readAt(args);
      if (part !== undefined)
        return this.trail.part(part, mapAnchor(call, readAt), path, this.within(call, args, part, path));
      if (backlog !== undefined && value !== undefined) {
        const channel = new Followed(
          execution,
          holder?.(...args) as object,
          mapAnchor(call, (each) => holder?.(...each)),
          'a channel',
        );
        const waiting = backlog(channel.current as object);
        return async () => {
          const sends: Sends = {
            subjects: [channel],
            maySend: ({ access }) => access?.kind === 'send',
            isToChannel: ({ access }, given) => access?.holder(...given) === channel.current,
          };
          const send = await matchingSend(execution, sends, call, waiting, value);
          return send === undefined ? this.computed(call, 'given by') : this.sent(send, path);
        };
      }
      const original = primitive.copies?.(args[0]);
      if (original !== undefined) return () => this.copied(call, original, path);
      if (!canRepeat(machine, primitive, args)) return undefined;
      const hasRaised = !primitive.mutates && machine.glances.tryPrimitive(primitive, args) === undefined;
      if (hasRaised) {
        this.quarry.deed = 'raised';
        return undefined;
      }
      const chosen = flow?.chooses?.(args, path);
      if (chosen !== undefined) {
        if (path.length === 0) this.quarry.deed = 'chosen';
        return () => this.argument(call, chosen, []);
      }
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
    if ('mail' in original) return this.delivered(copy, original.mail, path);
    if ('thread' in original) {
      if (path.length === 0) return this.trail.produced(original.thread, copy, path);
      const end = await producer(execution, original.thread, copy);
      if (end === undefined || !('at' in end) || instructionAt(end.at).op !== Op.Return)
        return this.computed(copy, 'copied by');
      const { from } = instructionAt(end.at);
      const partAt = ({ read }: Seen): Part | undefined => partAlong([read(from)], { argument: 0, path });
      return visit(end, (seen): Step => {
        const part = partAt(seen);
        return part === undefined ? () => this.quarry.lost() : this.trail.part(part, mapAnchor(end, partAt), []);
      });
    }
    const argument: number | undefined = original.arguments[path[0] as number];
    const sender = argument === undefined ? undefined : await lastInvocation(execution, original.isSender, copy);
    if (sender === undefined) return this.quarry.close('which was copied into this worker with a global');
    this.quarry.deed = 'sent';
    return this.argument(sender, { argument, path: path.slice(1) }, []);
  }

  private async delivered(copy: Invocation, mail: Mail, path: Path): Next {
    const { machine, execution } = this;
    const threadId = await visit(copy, () => machine.thread.id);
    const isReceipt = (_: Machine, primitive: Primitive, args: Value[]): boolean =>
      machine.thread.id === threadId && mail.receipt(machine, primitive, args) !== undefined;
    const receive = await lastInvocation(execution, isReceipt, copy);
    const receipt = receive && (await visit(receive, (args) => mail.receipt(machine, receive.primitive, args)));
    if (receive === undefined || receipt === undefined) return this.computed(copy, 'given by');
    const sends: Sends = {
      subjects: [],
      maySend: ({ takesMachine, mutates }) => takesMachine && mutates,
      isToChannel: (primitive, args) => mail.destination(primitive, args) === receipt.queue,
      operation: mail.sending,
    };
    const send = await matchingSend(execution, sends, receive, receipt.backlog, copy);
    if (send === undefined) return this.computed(copy, 'given by');
    this.quarry.deed = 'sent';
    return this.argument(send, { argument: 1, path }, []);
  }

  async raised(threadId: number, limit: Anchor<unknown>, path: Path): Next {
    const raise = await lastRaise(this.execution, threadId, limit);
    const call = raise && (await producer(this.execution, threadId, raise));
    if (raise === undefined || call === undefined || 'at' in call) return this.quarry.lost();
    this.quarry.deed = 'raised';
    return this.handedOn(
      call,
      mapAnchor(raise, (value) => follow(value, path)),
      true,
    );
  }

  private async sent(send: Invocation, path: Path): Next {
    this.quarry.deed = 'sent';
    return this.argument(send, { argument: send.primitive.access?.value ?? 1, path: [] }, path);
  }

  /** A primitive that works on the machine cannot be tried again, so the value is looked for among its arguments. */
  async handedOn(call: Invocation, anchor: Anchor<Value | undefined>, isCarried: boolean): Next {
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
    if (source?.path.length === 0 && !isCarried) this.quarry.deed ??= 'handed on';
    if (source !== undefined) return this.argument(call, source, []);
    return this.computed(call, began.isOutside ? 'read from outside by' : this.quarry.isFixed ? 'given by' : 'made by');
  }

  /** A lowering's own call that gives back its argument, as a check of a type does, has computed nothing. */
  private async checked(call: Invocation, path: Path): Next {
    const pass = await this.instructionOf(call);
    if (pass === undefined) return this.quarry.lost();
    const { code } = pass.at;
    const { visible, args } = instructionAt(pass.at);
    const same = await visit(pass, ({ read }) =>
      args.filter(
        (each) => !isConstantOperand(each) && this.quarry.story.show(undefined, read(each)) === this.quarry.shown,
      ),
    );
    const isCheck = !visible && !code.isLibrary && path.length === 0 && this.quarry.isFixed && same.length === 1;
    if (isCheck && args.every((each) => each === same[0] || isConstantOperand(each)))
      return () => this.trail.operand(pass, same[0], path);
    return this.quarry.end(pass, path.length > 0 ? 'put there by' : this.quarry.isFixed ? 'computed by' : 'made by');
  }

  /** A primitive has written the part, or may have. */
  async written(write: Invocation, key: Key, path: Path, earlier: Step): Next {
    const { primitive } = write;
    const { access } = primitive;
    this.quarry.deed = 'stored';
    const stores = primitive.flow?.stores;
    if (stores !== undefined) return this.argument(write, { argument: stores, path: [] }, path);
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

  /** An argument of a primitive, or a part of one. */
  private async argument(call: Invocation, source: Source, path: Path): Next {
    if (source.path.length === 0) {
      const pass = await this.instructionOf(call);
      return pass === undefined ? this.quarry.lost() : this.trail.passed(pass, source.argument, path, true);
    }
    const whole = (): Next => this.argument(call, { ...source, path: [] }, [...source.path, ...path]);
    const partAt = (args: Value[]): Part | undefined => partAlong(args, source);
    return visit(call, (args) => {
      const part = partAt(args);
      return part === undefined ? whole : this.trail.part(part, mapAnchor(call, partAt), path, whole);
    });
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

  private async computed(call: Invocation, verb: string): Next {
    const pass = await this.instructionOf(call);
    return pass === undefined ? this.quarry.lost() : this.quarry.end(pass, verb);
  }
}
