// A launch configuration is written by hand, so each of its fields is checked.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Launch } from '../../engine/debug/protocol/index.ts';
import { LANGUAGE_NAMES } from '../../engine/source/languages.ts';
import { LIMITS } from '../../engine/source/limits.ts';

export interface Configuration {
  readonly launch: Launch & { readonly directory: string };
  readonly stopOnEntry: boolean;
  readonly stopOnEnd: boolean;
  readonly noDebug: boolean;
}

type Rule<T> = readonly [wanted: string, test: (value: unknown) => value is T];

const isString = (value: unknown): value is string => typeof value === 'string';

const TEXT: Rule<string> = ['a string', isString];
const TEXTS: Rule<string[]> = ['a list of strings', (value) => Array.isArray(value) && value.every(isString)];
const VARIABLES: Rule<Record<string, string | null>> = [
  'an object that gives each name a string, or null',
  (value): value is Record<string, string | null> =>
    Object.getPrototypeOf(value) === Object.prototype &&
    Object.entries(value as object).every(
      ([name, text]) => /^[^=\0]+$/.test(name) && (text === null || (isString(text) && !text.includes('\0'))),
    ),
];
const FLAG: Rule<boolean> = ['true or false', (value) => typeof value === 'boolean'];
const COUNT: Rule<number> = [
  'a whole number, 0 or more',
  (value): value is number => Number.isSafeInteger(value) && Number(value) >= 0,
];

function oneOf<const T extends string>(...choices: T[]): Rule<T> {
  return [`one of ${choices.join(', ')}`, (value): value is T => choices.includes(value as T)];
}

export function checkLaunch(fields: Readonly<Record<string, unknown>>): Configuration {
  function field<T>(name: string, [wanted, test]: Rule<T>): T | undefined {
    const value = fields[name] ?? undefined;
    if (value === undefined || test(value)) return value;
    throw new Error(`"${name}" in the launch configuration must be ${wanted}`);
  }
  const path = field('program', TEXT);
  if (!path) throw new Error('the launch configuration needs "program": a source file or a trace');
  const directory = resolve(field('cwd', TEXT) ?? '.');
  if (!isFolder(directory)) throw new Error(`"cwd" in the launch configuration is not a folder: ${directory}`);
  return {
    launch: {
      path,
      directory,
      args: field('args', TEXTS),
      environment: field('env', VARIABLES),
      language: field('language', oneOf(...LANGUAGE_NAMES)),
      includePaths: field('includePaths', TEXTS),
      seed: field('seed', COUNT),
      order: field('order', oneOf('left-to-right', 'right-to-left')),
      input: 'client',
      stringWidth: LIMITS.shownString,
    },
    stopOnEntry: field('stopOnEntry', FLAG) ?? false,
    stopOnEnd: field('stopOnEnd', FLAG) ?? false,
    noDebug: field('noDebug', FLAG) ?? false,
  };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
