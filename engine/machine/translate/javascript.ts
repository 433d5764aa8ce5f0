// The pieces of generated JavaScript. Only integers from the program reach its text. Every other value is passed in
// by reference, as `k0`, `k1`…

import { type Code, isConstantOperand, operandIndex, SELF } from '../../compiler/code.ts';
import { Str } from '../../values/str.ts';
import { Cell, Char, Flonum, Pair, Sym, VOID } from '../../values/value.ts';
import { Closure } from '../procedures.ts';

const CAPTURE_FIELDS = ['first', 'second', 'third'];
const COMMON = { Pair, Flonum, Str, Sym, Char, Closure, Cell, VOID };

/** A body that calls this calls a copy of itself. */
export const TWIN = 'twin';

/** Makes each text unique: V8 specialises a function to its constants only when no other shares its code. */
let functionCount = 0;

/** The values that one generated function refers to. */
export class References {
  private readonly names = new Map<unknown, string>();

  to(value: unknown): string {
    if (value === null || typeof value === 'boolean') return String(value);
    if (Number.isSafeInteger(value)) return `(${value})`;
    if (!this.names.has(value)) this.names.set(value, `k${this.names.size}`);
    return this.names.get(value) as string;
  }

  /** The function, which knows itself as `run`, its `context` as `m`, and the `helpers` by their names. */
  build(context: object, parameters: readonly string[], body: string, helpers: object = {}): unknown {
    const named = { ...COMMON, ...helpers };
    const define = (name: string, code: string): string => `function ${name}(${parameters}) {\n${code}\n}`;
    // V8 never inlines a function into itself, but it does inline two that call each other.
    const definition = body.includes(`${TWIN}(`)
      ? `${define('run', body)} ${define(TWIN, body.replaceAll(`${TWIN}(`, 'run('))} return run;`
      : `return (${define('run', body)});`;
    const text = `'use strict'; // ${++functionCount}\n${definition}`;
    const factory = new Function('m', ...Object.keys(named), ...this.names.values(), text);
    return factory(context, ...Object.values(named), ...this.names.keys());
  }
}

export function operandText(operand: number, code: Code, references: References): string {
  if (operand >= 0) return `s${operand}`;
  if (operand === SELF) return 'self';
  const index = operandIndex(operand);
  if (isConstantOperand(operand)) return references.to(code.constants[index]);
  return index < 3 ? `self.${CAPTURE_FIELDS[index]}` : `self.others[${index - 3}]`;
}

export function slotRange(start: number, end: number): string[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, offset) => `s${start + offset}`);
}

/** Assigns consecutive slots all at once. */
export function assignAll(firstSlot: number, values: string[]): string {
  if (values.length === 0) return '';
  if (values.length === 1) return `s${firstSlot} = ${values[0]};`;
  const reads = values.map((value, index) => `t${index} = ${value}`);
  return `{ const ${reads}; ${values.map((_, index) => `s${firstSlot + index} = t${index};`).join(' ')} }`;
}
