// `visits` and `changes`: the occurrences at which a breakpoint or a watch would stop.

import { Closure, Entity } from '../../machine/procedures.ts';
import { environmentFor, globalsOf, localsOf } from '../evaluation/variables.ts';
import { Placement } from '../placing/placement.ts';
import type { BreakpointSpec, RowRules } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { sitesOf } from '../stops/sites.ts';
import { CHANGE_NAMES, Changes } from '../watching/changes.ts';
import { Expression } from '../watching/expression.ts';
import { type Occurrences, Passings } from '../watching/occurrences.ts';
import { findPlace, isMentioned, unknownName } from '../watching/places.ts';
import type { Page, RowSource } from './page.ts';
import { plottedOf, rowText, rulesOf, SHOWN_WIDTH, type Shown, shownOf } from './shown.ts';

const MOST_NAMED = 6;

function searchFor(
  run: Run,
  occurrences: Occurrences,
  describe: (failure: string | undefined) => Shown,
): RowSource['search'] {
  return (page: Page) => {
    occurrences.listener = {
      count: () => page.count(run.machine.tick),
      meet(failure) {
        const { text, plotted } = describe(failure);
        page.add(text, plotted);
        return undefined;
      },
    };
    return page.scan([occurrences]);
  };
}

export function visits(
  run: Run,
  { file, line, ...rules }: RowRules & Pick<BreakpointSpec, 'file' | 'line'>,
): RowSource {
  const { where: spec, stale, pending, note } = new Placement({ file, line }).update(run.sources);
  if (stale || pending) throw new Error(note);
  const { condition, shown } = rulesOf(run, rules);
  const passings = new Passings(run, (code) => sitesOf(code, spec), condition);
  const lineText = run.sources
    .get(spec.file)
    .lineText(spec.line as number)
    .trim();
  const named = new Map<string, Expression>();
  const variables = (): Expression[] =>
    variablesOn(run, lineText).map(
      (name) => named.get(name) ?? (named.set(name, new Expression(run, name)).get(name) as Expression),
    );
  const describe = (failure: string | undefined): Shown => {
    const all = (shown.length > 0 ? shown : variables()).map((each) => shownOf(each, passings.look(each)));
    const own = all.length === 0 ? lineText.slice(0, SHOWN_WIDTH) : '';
    return { text: rowText(own, all, failure), plotted: shown.length > 0 ? all[0].plotted : undefined };
  };
  return { noun: ['visit', 'visits'], search: searchFor(run, passings, describe) };
}

/** With nothing to show, a row shows the variables that the line names. */
function variablesOn({ machine, newestActivation }: Run, lineText: string): string[] {
  const values = new Map([
    ...globalsOf(environmentFor(machine, newestActivation)),
    ...localsOf(newestActivation).map(({ named, value }) => [named.name, value] as const),
  ]);
  const code = lineText.replace(/"(?:[^"\\]|\\.)*"/g, ' ');
  const words = code
    .split(/[\s()[\]{},;'`]+/)
    .flatMap((word) => (values.has(word) ? [word] : (word.match(/(?<!->|[.\w])\w+/g) ?? [])));
  const isData = (name: string): boolean => {
    const value = values.get(name);
    return value !== undefined && !(value instanceof Closure || value instanceof Entity);
  };
  return [...new Set(words)].filter(isData).slice(0, MOST_NAMED);
}

export function changes(run: Run, { place: text, ...rules }: RowRules & { readonly place: string }): RowSource {
  const place = findPlace(run, text);
  const { condition, shown } = rulesOf(run, rules, CHANGE_NAMES);
  const writes = new Changes(run, place, condition, shown);
  const describe = (failure: string | undefined): Shown => {
    const change = writes.describe(SHOWN_WIDTH / 2);
    const all = shown.map((each) => shownOf(each, writes.look(each)));
    const plotted = all.length > 0 ? all[0].plotted : plottedOf(change.value);
    return { text: rowText(`${change.old ?? 'nothing'} → ${change.new}`, all, failure), plotted };
  };
  const search = searchFor(run, writes, describe);
  return {
    noun: ['change', 'changes'],
    async search(page) {
      await search(page);
      // Only now have all of a trace's files been read.
      if (place.kind === 'global' && page.rows.length === 0 && !isMentioned(run, place.name))
        throw unknownName(run, place.name);
    },
  };
}
