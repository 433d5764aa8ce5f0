// The pieces of generated JavaScript. Only integers from the program reach its text. Every other value is passed in
// by reference, as `k0`, `k1`…

import { type Code, isConstantOperand, operandIndex, SELF } from '../../compiler/code.ts';
import { Str } from '../../values/str.ts';
import { Cell, Char, Flonum, Pair, Sym, VOID } from '../../values/value.ts';
import type { Primitive } from '../primitive.ts';
import { Closure } from '../procedures.ts';

const CAPTURE_FIELDS = ['first', 'second', 'third'];
const COMMON = { Pair, Flonum, Str, Sym, Char, Closure, Cell, VOID };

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

  /** The function, which knows itself as `run` and its `context` as `m`. */
  build(context: object, parameters: readonly string[], body: string): unknown {
    const text = `'use strict'; return (function run(${parameters}) { // ${++functionCount}\n${body}\n});`;
    const factory = new Function('m', ...Object.keys(COMMON), ...this.names.values(), text);
    return factory(context, ...Object.values(COMMON), ...this.names.keys());
  }
}

export function operandText(operand: number, code: Code, references: References): string {
  if (operand >= 0) return `s${operand}`;
  if (operand === SELF) return 'self';
  const index = operandIndex(operand);
  if (isConstantOperand(operand)) return references.to(code.constants[index]);
  return index < 3 ? `self.${CAPTURE_FIELDS[index]}` : `self.others[${index - 3}]`;
}

/** Gives `to` the primitive's result by its fast paths, or else by the statement `general`. */
export function inlined(
  primitive: Primitive,
  to: string,
  args: string[],
  general: string,
  references: References,
): string {
  const inline = primitive.inline.find(({ argumentCount }) => argumentCount === args.length);
  if (inline === undefined) return general;
  const { uses = {} } = inline;
  const fill = (template: string): string =>
    template.replace(/\$(\d+)|(?<![.\w'"])[A-Za-z_]\w*/g, (word, index?: string) => {
      if (index !== undefined) return args[Number(index)];
      return Object.hasOwn(uses, word) ? references.to(uses[word]) : word;
    });
  return inline.cases.reduceRight((otherwise, { test, value }) => {
    const assignment = `${to} = (${fill(value)});`;
    return test === undefined ? assignment : `if (${fill(test)}) ${assignment} else ${otherwise}`;
  }, general);
}

export function slotRange(start: number, end: number): string[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, offset) => `s${start + offset}`);
}

/** Assigns consecutive slots all at once. */
export function assignAll(firstSlot: number, values: string[]): string {
  if (values.length === 0) return '';
  const reads = values.map((value, index) => `t${index} = ${value}`);
  return `{ const ${reads}; ${values.map((_, index) => `s${firstSlot + index} = t${index};`).join(' ')} }`;
}
