// The goal that stops a run for breakpoints, watches and errors.

import type { Moment } from '../../history/moment.ts';
import { isUncaught } from '../../machine/control/control.ts';
import type { Probe } from '../../machine/probes/probe.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import type { Goal, Halt, Subject } from '../motion/goal.ts';
import type { CatchMode } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { raisedText } from '../views/raised.ts';
import { CHANGE_NAMES, Changes } from '../watching/changes.ts';
import { Expression } from '../watching/expression.ts';
import { type Counter, type Listener, type Occurrences, Passings } from '../watching/occurrences.ts';
import { findPlace } from '../watching/places.ts';
import type { ActiveBreakpoint, BreakpointTable } from './breakpoints.ts';
import { splitLog } from './log-message.ts';
import { sitesOf } from './sites.ts';

const SHOWN_WIDTH = 60;
const LOGGED_WIDTH = 2000;

/** Undefined for a watch whose place, found in a past that is gone, cannot be found from here. */
export function occurrencesOf(run: Run, breakpoint: ActiveBreakpoint): Occurrences | undefined {
  const { spec, watching } = breakpoint;
  if (watching?.spec === spec) return watching.occurrences;
  const condition = spec.condition === undefined ? undefined : expressionOf(run, breakpoint, spec.condition);
  let occurrences: Occurrences;
  if (spec.watch === undefined) occurrences = new Passings(run, (code) => sitesOf(code, spec), condition);
  else {
    try {
      breakpoint.watched ??= findPlace(run, spec.watch);
      Object.assign(breakpoint, { stale: false, note: undefined });
    } catch (error) {
      const note = `not watching until it can be found again at a stop: ${(error as Error).message}`;
      Object.assign(breakpoint, { stale: true, note });
      return undefined;
    }
    const logged = spec.log?.includes('old') ? [expressionOf(run, breakpoint, 'old')] : [];
    occurrences = new Changes(run, breakpoint.watched, condition, logged);
  }
  breakpoint.watching = { spec, occurrences };
  return occurrences;
}

/** A watch's expressions have `old` and `new`, unless the program has variables of those names. */
function expressionOf(run: Run, { spec }: ActiveBreakpoint, text: string): Expression {
  return new Expression(run, text, spec.watch === undefined ? [] : CHANGE_NAMES, true);
}

/** One breakpoint during one motion. */
class Armed implements Listener {
  readonly counter: Counter | undefined;
  private readonly logged = new Map<string, Expression>();
  private readonly least: number;
  private logParts: string[] | undefined = undefined;
  private isNew = false;

  constructor(
    private readonly run: Run,
    readonly breakpoint: ActiveBreakpoint,
    readonly occurrences: Occurrences,
    private readonly backward: boolean,
  ) {
    this.least = breakpoint.spec.hits ?? 0;
    this.counter = backward ? undefined : breakpoint.hits;
  }

  begin(): void {
    this.breakpoint.hits.passUntil(this.least);
    this.occurrences.listener = this;
    this.occurrences.needsDepth ||= this.backward || this.least > 1;
    this.occurrences.begins();
  }

  count(depth: number, pc: number, failure?: string): boolean {
    const { execution, machine } = this.run;
    if (this.backward) return execution.wantsStop(depth, pc);
    if (failure !== undefined) return true;
    const { hits } = this.breakpoint;
    const isTallied = hits.add();
    if (hits.count >= this.least) return true;
    if (isTallied) hits.tally({ tick: machine.tick, depth, pc }, true);
    hits.passUntil(this.least);
    return false;
  }

  meet(failure: string | undefined): Halt | undefined {
    const { id, spec, hits } = this.breakpoint;
    const { occurrences } = this;
    const reason = spec.watch === undefined ? 'breakpoint' : 'watch';
    if (failure !== undefined)
      return { reason, breakpoint: id, message: `${reason} ${id}: its condition failed: ${failure}` };
    this.tally(this.run.execution.moment);
    if (spec.log !== undefined) {
      this.logParts ??= splitLog(spec.log, languageFor(this.run.machine, this.run.newestActivation));
      const parts = this.logParts.map((part, index) => (index % 2 === 0 ? part : this.show(part)));
      this.run.log(`${parts.join('')}\n`, this.isNew);
      return undefined;
    }
    if (!(occurrences instanceof Changes))
      return { reason, breakpoint: id, message: `${reason} ${id}${this.backward ? '' : `, hit ${hits.count}`}` };
    const change = occurrences.describe(SHOWN_WIDTH);
    const was = change.old === undefined ? '' : `, was ${change.old}`;
    return { reason, breakpoint: id, message: `${reason} ${id}: ${spec.watch} = ${change.new}${was}` };
  }

