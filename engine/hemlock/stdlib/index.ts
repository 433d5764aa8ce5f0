// The standard modules, by the path that imports them. Those under `@native/` serve the ones written in Hemlock.

import type { Value } from '../../values/value.ts';
import { calendarModule } from './calendar.ts';
import { fsModule } from './fs.ts';
import { mathModule } from './math.ts';
import { regexModule } from './regex.ts';
import { stringsModule } from './strings.ts';
import { envModule, supportModule, timeModule } from './system.ts';

export const NATIVE_MODULES = new Map<string, Readonly<Record<string, Value>>>([
  ['@stdlib/env', envModule],
  ['@stdlib/fs', fsModule],
  ['@stdlib/math', mathModule],
  ['@stdlib/strings', stringsModule],
  ['@stdlib/time', timeModule],
  ['@native/calendar', calendarModule],
  ['@native/regex', regexModule],
  ['@native/support', supportModule],
]);

/** The files, below `engine/`. */
export const HEMLOCK_MODULES = new Map(
  ['collections', 'datetime', 'net', 'regex'].map((name) => [`@stdlib/${name}`, `hemlock/stdlib/${name}.hml`]),
);
