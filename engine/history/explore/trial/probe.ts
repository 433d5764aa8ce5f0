// The probe of a search. It stays in the machine from run to run, so that the library keeps its translations.

import { type Code, Op } from '../../../compiler/code.ts';
import type { Machine } from '../../../machine/machine.ts';
import type { Primitive } from '../../../machine/primitive.ts';
import type { PrimitiveTap, Probe, Sync, Tap } from '../../../machine/probes/probe.ts';
import type { Toucher } from '../../../machine/probes/touches.ts';
import { mayBeStep, takesLock } from '../../../machine/threads/script.ts';
import type { Thread } from '../../../machine/threads/thread.ts';
import type { Key } from '../../../values/parts.ts';
import type { Cell, Value } from '../../../values/value.ts';
import type { Site } from '../../races/naming.ts';
import { privateCellsIn, touchTap, variableAccessesIn } from '../../races/sharing.ts';
import type { Director } from './director.ts';

export class SearchProbe implements Probe, Toucher {
  director!: Director;
  readonly followsPairs = true;

  constructor(
    private readonly machine: Machine,
    readonly needsDepth: boolean,
  ) {}

  get thread(): Thread {
    return this.machine.thread;
  }

  tapsIn(code: Code): Tap[] {
    return [...this.stepTaps(code), ...this.variableTaps(code)];
  }

  tapOn(primitive: Primitive): PrimitiveTap | undefined {
    const tap = touchTap(this.machine, primitive, this, true);
    return tap && ((depth, ...args) => this.director.witness.isAttentive && tap(depth, ...args));
  }

  part(holder: object, key: Key | undefined, isWrite: boolean): void {
    this.director.witness.part(holder, key, isWrite);
  }

  inner(holder: object, key: Key | undefined, isWrite: boolean): void {
    this.director.witness.inner(holder, key, isWrite);
  }

  pass(gate: object): void {
    this.director.witness.pass(gate);
  }

  synced(what: Sync, subject: Value, thread: Thread): void {
    this.director.synced(what, subject, thread);
  }

  reached(operation: string, thread: Thread): void {
    this.director.witness.reached(operation, thread);
  }

  private stepTaps(code: Code): Tap[] {
    return code.instructions.flatMap((instruction, pc): Tap | [] => {
      if (!mayBeStep(code, instruction)) return [];
      if (code.isLibrary)
        return {
          pc,
          operands: [instruction.from],
          see: (_, callee) => takesLock(callee) && this.director.step(undefined, 0),
        };
      const site: Site = { code, pc, instruction };
      return { pc, operands: [], see: (depth) => this.director.step(site, depth) };
    });
  }

  private variableTaps(code: Code): Tap[] {
    const taps = variableAccessesIn(code).map(({ pc, instruction: { from, args }, isWrite, global }): Tap => {
      const touch = (variable: { value: Value | undefined }, value: Value | undefined): undefined => {
        // Every tap of an instruction runs, also when the first has stopped the machine before it.
        const { witness, isStopping } = this.director;
        if (witness.isAttentive && !isStopping) witness.variable(variable, global?.symbol, value, code.isLibrary);
      };
      if (global !== undefined) return { pc, operands: isWrite ? [from] : [], see: (_, value) => touch(global, value) };
      return { pc, operands: [from, ...args], see: (_, cell, value) => touch(cell as Cell, value) };
    });
    const isPrivate = privateCellsIn(code);
    code.instructions.forEach(({ op, to, span }, pc) => {
      const made = (_: number, cell: Value): undefined => void this.director.witness.made(cell as Cell, span.start);
      if (op === Op.NewCell && !isPrivate[pc]) taps.push({ pc, after: true, operands: [to], see: made });
    });
    return taps;
  }
}
