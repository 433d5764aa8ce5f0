// The `if` and `show` of a question, and what they put into a row.

import { Closure, Entity } from '../../machine/procedures.ts';
import { SourceError } from '../../source/source-error.ts';
import { Flonum, type Value } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import { environmentFor, globalsOf, localsOf } from '../evaluation/variables.ts';
import type { RowRules } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { Expression, type Looked, namesIn } from '../watching/expression.ts';

export const SHOWN_WIDTH = 80;
const MOST_NAMED = 6;

export interface Rules {
  readonly condition: Expression | undefined;
  readonly shown: readonly Expression[];
}

/** An expression that does not parse is refused now. */
export function rulesOf(
  run: Run,
  { condition, show = [] }: RowRules,
  extras: readonly string[] = [],
  yields: boolean = false,
): Rules {
  const expressionOf = (text: string): Expression => {
    const errors = run.machine.languages.map((language) => {
      try {
        return void namesIn(language, text);
      } catch (error) {
        if (error instanceof SourceError) return error;
        throw error;
      }
    });
    const isMixed = run.sources.names.some((name) => run.sources.get(name).language !== run.machine.languages[0].name);
    if (errors[0] !== undefined && !(isMixed && errors.includes(undefined)))
      throw new Error(`in ${text}: ${errors[0].message}`);
    return new Expression(run, text, extras, yields);
  };
  return { condition: condition === undefined ? undefined : expressionOf(condition), shown: show.map(expressionOf) };
}

export function plottedOf(value: Value | undefined): number | undefined {
  const real = value instanceof Flonum ? value.value : typeof value === 'bigint' ? Number(value) : value;
  return typeof real === 'number' && Number.isFinite(real) ? real : undefined;
}

export interface Shown {
  readonly text: string;
  readonly plotted: number | undefined;
}

export function shownOf({ text }: Expression, looked: Looked): Shown {
  if ('error' in looked) return { text: `${text} = <${looked.error}>`, plotted: undefined };
  return { text: `${text} = ${looked.language.show(looked.value, SHOWN_WIDTH)}`, plotted: plottedOf(looked.value) };
}

/** The variables that a piece of source names, as the newest call sees them. Functions are left out. */
export function variablesShown(
  { machine, newestActivation }: Run,
  source: string,
  activation = newestActivation,
): Shown[] {
  const values = new Map([
    ...globalsOf(environmentFor(machine, activation)),
    ...localsOf(activation).map(({ named, value }) => [named.name, value] as const),
  ]);
  const words = source
    .replace(/"(?:[^"\\]|\\.)*"/g, ' ')
    .split(/[\s()[\]{},;'`]+/)
    .flatMap((word) => (values.has(word) ? [word] : (word.match(/(?<!->|[.\w])\w+/g) ?? [])));
  const language = languageFor(machine, activation);
  const shown = [...new Set(words)].flatMap((name) => {
    const value = values.get(name);
    if (value === undefined || value instanceof Closure || value instanceof Entity) return [];
    return [{ text: `${name} = ${language.show(value, SHOWN_WIDTH)}`, plotted: undefined }];
  });
  return shown.slice(0, MOST_NAMED);
}

/** A row's own text, then what it shows, then why its condition could not be evaluated. */
export function rowText(own: string, shown: readonly Shown[], failure: string | undefined): string {
  const failed = failure === undefined ? '' : `<the condition failed: ${failure}>`;
  return [own, shown.map(({ text }) => text).join(', '), failed].filter(Boolean).join('  ');
}
