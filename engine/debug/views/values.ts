// Values behind handles, and the variables of the selected call with what they showed at the stop before.

import type { Environment } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Language } from '../../machine/language.ts';
import { HashTable } from '../../values/hash-table.ts';
import { Pair, type Value } from '../../values/value.ts';
import { globalsOf, type Local, localsOf } from '../evaluation/variables.ts';
import type { ScopeView, ValueView, VariableView } from '../protocol/index.ts';

export const DEFAULT_WIDTH = 200;
const MOST_GLOBALS = 300;
const MOST_MEMBERS = 1000;
const LONGEST_COUNTED_LIST = 10_000_000;
/** Changes are told by this much of a value's text, whatever width is shown. */
const COMPARED_WIDTH = 120;
const HIDDEN_GLOBAL = /^(%|__.+__$)/;

export class ValueViews {
  private held: { readonly value: Value; readonly language: Language }[] = [];
  private handles = new Map<Value, number>();
  private shown = new Map<string, string>();
  private shownBefore = new Map<string, string>();

  /** The program is about to move. */
  moved(): void {
    this.dropHandles();
    if (this.shown.size > 0) this.shownBefore = this.shown;
    this.shown = new Map();
  }

  dropHandles(): void {
    this.held = [];
    this.handles = new Map();
  }

  view(value: Value, language: Language, width: number = DEFAULT_WIDTH): ValueView {
    const text = language.show(value, width);
    if (language.members(value, 0, 1).length === 0) return { text, handle: 0 };
    const handle = this.handles.get(value) ?? this.held.push({ value, language });
    this.handles.set(value, handle);
    return { text, handle };
  }

  /** `key` names the variable from one stop to the next. */
  variable(key: string, name: string, value: Value | undefined, language: Language, width?: number): VariableView {
    if (value === undefined) return { name, text: '(no value yet)', handle: 0 };
    const compared = language.show(value, COMPARED_WIDTH);
    const was = this.shownBefore.get(key);
    this.shown.set(key, compared);
    return { name, ...this.view(value, language, width), ...(was !== undefined && was !== compared ? { was } : {}) };
  }

  members(handle: number, start: number, count: number, width?: number): VariableView[] {
    const { value, language } = this.heldBy(handle);
    const page = language.members(value, Math.max(0, start), Math.min(count, MOST_MEMBERS));
    return page.map((member) => ({ name: member.name, ...this.view(member.value, language, width) }));
  }

  memberCount(handle: number): number {
    const { value, language } = this.heldBy(handle);
    if (Array.isArray(value) || value instanceof Uint8Array) return value.length;
    if (value instanceof HashTable) return value.size;
    if (value instanceof Pair) return listLength(value);
    // A language gives members only by pages, so the last one is found by doubling and halving.
    const has = (count: number): boolean => language.members(value, count - 1, 1).length > 0;
    let step = 1;
    while (has(step * 2)) step *= 2;
    let count = 0;
    for (; step >= 1; step /= 2) if (has(count + step)) count += step;
    return count;
  }

  private heldBy(handle: number): { readonly value: Value; readonly language: Language } {
    const held = this.held[handle - 1];
    if (held === undefined) throw new Error('that value is from an earlier stop');
    return held;
  }

  scopes(
    activation: Activation | undefined,
    environment: Environment,
    language: Language,
    { width, hidden = false, owner }: { width?: number; hidden?: boolean; owner: string },
  ): ScopeView[] {
    const oldest = activation?.at(-1);
    const call = `${owner} ${oldest?.depth} ${oldest?.closure.code.home.start}`;
    const locals = localsOf(activation, hidden)
      .filter((local) => local.cell !== undefined || local.value !== undefined)
      .reverse();
    const ofCall = (isCaptured: boolean): VariableView[] =>
      locals
        .filter((local) => local.isCaptured === isCaptured)
        .map((local) => this.variable(`${call} ${keyOf(local)}`, local.named.name, local.value, language, width));
    const all = [...globalsOf(environment)].filter(([name]) => hidden || !HIDDEN_GLOBAL.test(name));
    // The newest definitions are the likeliest to matter.
    const globals = all.slice(-MOST_GLOBALS).map(([name, value]) => this.variable(name, name, value, language, width));
    return [
      { kind: 'locals', variables: ofCall(false), more: 0 },
      { kind: 'closure', variables: ofCall(true), more: 0 },
      { kind: 'globals', variables: globals, more: all.length - globals.length },
    ];
  }
}

/** Tells a variable from the others of its name in a function. */
function keyOf({ named, lexical }: Local): string {
  return `${named.name} ${lexical === undefined ? named.operand : lexical.place}`;
}

/** An improper tail is a member too. */
function listLength(list: Pair): number {
  let count = 0;
  let rest: Value = list;
  for (; rest instanceof Pair && count < LONGEST_COUNTED_LIST; rest = rest.cdr) count++;
  return rest === null ? count : count + 1;
}
