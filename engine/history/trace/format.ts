// The trace file: a signature, a version, and parts, each a length and zlib-compressed JSON. docs/traces.md has the
// details. A trace holds no code but the program's source, and no instruction for the host: only its answers.

import type { Plain } from '../../host/host.ts';
import { nodeModule } from '../../host/node-modules.ts';
import type { RunOptions } from '../../machine/options.ts';
import { type LanguageName, Source } from '../../source/source.ts';
import type { Edit } from '../history.ts';
import { type JournalEntry, Log } from '../log.ts';
import { type Moment, startOfTick } from '../moment.ts';
import type { Ending } from './ending.ts';
import { flawIn, isPart } from './parts.ts';

const TRACE_VERSION = 2;
const SIGNATURE = Buffer.from('\x89evaltui trace\r\n', 'latin1');
const HEADER_BYTES = SIGNATURE.length + 2;
const LARGEST_PART = 2 ** 29;
/** More of a trace's log than this goes to a temporary file while it is read. */
const LOG_BYTES = 2 ** 25;

export class TraceError extends Error {}

/** A bookmark: a moment that a user, or a tool that made the trace, has named. */
export interface Mark {
  readonly name: string;
  readonly note: string;
  readonly moment: Moment;
}

/** A trace that has a bookmark of this name opens there. */
export const FAILURE_MARK = 'failure';

export type Part =
  | {
      readonly kind: 'start';
      readonly name: string;
      readonly text: string;
      readonly language: LanguageName;
      readonly options: Omit<RunOptions, 'edition'> & Partial<Pick<RunOptions, 'edition'>>;
    }
  /** Everything that the host answered before `tick` is in this part or the `earlier` entries. */
  | { readonly kind: 'log'; readonly tick: number; readonly earlier?: number; readonly entries: JournalEntry[] }
  | {
      readonly kind: 'end';
      readonly ending: Ending;
      readonly edits: readonly Edit[];
      readonly marks?: readonly Mark[];
      /** How many entries the log has. */
      readonly earlier?: number;
    };

/** A part, with the number of its entries in their place. */
export type Outline =
  Exclude<Part, { kind: 'log' }> | (Omit<Extract<Part, { kind: 'log' }>, 'entries'> & { readonly entries: number });

export interface Trace {
  readonly source: Source;
  readonly options: RunOptions;
  readonly log: Log;
  readonly edits: readonly Edit[];
  readonly marks: readonly Mark[];
  readonly ending: Ending;
  /** Set if the recording was cut off. */
  readonly warning: string | undefined;
}

export function encodeStart({ name, text, language }: Source, all: RunOptions): Buffer {
  const { args, includePaths, seed, order, checkMemory, listLeaks, strategy, workers, edition } = all;
  const options = { args, includePaths, seed, order, checkMemory, listLeaks, strategy, workers, edition };
  const version = Buffer.alloc(2);
  version.writeUInt16BE(TRACE_VERSION);
  return Buffer.concat([SIGNATURE, version, encodePart({ kind: 'start', name, text, language, options })]);
}

export function encodePart(part: Part): Buffer {
  const body = nodeModule('zlib').deflateSync(
    JSON.stringify(part.kind === 'log' ? { ...part, entries: pack(part.entries as Plain) } : part),
  );
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  return Buffer.concat([length, body]);
}

export const hasSignature = (bytes: Uint8Array): boolean => SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length));

/** By its signature, or by a name that promises one, so that a damaged trace is not taken for a program. */
export function looksLikeTrace(bytes: Uint8Array, path: string): boolean {
  return hasSignature(bytes) || /\.trace$/i.test(path);
}

export function decodeTrace(bytes: Uint8Array, path: string): Trace {
  const log = new Log();
  log.allowance = LOG_BYTES;
  const refuse = (cause: string): never => {
    log.close();
    throw new TraceError(`${path}: ${cause}`);
  };
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length < HEADER_BYTES || !hasSignature(file)) refuse('not an evaltui trace');
  const version = file.readUInt16BE(SIGNATURE.length);
  if (version > TRACE_VERSION)
    refuse(`written by a newer evaltui (trace format ${version}; this one reads ${TRACE_VERSION})`);
  if (version === 0) refuse('the trace is damaged: it has no version');
  const [start, ...parts] = [...wholeParts(file)].map(({ offset, body }): Outline => {
    const part = decodePart(body) ?? refuse(`the trace is damaged at byte ${offset}`);
    if (part.kind !== 'log') return part;
    for (const entry of part.entries) log.append(entry);
    return { ...part, entries: part.entries.length };
  });
  if (start?.kind !== 'start') return refuse('the trace is damaged: it is cut off before its program');
  const flaw = flawIn(parts);
  if (flaw !== undefined) refuse(`the trace is damaged: ${flaw}`);
  const logs = parts.filter((part) => part.kind === 'log');
  const end = parts.find((part) => part.kind === 'end');
  const lastTick = logs.at(-1)?.tick ?? 1;
  return {
    source: new Source(start.name, start.text, start.language),
    options: { ...start.options, edition: version === 1 ? 1 : (start.options.edition ?? 2) },
    log,
    edits: end?.edits ?? [],
    marks: end?.marks ?? [],
    ending: end?.ending ?? { moment: startOfTick(lastTick) },
    warning: end === undefined ? `${path}: the recording is incomplete; it opens up to tick ${lastTick}` : undefined,
  };
}

function* wholeParts(file: Buffer): Iterable<{ offset: number; body: Buffer }> {
  for (let offset = HEADER_BYTES; offset + 4 <= file.length; ) {
    const end = offset + 4 + file.readUInt32BE(offset);
    if (end > file.length) return;
    yield { offset, body: file.subarray(offset + 4, end) };
    offset = end;
  }
}

function decodePart(body: Buffer): Part | undefined {
  try {
    const part = JSON.parse(nodeModule('zlib').inflateSync(body, { maxOutputLength: LARGEST_PART }).toString());
    if (part.kind === 'log') part.entries = unpack(part.entries);
    return isPart(part) ? part : undefined;
  } catch {
    return undefined;
  }
}

/** JSON lacks bytes, big integers and some floats. Each becomes `{"$": [kind, text]}`, as does an object with a `$`. */
function pack(plain: Plain): Plain {
  if (plain instanceof Uint8Array) return { $: ['bytes', Buffer.from(plain).toString('base64')] };
  if (typeof plain === 'bigint') return { $: ['integer', plain.toString()] };
  if (Object.is(plain, -0)) return { $: ['float', '-0'] };
  if (typeof plain === 'number' && !Number.isFinite(plain)) return { $: ['float', String(plain)] };
  if (typeof plain !== 'object' || plain === null) return plain;
  if (Array.isArray(plain)) return plain.map(pack);
  const fields = Object.entries(plain).map(([key, value]): [string, Plain] => [key, pack(value)]);
  return '$' in plain ? { $: ['object', fields] } : Object.fromEntries(fields);
}

function unpack(packed: Plain): Plain {
  if (typeof packed !== 'object' || packed === null) return packed;
  if (Array.isArray(packed)) return packed.map(unpack);
  const [kind, content] = '$' in packed ? (packed.$ as [string, Plain]) : ['object', Object.entries(packed)];
  if (kind === 'bytes') return new Uint8Array(Buffer.from(content as string, 'base64'));
  if (kind === 'integer') return BigInt(content as string);
  if (kind === 'float') return Number(content);
  return Object.fromEntries((content as [string, Plain][]).map(([key, value]) => [key, unpack(value)]));
}
