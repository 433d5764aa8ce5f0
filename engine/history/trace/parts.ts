// Checks that the parts read from a trace file have the shape and the order that the replay relies on.

import { LANGUAGE_NAMES } from '../../source/languages.ts';
import { compareMoments } from '../moment.ts';
import type { Outline, Part } from './format.ts';

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const flag: Check = (value) => typeof value === 'boolean';
const integer: Check = (value) => Number.isSafeInteger(value);
const present: Check = (value) => value !== undefined;
const oneOf =
  (...allowed: unknown[]): Check =>
  (value) =>
    allowed.includes(value);
const either =
  (...checks: Check[]): Check =>
  (value) =>
    checks.some((check) => check(value));
const optional = (check: Check): Check => either(oneOf(undefined), check);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const object =
  (fields: Record<string, Check>): Check =>
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(fields).every(([name, check]) => check((value as Record<string, unknown>)[name]));

/** `goto` could not tell any other from a tick or from an end of the run. */
export const isMarkName: Check = (name) =>
  typeof name === 'string' && /^[^\s\d]\S*$/.test(name) && name !== 'start' && name !== 'end';

const moment = object({ tick: integer, depth: integer, pc: Number.isFinite });
const answer = either(object({ error: text, code: text }), object({ value: present, error: oneOf(undefined) }));
const entry = either(
  object({ tick: integer, operation: text, answer, completions: oneOf(undefined) }),
  object({ tick: integer, completions: listOf(object({ id: integer, answer })), operation: oneOf(undefined) }),
);
const options = object({
  args: listOf(text),
  includePaths: listOf(text),
  seed: optional(integer),
  order: oneOf('left-to-right', 'right-to-left'),
  checkMemory: flag,
  listLeaks: flag,
  strategy: either(
    oneOf('fair', 'explore'),
    object({ switches: listOf(object({ tick: integer, step: optional(integer), next: integer })) }),
    listOf(object({ thread: integer, at: integer, next: integer })),
  ),
  workers: optional(oneOf('parallel', 'green')),
  edition: optional(oneOf(1, 2)),
  // These tune the engine, and are not a trace's to set.
  slice: oneOf(undefined),
  pieceSize: oneOf(undefined),
  warmUp: oneOf(undefined),
});
const edit = object({
  route: optional(object({ scope: oneOf('local', 'global', 'expression'), text, members: listOf(integer) })),
  moment,
  text,
  selection: object({ kind: oneOf('thread', 'continuation'), id: integer, frame: integer }),
});

const part = either(
  object({ kind: oneOf('start'), name: text, text, language: oneOf(...LANGUAGE_NAMES), options }),
  object({ kind: oneOf('log'), tick: integer, earlier: optional(integer), entries: listOf(entry) }),
  object({
    kind: oneOf('end'),
    ending: object({ moment, status: optional(integer), hash: optional(integer) }),
    edits: listOf(edit),
    marks: optional(listOf(object({ name: isMarkName, note: text, moment }))),
    earlier: optional(integer),
  }),
);

export const isPart = (value: unknown): value is Part => part(value);

const MISSING_LOG = 'part of its log is missing';

/** What is wrong with the parts after the first, taken together. Format 1 did not count its entries. */
export function flawIn(parts: readonly Outline[]): string | undefined {
  let entries = 0;
  let loggedTo: number | undefined;
  for (const [index, part] of parts.entries()) {
    if (part.kind === 'start' || parts[index - 1]?.kind === 'end') return 'its parts are out of order';
    if ((part.earlier ?? entries) !== entries) return MISSING_LOG;
    if (part.kind === 'log') {
      entries += part.entries;
      loggedTo = part.tick;
      continue;
    }
    const { moment } = part.ending;
    if (loggedTo === undefined || loggedTo < moment.tick) return MISSING_LOG;
    const stray = part.marks?.find((mark) => mark.moment.tick < 0 || compareMoments(mark.moment, moment) > 0);
    if (stray !== undefined) return `its bookmark ${JSON.stringify(stray.name)} lies outside the run`;
  }
  return undefined;
}
