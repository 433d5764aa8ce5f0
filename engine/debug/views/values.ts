// Values behind handles, and the variables of the selected call with what they showed at the stop before.

import type { Environment } from '../../compiler/scope.ts';
import type { Route } from '../../history/history.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Language } from '../../machine/language.ts';
import { HashTable } from '../../values/hash-table.ts';
import { Str } from '../../values/str.ts';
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

type Root = Omit<Route, 'members'>;

/** What is behind a handle: a value, and how it was reached. */
export interface Held {
  readonly value: Value;
  readonly language: Language;
  readonly root?: Root;
  readonly within?: { readonly whole: Held; readonly index: number };
}

export class ValueViews {
  private held: Held[] = [];
  /** A value has a handle for each way that it has been reached. */
  private handles = new Map<Value, number[]>();
  private shown = new Map<string, string>();
  private shownBefore = new Map<string, string>();

  constructor(private readonly stringWidth: number = 0) {}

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

  view(
    value: Value,
    language: Language,
    width: number = DEFAULT_WIDTH,
    way: Pick<Held, 'root' | 'within'> = {},
  ): ValueView {
    const text = language.show(value, value instanceof Str ? Math.max(width, this.stringWidth) : width);
    const type = language.typeName(value);
    if (language.members(value, 0, 1).length === 0) return { text, type, handle: 0 };
    const known = this.handles.get(value) ?? [];
    const same = known.slice(-MOST_MEMBERS).find((handle) => isSameWay(this.held[handle - 1], way));
    const handle = same ?? this.held.push({ value, language, ...way });
    if (same === undefined) known.push(handle);
    this.handles.set(value, known);
    return { text, type, handle };
  }

  /** `key` names the variable from one stop to the next. */
  variable(
    key: string,
    name: string,
    value: Value | undefined,
    language: Language,
    width?: number,
    root?: Root,
  ): VariableView {
    if (value === undefined) return { name, text: '(no value yet)', handle: 0 };
    const compared = language.show(value, COMPARED_WIDTH);
    const was = this.shownBefore.get(key);
    this.shown.set(key, compared);
    return {
      name,
      ...this.view(value, language, width, { root }),
      ...(was !== undefined && was !== compared ? { was } : {}),
    };
  }

  members(handle: number, start: number, count: number, width?: number): VariableView[] {
    const whole = this.heldBy(handle);
    const { value, language } = whole;
    const first = Math.max(0, start);
    return language.members(value, first, Math.min(count, MOST_MEMBERS)).map((member, offset) => ({
      name: member.name,
      ...this.view(member.value, language, width, { within: { whole, index: first + offset } }),
    }));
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

  heldBy(handle: number): Held {
    const held = this.held[handle - 1];
    if (held === undefined) throw new Error('that value is from an earlier stop');
    return held;
  }

  scopes(
    activation: Activation | undefined,
    environment: Environment,
    language: Language,
    { width, hidden = false, owner, guest = '' }: { width?: number; hidden?: boolean; owner: string; guest?: string },
  ): ScopeView[] {
    const oldest = activation?.at(-1);
    const call = `${owner} ${oldest?.depth} ${oldest?.closure.code.home.start}`;
    const locals = localsOf(activation, hidden)
      .filter((local) => local.cell !== undefined || local.value !== undefined)
      .reverse();
    const ofCall = (isCaptured: boolean): VariableView[] =>
      locals
        .filter((local) => local.isCaptured === isCaptured)
        .map((local) =>
          this.variable(`${call} ${keyOf(local)}`, local.named.name, local.value, language, width, {
            scope: 'local',
            text: local.named.name,
          }),
        );
    const all = [...globalsOf(environment)].filter(([name]) => hidden || !HIDDEN_GLOBAL.test(name));
    // The newest definitions are the likeliest to matter.
    const globals = all
      .slice(-MOST_GLOBALS)
      .map(([name, value]) =>
        this.variable(`${guest} ${name}`, name, value, language, width, { scope: 'global', text: name }),
      );
    return [
      { kind: 'locals', variables: ofCall(false), more: 0 },
      { kind: 'closure', variables: ofCall(true), more: 0 },
      { kind: 'globals', variables: globals, more: all.length - globals.length },
    ];
  }
}

function isSameWay({ root, within }: Held, way: Pick<Held, 'root' | 'within'>): boolean {
  const hasSameRoot = root?.scope === way.root?.scope && root?.text === way.root?.text;
  return hasSameRoot && within?.whole === way.within?.whole && within?.index === way.within?.index;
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
