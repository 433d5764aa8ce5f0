// Character classes and case, by one version of Unicode. JavaScript's own follow whichever version Node was built
// with, which changes even between releases of Node 20. Each table is unpacked at its first use.

import * as tables from './tables.ts';

const numbersIn = (text: string): number[] => text.split(' ').map((digits) => Number.parseInt(digits, 36));

/** The codes at which a class starts and stops, in turn. */
export function edgesOf(table: string): number[] {
  let sum = 0;
  return numbersIn(table).map((length) => (sum += length));
}

function characterClass(table: string): (code: number) => boolean {
  let edges: number[] | undefined;
  return (code) => {
    edges ??= edgesOf(table);
    let passed = 0;
    for (let end = edges.length; passed < end; ) {
      const middle = (passed + end) >> 1;
      if (edges[middle] <= code) passed = middle + 1;
      else end = middle;
    }
    return passed % 2 === 1;
  };
}

export const isAlphabetic = characterClass(tables.ALPHABETIC);
export const isDigit = characterClass(tables.DIGIT);
export const isUppercase = characterClass(tables.UPPERCASE);
export const isLowercase = characterClass(tables.LOWERCASE);
/** A control, a space, a mark, or a code with no character. */
export const isInvisible = characterClass(tables.INVISIBLE);
const isTitlecase = characterClass(tables.TITLECASE);
const isCaseIgnorable = characterClass(tables.CASE_IGNORABLE);

function mapping(table: string): (character: string) => string {
  let images: Map<string, string> | undefined;
  const unpack = (run: string): [string, string][] => {
    const [first, count, step, ...shifts] = numbersIn(run);
    return Array.from({ length: count }, (_, index) => {
      const code = first + index * step;
      return [String.fromCodePoint(code), String.fromCodePoint(...shifts.map((shift) => code + shift))];
    });
  };
  return (character) => {
    images ??= new Map(table.split(',').flatMap(unpack));
    return images.get(character) ?? character;
  };
}

const upperOf = mapping(tables.TO_UPPER);
const lowerOf = mapping(tables.TO_LOWER);

/** Up to the end of Latin Extended-A every Node agrees, and JavaScript is quicker. */
const UNSETTLED = /[\u0180-\uffff]/;
const CHARACTER = /./gsu;

export function upcaseText(text: string): string {
  return UNSETTLED.test(text) ? text.replace(CHARACTER, upperOf) : text.toUpperCase();
}

export function downcaseText(text: string): string {
  if (!UNSETTLED.test(text)) return text.toLowerCase();
  const characters = [...text];
  const isCasedBeside = (at: number, step: number): boolean => {
    for (let next = at + step; characters[next] !== undefined; next += step) {
      const code = codeOf(characters[next]);
      if (!isCaseIgnorable(code)) return isUppercase(code) || isLowercase(code) || isTitlecase(code);
    }
    return false;
  };
  const endsWord = (at: number): boolean => isCasedBeside(at, -1) && !isCasedBeside(at, 1);
  return characters.map((character, at) => (character === 'Σ' && endsWord(at) ? 'ς' : lowerOf(character))).join('');
}

/** Dotless ı has no partner to fold with, and Cherokee folds to its capitals, which Unicode had first. */
function foldedOf(character: string): string {
  if (character === 'ı') return character;
  const upper = upperOf(character === 'ẞ' ? 'ß' : character);
  return upper >= '\u13a0' && upper <= '\u13f5' ? upper : upper.replace(CHARACTER, lowerOf);
}

export function foldText(text: string): string {
  return /[\x80-\uffff]/.test(text) ? text.replace(CHARACTER, foldedOf) : text.toLowerCase();
}

const codeOf = (text: string): number => text.codePointAt(0) as number;
const isOneCharacter = (text: string): boolean => text.length === (codeOf(text) > 0xffff ? 2 : 1);

// The simple mappings give one character for one. Where the full mapping gives several, as for ß, most have none.

export function upcaseCode(code: number): number {
  const upper = upperOf(String.fromCodePoint(code));
  if (isOneCharacter(upper)) return codeOf(upper);
  // A Greek vowel with a subscript iota has a title-case partner, a little further on.
  return [code + 8, code + 9].find((other) => isTitlecase(other) && downcaseCode(other) === code) ?? code;
}

export const downcaseCode = (code: number): number => codeOf(lowerOf(String.fromCodePoint(code)));

/** Characters whose full foldings are long but the same, and İ, whose lower case is not its folding. */
const SIMPLE_FOLDS = new Map([
  [0x1fd3, 0x390],
  [0x1fe3, 0x3b0],
  [0xfb05, 0xfb06],
  [0x130, 0x130],
]);

export function foldCode(code: number): number {
  const folded = foldedOf(String.fromCodePoint(code));
  return isOneCharacter(folded) ? codeOf(folded) : (SIMPLE_FOLDS.get(code) ?? downcaseCode(code));
}
