// Finds the instructions and primitives that touch what threads may share, and makes the taps that report them.

import { type Code, type Instruction, Op } from '../../compiler/code.ts';
import { isAdded } from '../../compiler/debug-info.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Primitive } from '../../machine/primitive.ts';
import { firstArgument, secondArgument } from '../../machine/probes/access.ts';
import type { PrimitiveTap } from '../../machine/probes/probe.ts';
import { LIBRARY_STATE, type Toucher, touchesNothing } from '../../machine/probes/touches.ts';
import { HashTable } from '../../values/hash-table.ts';
import type { Key } from '../../values/parts.ts';
import { Str } from '../../values/str.ts';
import { Flonum } from '../../values/value.ts';

export interface VariableAccess {
  readonly pc: number;
  readonly instruction: Instruction;
  readonly isWrite: boolean;
  /** Otherwise it is the cell in the instruction's `from`. */
  readonly global: Global | undefined;
}

/** Leaves out the cells that no closure captures, and the library's globals, which are constants. */
export function variableAccessesIn(code: Code): VariableAccess[] {
  const isPrivate = privateCellsIn(code);
  return code.instructions.flatMap((instruction, pc) => {
    const { op, target } = instruction;
    if (isAdded(code, pc)) return [];
    const isWrite = op !== Op.GetCell && op !== Op.GetGlobal;
    if (op === Op.GetCell || op === Op.SetCell)
      return isPrivate[pc] ? [] : { pc, instruction, isWrite, global: undefined };
    const isGlobal = op === Op.GetGlobal || op === Op.SetGlobal || op === Op.Define;
    const global = isGlobal ? (code.constants[target] as Global) : undefined;
    return global === undefined || global.environment.library !== undefined ? [] : { pc, instruction, isWrite, global };
  });
}

/** By `pc`, whether the instruction makes, reads or writes a cell that never leaves its frame. */
export function privateCellsIn({ instructions }: Code): boolean[] {
  const cells = new Map<number, { escapes: boolean }>();
  const used = instructions.map(({ op, to, from, args }) => {
    const isAccess = op === Op.GetCell || op === Op.SetCell;
    const cell = isAccess ? cells.get(from) : undefined;
    for (const operand of isAccess ? args : [from, ...args]) {
      const passed = cells.get(operand);
      if (passed !== undefined) passed.escapes = true;
    }
    if (op === Op.NewCell) return cells.set(to, { escapes: false }).get(to);
    cells.delete(to);
    return cell;
  });
  return used.map((cell) => cell?.escapes === false);
}

/** Keys that a table takes for the same become identical. */
function plainKey(holder: object, key: Key): Key {
  if (!(holder instanceof HashTable)) return key;
  return key instanceof Str ? key.text : key instanceof Flonum ? key.value : key;
}

/** Unless it `wantsInner`, it leaves out some primitives that touch only the library's own state. */
export function touchTap(
  machine: Machine,
  primitive: Primitive,
  toucher: Toucher,
  wantsInner: boolean,
): PrimitiveTap | undefined {
  const { name, access, mutates } = primitive;
  const library = machine.libraries.nameOf(primitive)?.library;
  const owner = machine.languages.find(({ libraries }) => libraries.some((each) => each.name === library));
  const touches = owner?.touches ?? {};
  if (Object.hasOwn(touches, name)) {
    const touch = touches[name];
    return touch === touchesNothing ? undefined : (_, ...args) => touch(toucher, ...args);
  }
  if (access === undefined)
    return mutates && wantsInner ? () => toucher.inner(LIBRARY_STATE, 'library', true) : undefined;
  const { kind, holder: holderOf, key: keyOf } = access;
  if (kind === 'send' || kind === 'receive') {
    return (_, first, second, third) => {
      const holder = holderOf(first, second, third);
      if (holder !== undefined) toucher.inner(holder, kind, true);
    };
  }
  const isWrite = kind !== 'read';
  return (_, first, second, third) => {
    // Every primitive shares this code, so only a call that is written out can be inlined.
    const holder = holderOf === firstArgument ? firstArgument(first) : holderOf(first, second, third);
    if (holder === undefined) return;
    const key = keyOf === secondArgument ? second : keyOf?.(first, second, third);
    toucher.part(holder, typeof key === 'object' ? plainKey(holder, key) : key, isWrite);
  };
}
