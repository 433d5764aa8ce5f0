// Writes engine/values/unicode/tables.ts from the Unicode data of the Node that runs it:
// `npx tsx tests/support/unicode-tables.ts`. A newer Unicode changes what some programs do, and so their traces.

import { writeFileSync } from 'node:fs';

const CODES = Array.from({ length: 0x110000 }, (_, code) => code);
const CLASSES = {
  ALPHABETIC: /\p{Alphabetic}/u,
  DIGIT: /\p{Nd}/u,
  UPPERCASE: /\p{Uppercase}/u,
  LOWERCASE: /\p{Lowercase}/u,
  TITLECASE: /\p{Lt}/u,
  CASE_IGNORABLE: /\p{Case_Ignorable}/u,
  INVISIBLE: /[\p{C}\p{Z}\p{M}]/u,
  PUNCTUATION: /\p{P}/u,
  SYMBOL: /\p{S}/u,
  GRAPHIC: /[\p{L}\p{M}\p{N}\p{P}\p{S}]/u,
  WHITESPACE: /\p{White_Space}/u,
  BLANK: /[\t\p{Zs}]/u,
};

const spell = (numbers) => numbers.map((number) => number.toString(36)).join(' ');

function classTable(pattern) {
  const has = (code) => code >= 0 && pattern.test(String.fromCodePoint(code));
  const edges = CODES.filter((code) => has(code) !== has(code - 1));
  return spell(edges.map((edge, at) => edge - (edges[at - 1] ?? 0)));
}

function mappingTable(convert) {
  const runs = [];
  for (const code of CODES) {
    const shifts = spell([...convert(String.fromCodePoint(code))].map((each) => each.codePointAt(0) - code));
    if (shifts === '0') continue;
    const run = runs.at(-1);
    if (run?.shifts === shifts && run.count === 1) run.step = code - run.first;
    if (run?.shifts === shifts && code === run.first + run.step * run.count) run.count++;
    else runs.push({ first: code, count: 1, step: 0, shifts });
  }
  return runs.map(({ first, count, step, shifts }) => `${spell([first, count, step])} ${shifts}`).join(',');
}

const tables = [
  ...Object.entries(CLASSES).map(([name, pattern]) => [name, classTable(pattern)]),
  ['TO_UPPER', mappingTable((text) => text.toUpperCase())],
  ['TO_LOWER', mappingTable((text) => text.toLowerCase())],
];
const literal = (text) =>
  text
    .match(/.{1,112}/g)
    .map((piece) => `'${piece}'`)
    .join(' +\n  ');

writeFileSync(
  new URL('../../engine/values/unicode/tables.ts', import.meta.url),
  `// Facts of Unicode ${process.versions.unicode}, written by tests/support/unicode-tables.ts. Numbers are in base 36. A class is the lengths
// of the stretches outside and inside it, in turn. A mapping is runs, each of a first code, a count, a step, and what
// to add to a code for each character of its image.
${tables.map(([name, text]) => `\nexport const ${name} =${text.length > 90 ? '\n  ' : ' '}${literal(text)};\n`).join('')}`,
);
