// Naming and assigning what the views show, wherever it is and however its key is spelled.

import type { Route } from '../../history/history.ts';
import { clock } from '../../host/clock.ts';
import { isEqual } from '../../values/equality.ts';
import { isNumber } from '../../values/numbers/index.ts';
import { Str } from '../../values/str.ts';
import type { Value } from '../../values/value.ts';
import type { Context } from '../context.ts';
import { languageFor } from '../evaluation/entry.ts';
import { localsOf } from '../evaluation/variables.ts';
import type { Evaluation, MemberRequests, Target } from '../protocol/index.ts';
import type { Held } from '../views/values.ts';
import { evaluate } from './evaluation.ts';

const LONGEST_EXPRESSION = 4000;
/** Milliseconds for trying the expressions of one request. */
const NAMING_TIME = 2000;

export function memberRequests(context: Context): MemberRequests {
  return {
    async assign(target: Target, text: string, options: { fork?: boolean; width?: number } = {}): Promise<Evaluation> {
      const { run, values } = context;
      const whole = 'handle' in target ? values.heldBy(target.handle) : undefined;
      const route = 'handle' in target ? routeTo(whole as Held, target.index) : variableRoute(target);
      const place = route && run.follow(route);
      if (route === undefined || place === undefined || place.holder !== whole?.value) {
        throw new Error(
          whole ? 'no variable of the selected frame leads to this value now' : 'there is no such variable',
        );
      }
      if (place.set === undefined)
        throw new Error('this member is computed, or belongs to the engine, and cannot be set');
      return evaluate(context, text, options, route);
    },

    async expressionsFor(targets: readonly Target[]): Promise<(string | undefined)[]> {
      const speller = new Speller(context);
      return targets.map((target) => speller.spell(target));
    },
  };
}

function variableRoute({ scope, name }: Extract<Target, { name: string }>): Route {
  return { scope: scope === 'globals' ? 'global' : 'local', text: name, members: [] };
}

/** From the root down. */
function lineage(held: Held): Held[] {
  const line: Held[] = [];
  for (let link: Held | undefined = held; link !== undefined; link = link.within?.whole) line.push(link);
  return line.reverse();
}

function routeTo(whole: Held, index: number): Route | undefined {
  const [{ root }, ...links] = lineage(whole);
  return root && { ...root, members: [...links.map(({ within }) => within?.index ?? 0), index] };
}

/** An expression is offered only once it has been seen to give the very value. */
class Speller {
  private readonly deadline = clock() + NAMING_TIME;
  private readonly wholes = new Map<Held, string | undefined>();
  /** Expressions that differ only in an index stand or fall together. */
  private readonly sound = new Set<string>();

  constructor(private readonly context: Context) {}

  spell(target: Target): string | undefined {
    if (!('handle' in target)) return this.root(variableRoute(target));
    const whole = this.context.values.heldBy(target.handle);
    return this.member(whole, this.whole(whole), target.index);
  }

  private whole(held: Held): string | undefined {
    if (this.wholes.has(held)) return this.wholes.get(held);
    const [first, ...links] = lineage(held);
    let text = first.root && this.root({ ...first.root, members: [] });
    for (const { within } of links) text = within && this.member(within.whole, text, within.index, false);
    const checked = this.checked(text, held.value);
    this.wholes.set(held, checked);
    return checked;
  }

  private root(route: Route): string | undefined {
    const { run } = this.context;
    const { scope, text: name } = route;
    const language = languageFor(run.machine, run.activation);
    if (scope === 'expression') return language.notation.lexicon.isPrefix || /^\w+$/.test(name) ? name : `(${name})`;
    if (scope === 'global' && localsOf(run.activation).some(({ named }) => named.name === name)) return undefined;
    const value = run.follow(route)?.value;
    return (language.notation.variable?.(name) ?? [name]).find((text) => this.checked(text, value) !== undefined);
  }

  private member(
    { value, language }: Held,
    whole: string | undefined,
    index: number,
    checks = true,
  ): string | undefined {
    const [member] = whole === undefined ? [] : language.members(value, index, 1);
    const text = whole === undefined ? undefined : member?.spell?.(whole);
    if (text === undefined || text.length > LONGEST_EXPRESSION) return undefined;
    const pattern = /^\[?\d+\]?$/.test(member.name) ? text.replace(/\d+([)\]])$/, '#$1') : text;
    if (checks && !this.sound.has(pattern) && this.checked(text, member.value) === undefined) return undefined;
    if (checks) this.sound.add(pattern);
    return text;
  }

  private checked(text: string | undefined, value: Value | undefined): string | undefined {
    if (text === undefined || value === undefined || clock() > this.deadline) return undefined;
    const found = this.context.run.valueOf(text);
    const hasNoIdentity = isNumber(value) || (value instanceof Str && value.immutable);
    return found === value || (found !== undefined && hasNoIdentity && isEqual(found, value)) ? text : undefined;
  }
}
