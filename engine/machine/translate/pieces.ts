// Cuts a procedure's code to suit V8, whose time to optimise a function grows faster than its length. Most procedures
// are one function. A longer one hands its slots on to further pieces, each translated when it is first reached.

import { type Code, type Entry, NONE, type Resumer } from '../../compiler/code.ts';
import type { Value } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import { type Text, Translator } from './translator.ts';
import { Writer } from './writer.ts';

const MOST_CHARACTERS = 40_000;
/** The search for objects that need not be made takes seconds where there are several hundred. */
const MOST_ALLOCATIONS = 100;
/** Most floats are on paths that are never taken. */
const ALLOCATION = /new (?!Flonum)/g;
/** In instructions. */
const LEAST_SIZE = 30;
/** Where the slots are in an array: each check of its bounds is compared with all those before it. */
const ARRAY_SIZE = 80;

type Run = (...args: never[]) => Value | undefined;

/** Carries on at one instruction, with the slots that are live there. */
export class Piece {
  run: Run | undefined = undefined;

  constructor(
    private readonly code: Code,
    private readonly pc: number,
    private readonly machine: Machine,
  ) {}

  translate(): Run {
    this.run = translate(this.code, this.pc - 1, this.machine, (translator) => translator.piece(this.pc)) as Run;
    return this.run;
  }
}

export function translateEntry(code: Code, machine: Machine): Entry {
  return translate(code, NONE, machine, (translator) => translator.entry()) as Entry;
}

export function translateResumer(code: Code, pc: number, machine: Machine): Resumer {
  return translate(code, pc, machine, (translator) => translator.resumer()) as Resumer;
}

function translate(code: Code, resumedAt: number, machine: Machine, write: (by: Translator) => Text): unknown {
  for (let size = Math.min(machine.options.pieceSize, code.instructions.length); ; size >>= 1) {
    const out = new Writer(code, resumedAt, machine);
    if (out.holdsArray) size = Math.min(size, ARRAY_SIZE);
    const translator = new Translator(out, size);
    const text = write(translator);
    if (suitsV8(text) || size <= LEAST_SIZE) return translator.build(text);
  }
}

function suitsV8({ body }: Text): boolean {
  return body.length <= MOST_CHARACTERS && (body.match(ALLOCATION)?.length ?? 0) <= MOST_ALLOCATIONS;
}
