// Reads the program that a command names: a file, or `-` for standard input.

import { closeSync, openSync, readSync } from 'node:fs';
import { errorCode, failureOf } from '../../engine/host/system-errors.ts';
import { decodeSource } from '../../engine/source/decode.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import type { LanguageName, Source } from '../../engine/source/source.ts';
import { UsageError } from './failure.ts';

export const STANDARD_INPUT = '-';
export const STANDARD_INPUT_NAME = '<stdin>';
const PIECE = 1 << 16;

/** Throws `UsageError` if it cannot be read, and `SourceError` if it is not text. */
export function readSource(path: string, language: LanguageName = languageOfPath(path) ?? 'eval'): Source {
  return decodeSource(readBytes(path), path === STANDARD_INPUT ? STANDARD_INPUT_NAME : path, language);
}

function readBytes(path: string): Uint8Array {
  try {
    if (path === STANDARD_INPUT) return readPastLimit(0);
    const descriptor = openSync(path, 'r');
    try {
      return readPastLimit(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${failureOf(error).error}`);
  }
}

/** A pipe or a device may never end, so reading stops as soon as there is too much for a source. */
function readPastLimit(descriptor: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(PIECE);
  const pieces: Uint8Array[] = [];
  for (let total = 0; total <= LIMITS.sourceBytes; ) {
    const count = readWhenReady(descriptor, buffer);
    if (count === 0) break;
    pieces.push(Buffer.from(buffer.subarray(0, count)));
    total += count;
  }
  return Buffer.concat(pieces);
}

function readWhenReady(descriptor: number, buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      // An empty non-blocking pipe: give its writer a moment.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
