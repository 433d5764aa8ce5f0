// `read`. It parses a window of the port's text and widens it until a datum fits, so reading many small data from one
// long port takes linear time.

import { fail } from '../../values/errors.ts';
import { EOF, type Value } from '../../values/value.ts';
import { inputPrimitive } from '../ports/input.ts';
import type { InputPort } from '../ports/port.ts';
import type { Cursor } from './datum-parser.ts';
import { TextFault } from './tokens.ts';
import { ValueParser } from './value-parser.ts';

const FIRST_WINDOW_BYTES = 256;
const WINDOW_GROWTH = 8;
const CLOSERS = ')]}"|';

function parse(cursor: Cursor): Value | TextFault {
  try {
    const datum = new ValueParser(cursor, false).next();
    return datum === undefined ? EOF : datum;
  } catch (fault) {
    if (fault instanceof TextFault) return fault;
    throw fault;
  }
}

/** Whether no text that follows could change the result. */
function isSettled(result: Value | TextFault, { text, at, end }: Cursor): boolean {
  if (result instanceof TextFault) return !result.incomplete && result.end < end;
  return result !== EOF && (at < end || CLOSERS.includes(text[end - 1]));
}

function readDatum(port: InputPort): Value | undefined {
  for (let window = FIRST_WINDOW_BYTES; ; window *= WINDOW_GROWTH) {
    const text = port.peekText(window);
    const cursor = { text, at: 0, end: text.length, foldCase: port.foldCase };
    const result = parse(cursor);
    if (!isSettled(result, cursor)) {
      if (window < port.buffered) continue;
      if (!port.ended) return undefined;
    }
    port.foldCase = cursor.foldCase;
    if (!(result instanceof TextFault)) {
      port.skipText(cursor.at);
      return result;
    }
    // The faulty text is used up, so that a loop which catches the error moves on.
    port.skipText(result.incomplete ? cursor.end : Math.max(cursor.at, result.end));
    fail('read', `read: ${result.message}`);
  }
}

export const readPrimitive = inputPrimitive('read', { arity: [0, 1], portAt: 0, content: 'text' }, readDatum);