  private tally(moment: Moment): void {
    const { hits } = this.breakpoint;
    this.isNew = !hits.knows(moment);
    if (this.backward && !this.isNew) return;
    if (this.backward) hits.count = hits.countAt(moment) + 1;
    hits.tally(moment, true);
  }

  private show(text: string): string {
    const expression = this.logged.get(text) ?? expressionOf(this.run, this.breakpoint, text);
    this.logged.set(text, expression);
    const looked = this.occurrences.look(expression);
    if ('error' in looked) return `<${looked.error}>`;
    const { value, language } = looked;
    return value instanceof Str ? value.head(LOGGED_WIDTH) : language.show(value, LOGGED_WIDTH);
  }
}

export class Stops implements Goal {
  private revision = -1;
  private armed: Armed[] = [];
  private readonly origin: Moment;

  constructor(
    private readonly run: Run,
    private readonly table: BreakpointTable | undefined,
    private readonly catchMode: CatchMode,
    private readonly backward: boolean,
  ) {
    this.origin = run.execution.moment;
    // A watch may have to find its place again, which it can only do at a stop.
    for (const breakpoint of table?.all ?? []) occurrencesOf(run, breakpoint);
  }

  get probes(): Probe[] {
    return this.refreshed().flatMap(({ occurrences }) => occurrences.probes);
  }

  get subjects(): Subject[] {
    return this.refreshed().flatMap(({ occurrences }) => occurrences.subjects);
  }

  begins(): void {
    for (const armed of this.refreshed()) armed.begin();
  }

  ends(): void {
    if (!this.backward)
      for (const { breakpoint } of this.armed) breakpoint.hits.tally(this.run.execution.moment, false);
  }

  watchesChange(changed: object): boolean {
    return this.armed.some(({ occurrences }) => occurrences.watchesChange(changed));
  }

  atInstruction(): Halt | undefined {
    let halt: Halt | undefined;
    for (const { occurrences } of this.armed) {
      const own = occurrences.atInstruction();
      halt ??= own;
    }
    return halt;
  }

  atEvent(thread: Thread): Halt | undefined {
    const { machine } = this.run;
    if (thread.event === 'change')
      return this.armed.map(({ occurrences }) => occurrences.atEvent(thread)).find(Boolean);
    const uncaught = isUncaught(machine);
    if (this.catchMode === 'none' || (this.catchMode === 'uncaught' && !uncaught)) return undefined;
    const message = (uncaught ? failureMessage : raisedText)(machine, thread.incoming as Value);
    return { reason: 'error', message: `${uncaught ? 'error' : 'caught error'}: ${message}` };
  }

  /** Breakpoints may change while the program runs. */
  private refreshed(): Armed[] {
    const { table, run, backward, armed } = this;
    if (table === undefined || table.revision === this.revision) return armed;
    this.revision = table.revision;
    this.armed = table.all.filter(this.canStop, this).flatMap((breakpoint) => {
      const occurrences = occurrencesOf(run, breakpoint);
      if (!armed.some((old) => old.breakpoint === breakpoint)) breakpoint.hits.startAt(run.execution.moment);
      return occurrences === undefined ? [] : [new Armed(run, breakpoint, occurrences, backward)];
    });
    return this.armed;
  }

  /** Going back, the hit before the origin is the only one whose number matters. */
  private canStop({ spec, stale, hits }: ActiveBreakpoint): boolean {
    if (spec.enabled === false || stale) return false;
    const least = spec.hits ?? 0;
    return !this.backward || (spec.log === undefined && (least <= 1 || hits.countBefore(this.origin) >= least));
  }
}
