// Undefined names and calls with the wrong number of arguments. A finding must be certain, so whatever the analysis
// cannot follow counts in the program's favour.

import type { Call, Lambda } from '../compiler/expand/tree.ts';
import { type Environment, Global, Macro, Variable } from '../compiler/scope.ts';
import { adviceOnUnbound } from '../machine/libraries/unbound.ts';
import type { Signature } from '../machine/survey.ts';
import { nearest } from '../source/nearest.ts';
import type { Span } from '../source/source.ts';
import { tokensOf } from '../source/tokens.ts';
import { Sym } from '../values/value.ts';
import { type Setting, type Use, unmarked } from './flow.ts';
import type { Surveyor } from './surveyor.ts';
import { bareName } from './tokens.ts';

/** Looking for a near name is slow, and after so many the cause is no slip of the hand. */
const MOST_SUGGESTIONS = 50;
/** Words that load code, in a statement that does not parse. */
const LOADS = /^(?:import|include|load|library|define-library)$/;

export class Checker {
  /** The words of the statements that do not parse, and of forms that were refused. */
  private readonly unread = new Set<string>();
  /** The procedures that catch the errors of one which they are given. */
  private catching: Set<Lambda> | undefined;
  private suggestions = 0;

  constructor(private readonly surveyor: Surveyor) {}

  check(): void {
    const { machine, flow, notes, opaque } = this.surveyor;
    for (const { original, gaps } of machine.files.values()) {
      for (const gap of gaps) this.noteUnread(gap);
      if (gaps.some(({ text }) => text.length === original.text.length)) this.unread.add('load');
    }
    // Such a word may be why an import finds nothing.
    notes.findings = notes.findings.filter(({ span }) => !this.unread.has(span.text));
    for (const span of opaque) this.noteUnread(span);
    if (![...this.unread].some((word) => LOADS.test(word))) for (const use of flow.uses) this.checkName(use);
    for (const { call, setting } of flow.calls) this.checkCall(call, setting);
  }

  private noteUnread({ source, start, end }: Span): void {
    const { lexicon } = this.surveyor.machine.language(source.language).notation;
    for (const { kind, text } of tokensOf(source.text, lexicon, start, end)) {
      if (kind === 'name') this.unread.add(bareName(text));
    }
  }

  private checkName({ global, span: whole, setting, isEarly }: Use): void {
    const { surveyor } = this;
    if (!isEarly || (global.defined && !setting.isCertain) || setting.tested.includes(global)) return;
    const { name } = global.symbol;
    const current = surveyor.current(global);
    if (surveyor.builtinOf(global) !== undefined || (current !== global && current instanceof Global)) return;
    // A record's predicate has no word of its own.
    if (surveyor.open.has(global.environment) || this.unread.has(name) || this.unread.has(name.slice(0, -1))) return;
    if (surveyor.guides.get(whole.source.language)?.provides?.(name, whole.source)) return;
    const span = surveyor.notes.targets.get(whole) ?? whole;
    if (global.defined || current instanceof Macro) {
      surveyor.notes.report('undefined', `${span.text} is used before its definition`, span);
      return;
    }
    const own = this.suggestions++ < MOST_SUGGESTIONS ? this.namesAt(span, global.environment) : undefined;
    const isSlip = own !== undefined && nearest(name, own) !== undefined;
    if (!isSlip && this.isTried(setting)) return;
    const { libraries } = surveyor.machine;
    const { fallback } = global.environment;
    const near = own && nearest(name, [...own, ...(fallback === undefined ? [] : libraries.publicNames(fallback))]);
    const advice = adviceOnUnbound(surveyor.machine, span.source.language, name, near);
    const suggestion = /^did you mean (.+)\?$/.exec(advice ?? '')?.[1];
    surveyor.notes.report('undefined', `undefined variable: ${name}${advice ? ` (${advice})` : ''}`, span, suggestion);
  }

  private namesAt(place: Span, environment: Environment): string[] {
    const names = this.surveyor.notes.names.filter(({ extent }) => extent?.contains(place)).map(({ name }) => name);
    names.reverse();
    for (const [name, binding] of environment.bindings) {
      if (name instanceof Sym && (!(binding instanceof Global) || binding.defined)) names.push(name.name);
    }
    return names;
  }

  private checkCall(call: Call, setting: Setting): void {
    const callee = unmarked(call.callee);
    const isGlue = callee.kind === 'local' ? callee.variable.hidden : callee.kind === 'global' && !call.visible;
    const signatures = isGlue ? undefined : this.surveyor.known(callee)?.signatures;
    const count = call.args.length;
    if (signatures === undefined || signatures.some(({ least, most }) => least <= count && count <= most)) return;
    const written = 'span' in callee ? /^[^\s(]+/.exec(callee.span.text)?.[0] : undefined;
    const name = callee.kind === 'lambda' ? 'this function' : (written ?? 'this function');
    if (this.unread.has(bareName(name)) || this.isTried(setting)) return;
    this.surveyor.notes.report('arguments', `${name} takes ${countsOf(signatures)}, but is given ${count}`, call.span);
  }

  /** A lone statement whose error is caught is how a program tests that something fails. */
  private isTried({ handedTo }: Setting): boolean {
    if (handedTo === undefined) return false;
    if (this.catching === undefined) {
      const catching = new Set<Lambda>();
      this.catching = catching;
      for (let size = -1; size < catching.size; ) {
        size = catching.size;
        for (const { call, setting } of this.surveyor.flow.calls) {
          if (setting.within !== undefined && this.catches(call)) catching.add(setting.within);
        }
      }
    }
    return this.catches(handedTo);
  }

  private catches(call: Call): boolean {
    const { surveyor } = this;
    const callee = unmarked(call.callee);
    const name = surveyor.builtinName(callee);
    if (name !== undefined) return /error/.test(name) || surveyor.catchers.includes(name);
    const binding =
      callee.kind === 'global' ? surveyor.current(callee.global) : callee.kind === 'local' && callee.variable;
    const values = binding instanceof Global || binding instanceof Variable ? surveyor.flow.values.get(binding) : [];
    return (values ?? []).some((value) => value !== undefined && this.catching?.has(unmarked(value) as Lambda));
  }
}

/** "2 arguments", "1 to 3 arguments", "0, 2 or at least 4 arguments". */
function countsOf(signatures: readonly Signature[]): string {
  const ranges: [number, number][] = [];
  for (const { least, most } of signatures.toSorted((a, b) => a.least - b.least)) {
    const last = ranges.at(-1);
    if (last !== undefined && least <= last[1] + 1) last[1] = Math.max(last[1], most);
    else ranges.push([least, most]);
  }
  const parts = ranges.map(([least, most]) => {
    if (most === Infinity) return `at least ${least}`;
    return least === most ? `${least}` : `${least} ${most === least + 1 ? 'or' : 'to'} ${most}`;
  });
  const counts = parts.length > 1 ? `${parts.slice(0, -1).join(', ')} or ${parts.at(-1)}` : parts[0];
  return `${counts} ${/^(?:at least )?1$/.test(counts) ? 'argument' : 'arguments'}`;
}
