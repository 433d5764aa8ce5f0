// A profile as the files that flame-graph viewers open.

import type { Profile } from '../protocol/index.ts';

/** Each stack that has time of its own: its functions, the oldest first, and that time. */
function stacksOf({ flame }: Profile): [functions: number[], milliseconds: number][] {
  return flame.flatMap((node): [number[], number][] => {
    const functions: number[] = [];
    for (let each = node; node.self > 0 && each !== undefined; each = flame[each.parent]) functions.push(each.function);
    return node.self > 0 ? [[functions.reverse(), node.self]] : [];
  });
}

/** A stack a line, with its microseconds. The format has no escapes, so its separators are replaced in names. */
export function foldedStacks(profile: Profile): string {
  const labels = profile.functions.map(({ name, place }) =>
    `${name} (${place.file}:${place.line})`.replace(/[;\p{Cc}\u2028\u2029]/gu, '_'),
  );
  return stacksOf(profile)
    .map(([functions, time]) => `${functions.map((each) => labels[each]).join(';')} ${Math.ceil(time * 1000)}\n`)
    .join('');
}

export function speedscopeFile(profile: Profile, name: string): string {
  const stacks = stacksOf(profile);
  const frames = profile.functions.map(({ name, place }) => ({
    name,
    file: place.file,
    line: place.line,
    col: place.column,
  }));
  const sampled = {
    type: 'sampled',
    name,
    unit: 'milliseconds',
    startValue: 0,
    endValue: profile.milliseconds,
    samples: stacks.map(([functions]) => functions),
    weights: stacks.map(([, time]) => time),
  };
  const $schema = 'https://www.speedscope.app/file-format-schema.json';
  return `${JSON.stringify({ $schema, name, exporter: 'evaltui', shared: { frames }, profiles: [sampled] })}\n`;
}
