// JSON on ports and strings.

import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { outputPortFor } from '../../scheme/ports/current.ts';
import { inputPrimitive } from '../../scheme/ports/input.ts';
import { writeText } from '../../scheme/ports/output.ts';
import type { InputPort } from '../../scheme/ports/port.ts';
import { textOf } from '../../scheme/primitives/text/strings.ts';
import { fail } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { type Value, VOID } from '../../values/value.ts';
import { JsonReader, Unfinished } from './read.ts';
import { writeJson } from './write.ts';

const FIRST_WINDOW_BYTES = 4096;

/** The value and the length of its text, or nothing if more text is needed and may come. */
function attempt(text: string, isAll: boolean): [Value, number] | undefined {
  const reader = new JsonReader(text, isAll);
  try {
    return [reader.read(), reader.at];
  } catch (problem) {
    if (!(problem instanceof Unfinished)) throw problem;
    return isAll ? fail('read', 'json_read: the text ends before the value does') : undefined;
  }
}

/** Looks at a growing part of the port, so that reading many values from one port stays linear. */
function readFromPort(port: InputPort): Value | undefined {
  for (let bytes = FIRST_WINDOW_BYTES; ; bytes *= 8) {
    const seesAll = bytes >= port.buffered;
    const result = attempt(port.peekText(bytes), seesAll && port.ended);
    if (result !== undefined) port.skipText(result[1]);
    if (result !== undefined || seesAll) return result?.[0];
  }
}

export const jsonPrimitives: Primitive[] = [
  inputPrimitive('json-read', { arity: [0, 1], portAt: 0, content: 'text' }, readFromPort),
  machinePrimitive('json-write', [1, 2], (machine, value, port) => {
    writeText(machine, outputPortFor(machine, port, 'text'), writeJson(value));
    return VOID;
  }),
  primitive('string->json', 1, (text) => (attempt(textOf(text), true) as [Value, number])[0]),
  primitive('json->string', 1, (value) => new Str(writeJson(value))),
];
