// What to tell the user about an unbound name or a misused value, in Eval's spelling.

import { nearest } from '../source/nearest.ts';
import type { Value } from '../values/value.ts';
import { IRREGULAR_ALIASES } from './aliases.ts';
import { spellName } from './grammar/scanning.ts';
import { KEYWORDS } from './grammar/tokens.ts';
import { LogicVariable } from './logic/terms.ts';
import { isMeasure } from './measures/measure.ts';
import { adviseOnLeftOut } from './topics/left-out.ts';

const FROM_OTHER_LANGUAGES: readonly (readonly [RegExp, string])[] = [
  [/^(?:null|undefined|NULL)$/, 'Eval has no null: use `false` for nothing, or `nil` for the empty list'],
  [/^this$/, 'an object is `self` inside its constructor'],
  [/^self$/, '`self` exists only inside a `constructor`, and a method holds it only if it mentions it'],
  [/^continue$/, 'there is no `continue`: put the rest of the body under `unless(test)`'],
  [/^(?:println|printf|puts|echo)$/, 'output is written with `print` or `display`'],
  [/^len$/, 'a length is `x->length`'],
  [/^range$/, '`iota(n)` gives the numbers below n'],
  [/^switch$/, 'a choice by value is written `case(x, (1, 2): a, else: b)`'],
];

export function adviseOnUnbound(name: string, near: string | undefined): string | undefined {
  if (/^\w+!$/.test(name) && (near === undefined || name === `${near}!`)) {
    return `\`!\` can end a name; to compare, write ${name.slice(0, -1)} != …`;
  }
  const habit = FROM_OTHER_LANGUAGES.find(([pattern]) => pattern.test(name));
  const advice = habit?.[1] ?? adviseOnLeftOut(name);
  if (advice !== undefined) return advice;
  const meant = nearest(name, [...(near === undefined ? [] : [near]), ...KEYWORDS, ...IRREGULAR_ALIASES.keys()]);
  return meant === undefined ? undefined : `did you mean ${spellName(meant)}?`;
}

export function adviseOnNonNumber(value: Value): string | undefined {
  if (value instanceof LogicVariable) return `only goals see bindings; other code reads \`?${value.name}->binding\``;
  if (!isMeasure(value)) return undefined;
  const { name, methods } = value.measureType;
  return `a ${name} has the methods ${Object.keys(methods).join(', ')}`;
}
