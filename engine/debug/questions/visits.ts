// `visits` and `changes`: the occurrences at which a breakpoint or a watch would stop.

import { spanOf } from '../../machine/control/stack.ts';
import { TemplateSpan } from '../../source/source.ts';
import { Placement } from '../placing/placement.ts';
import type { BreakpointSpec, RowRules } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { sitesOf } from '../stops/sites.ts';
import { CHANGE_NAMES, Changes } from '../watching/changes.ts';
import { type Occurrences, Passings } from '../watching/occurrences.ts';
import { findPlace, isMentioned, unknownName } from '../watching/places.ts';
import type { Page, RowSource } from './page.ts';
import { plottedOf, rowText, rulesOf, SHOWN_WIDTH, type Shown, shownOf, variablesShown } from './shown.ts';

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
  // A name in a macro's template may stand for an argument, whatever variable has that name here.
  const named = (): Shown[] =>
    run.newestActivation && spanOf(run.newestActivation[0]) instanceof TemplateSpan
      ? []
      : variablesShown(run, lineText);
  const describe = (failure: string | undefined): Shown => {
    const all = shown.length > 0 ? shown.map((each) => shownOf(each, passings.look(each))) : named();
    const own = all.length === 0 ? lineText.slice(0, SHOWN_WIDTH) : '';
    return { text: rowText(own, all, failure), plotted: shown.length > 0 ? all[0].plotted : undefined };
  };
  // A breakpoint on a line without code moves too.
  const moved = spec.line === line ? '' : ` of line ${spec.line}, as line ${line} has no code of its own`;
  return { noun: [`visit${moved}`, `visits${moved}`], search: searchFor(run, passings, describe) };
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
