// A variable that the program never assigns has no cell: frames and closures hold copies of its value. Its shadow (see
// compiler/debug-info.ts) is beside each copy, and so tells them from those of the same variable in another call.

import { Code, operandIndex, SELF } from '../../compiler/code.ts';
import { Environment, type Variable } from '../../compiler/scope.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure, Frame } from '../../machine/procedures.ts';
import { shapeOf } from '../../values/shapes.ts';
import type { Cell, Value } from '../../values/value.ts';
import { Seen, walk } from '../../values/walker.ts';

function isState(object: object): boolean {
  if (object instanceof Environment) return object.library === undefined;
  return !(object instanceof Code) && shapeOf(object)?.frozen !== true;
}

export function overwriteCopies(machine: Machine, variable: Variable, shadow: Cell, value: Value): void {
  shadow.value = value;
  walk([machine.state], new Seen(), isState, (object) => {
    if (object instanceof Frame) overwriteInFrame(object, variable, shadow, value);
    else if (object instanceof Closure) overwriteInClosure(object, variable, shadow, value);
  });
}

function overwriteInFrame(frame: Frame, variable: Variable, shadow: Cell, value: Value): void {
  const { debug } = frame.closure.code;
  const slot = debug?.operands.get(variable) ?? SELF;
  if (slot < 0 || frame.slots[debug?.cells.get(variable) ?? -1] !== shadow) return;
  // Once the variable's scope has ended, its slot is another's.
  for (let each = debug?.lexicals[frame.pc]; each !== undefined; each = each.outer) {
    if (each.variable === variable) frame.slots[slot] = value;
  }
}

function overwriteInClosure(closure: Closure, variable: Variable, shadow: Cell, value: Value): void {
  const { debug } = closure.code;
  const operand = debug?.operands.get(variable) ?? SELF;
  const cell = debug?.cells.get(variable);
  if (operand >= SELF || cell === undefined || closure.captured(operandIndex(cell)) !== shadow) return;
  closure.setCaptured(operandIndex(operand), value);
}
