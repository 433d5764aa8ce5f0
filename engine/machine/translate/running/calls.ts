// The calls that translated code cannot make directly: of anything but a translated closure with just that many
// parameters. Each gives the result, or `undefined` once it has suspended.

import type { Code, Entry } from '../../../compiler/code.ts';
import type { Value } from '../../../values/value.ts';
import { apply, callPrimitive, dropsCaller, gatherRest, withFirst } from '../../apply.ts';
import type { Machine } from '../../machine.ts';
import { Primitive } from '../../primitive.ts';
import { CaseLambda, Closure, Entity } from '../../procedures.ts';
import type { NativeStack } from './native-stack.ts';

/** What these functions take of JavaScript's stack for one call, in bytes. */
const OWN_FRAMES = 400;

type Direct = (a: Value, b?: Value) => Value;

export class Calls {
  /** Where the `apply` that has just suspended led, for `drops`. */
  private forwardedTo: Code | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly stack: NativeStack,
  ) {}

  /** The commonest counts of arguments spare the array. */
  none(procedure: Value, room: number): Value | undefined {
    if (procedure instanceof Entity && procedure.accepts(0)) return this.one(procedure.procedure, room, procedure.data);
    return this.any(procedure, room, []);
  }

  one(procedure: Value, room: number, a: Value): Value | undefined {
    if (procedure instanceof Primitive) {
      if (procedure.unary !== undefined && this.isUntapped) return this.direct(procedure.unary, a);
      if (this.isSimple(procedure, 1)) return this.withMachine(procedure, a);
    } else if (procedure instanceof Closure && procedure.code.entryArity === 1) {
      return (procedure.code.entry as Entry)(procedure, room - OWN_FRAMES, a);
    } else if (procedure instanceof Entity && procedure.accepts(1)) {
      return this.two(procedure.procedure, room, procedure.data, a);
    }
    return this.any(procedure, room, [a]);
  }

  two(procedure: Value, room: number, a: Value, b: Value): Value | undefined {
    if (procedure instanceof Primitive) {
      if (procedure.binary !== undefined && this.isUntapped) return this.direct(procedure.binary as Direct, a, b);
      if (this.isSimple(procedure, 2)) return this.withMachine(procedure, a, b);
    } else if (procedure instanceof Closure && procedure.code.entryArity === 2) {
      return (procedure.code.entry as Entry)(procedure, room - OWN_FRAMES, a, b);
    }
    return this.any(procedure, room, [a, b]);
  }

  /** Takes over `args`. */
  any(procedure: Value, room: number, args: Value[]): Value | undefined {
    const { machine } = this;
    if (procedure instanceof Closure && procedure.code.accepts(args.length)) {
      const { code } = procedure;
      const entry = code.entry ?? machine.translations.entryForCaller(code);
      const slots = gatherRest(code, args);
      if (entry === undefined) return this.stack.save(procedure, 0, slots);
      return callEntry(entry, procedure, room - OWN_FRAMES, slots);
    }
    if (procedure instanceof Primitive) return this.primitive(procedure, room, args);
    if (procedure instanceof Entity && procedure.accepts(args.length)) {
      return this.any(procedure.procedure, room - OWN_FRAMES, withFirst(procedure.data, args));
    }
    const clause = procedure instanceof CaseLambda ? procedure.clauseFor(args.length) : undefined;
    return clause === undefined ? this.inDriver(procedure, args) : this.any(clause, room - OWN_FRAMES, args);
  }

  /** Whether a tail call that has suspended leaves no frame for its caller. */
  drops(caller: Closure, callee: Value, count: number): boolean {
    const code = this.stack.hasSaved ? this.codeEntered(callee, count) : undefined;
    return code !== undefined && dropsCaller(caller.code, code);
  }

  /** Whether a tail call that is about to be made will come back to its caller's frame, as it would in the stepper. */
  keeps(caller: Closure, callee: Value, first: Value | undefined): boolean {
    if (callee instanceof Entity) return this.keeps(caller, callee.procedure, callee.data);
    if (callee instanceof Primitive && callee.forwards && first !== undefined)
      return this.keeps(caller, first, undefined);
    const procedure = callee instanceof CaseLambda ? callee.clauses[0] : callee;
    return !(procedure instanceof Closure && dropsCaller(caller.code, procedure.code));
  }

  private get isUntapped(): boolean {
    return this.machine.probes.onPrimitives.length === 0;
  }

  private direct(run: Direct, a: Value, b?: Value): Value | undefined {
    try {
      return run(a, b);
    } catch (thrown) {
      return this.stack.rethrowLater(thrown);
    }
  }

  /** Whether nothing is to be done before the primitive is given the machine and so many arguments. */
  private isSimple({ takesMachine, least, most }: Primitive, count: number): boolean {
    const fits = takesMachine && least <= count && count <= most && most !== Infinity;
    return fits && this.isUntapped && this.machine.isolation === undefined;
  }

  private withMachine({ run }: Primitive, a: Value, b?: Value): Value | undefined {
    try {
      return (run as (machine: Machine, a: Value, b?: Value) => Value | undefined)(this.machine, a, b);
    } catch (thrown) {
      return this.stack.rethrowLater(thrown);
    }
  }

  private primitive(primitive: Primitive, room: number, args: Value[]): Value | undefined {
    let forwarded: Value[];
    try {
      if (!primitive.forwards || args.length < primitive.least || room < 0) {
        return callPrimitive(this.machine, primitive, args);
      }
      if (!this.isUntapped) this.machine.probes.beforePrimitive(primitive, args);
      forwarded = primitive.forwards(args);
    } catch (thrown) {
      return this.stack.rethrowLater(thrown);
    }
    const count = forwarded.length;
    const result = this.any(args[0], room - OWN_FRAMES, forwarded);
    if (result === undefined) this.forwardedTo = this.codeEntered(args[0], count);
    return result;
  }

  private inDriver(procedure: Value, args: Value[]): undefined {
    return this.machine.suspend(() => apply(this.machine, procedure, args));
  }

  private codeEntered(callee: Value, count: number): Code | undefined {
    if (callee instanceof Entity) return this.codeEntered(callee.procedure, count + 1);
    if (callee instanceof Primitive) return callee.forwards && this.forwardedTo;
    const procedure = callee instanceof CaseLambda ? callee.clauseFor(count) : callee;
    return procedure instanceof Closure ? procedure.code : undefined;
  }
}

export function callEntry(entry: Entry, closure: Closure, room: number, args: Value[]): Value | undefined {
  switch (args.length) {
    case 0:
      return entry(closure, room);
    case 1:
      return entry(closure, room, args[0]);
    case 2:
      return entry(closure, room, args[0], args[1]);
    case 3:
      return entry(closure, room, args[0], args[1], args[2]);
    default:
      return entry(closure, room - 8 * args.length, ...args);
  }
}
