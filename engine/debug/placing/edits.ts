// Follows a line from one text of a file to the next.

import { diffArrays } from 'diff';

/** Texts that differ in more lines than this are not compared. */
const MOST_EDITS = 2000;
/** How alike two lines must be to be taken for one, and by how much the likeliest must lead. */
const ALIKE = 0.6;
const LEAD = 0.1;

export interface Followed {
  readonly line: number;
  /** If not, `line` is only about where it was. */
  readonly isSure: boolean;
}

const linesOf = (text: string): string[] => text.split('\n').map((line) => line.trim());

export function followEdit(oldText: string, newText: string, line: number): Followed {
  const [before, after] = [linesOf(oldText), linesOf(newText)];
  const wanted = before[line - 1];
  const changes = diffArrays(before, after, { maxEditLength: MOST_EDITS }) ?? [];
  let oldLine = 1;
  let newLine = 1;
  for (const [index, { added, removed, count }] of changes.entries()) {
    if (!added && line < oldLine + count) {
      if (!removed) return { line: newLine + line - oldLine, isSure: true };
      const addedCount = changes[index + 1]?.added ? changes[index + 1].count : 0;
      const isOnlyOne = (lines: string[]): boolean =>
        lines.includes(wanted) && lines.indexOf(wanted) === lines.lastIndexOf(wanted);
      if (isOnlyOne(before) && isOnlyOne(after)) return { line: after.indexOf(wanted) + 1, isSure: true };
      const replacements = after.slice(newLine - 1, newLine - 1 + addedCount);
      const likeliest = likeliestOf(replacements, wanted);
      const replaced = before.slice(oldLine - 1, oldLine - 1 + count);
      if (likeliest !== undefined && likeliestOf(replaced, replacements[likeliest]) === line - oldLine) {
        return { line: newLine + likeliest, isSure: true };
      }
      const isInPlace =
        count === addedCount && (count === 1 || likeness(wanted, replacements[line - oldLine]) >= ALIKE);
      return { line: newLine + Math.min(line - oldLine, Math.max(0, addedCount - 1)), isSure: isInPlace };
    }
    if (!added) oldLine += count;
    if (!removed) newLine += count;
  }
  return followText(newText, line, wanted ?? '');
}

/** For a breakpoint that was saved with only the text of its line. */
export function followText(newText: string, line: number, lineText: string): Followed {
  const lines = linesOf(newText);
  const wanted = lineText.trim();
  if (wanted === '' || lines[line - 1] === wanted) return { line, isSure: true };
  const same = lines.flatMap((text, index) => (text === wanted ? [index + 1] : []));
  const [nearest] = same.sort((a, b) => Math.abs(a - line) - Math.abs(b - line));
  if (nearest !== undefined) return { line: nearest, isSure: same.length === 1 };
  const likeliest = likeliestOf(lines, wanted);
  return likeliest === undefined ? { line, isSure: false } : { line: likeliest + 1, isSure: true };
}

function likeliestOf(lines: readonly string[], wanted: string): number | undefined {
  const [best, second] = lines
    .map((text, index) => ({ index, score: likeness(wanted, text) }))
    .sort((a, b) => b.score - a.score);
  return best?.score >= ALIKE && best.score - (second?.score ?? 0) >= LEAD ? best.index : undefined;
}

/** The share of neighbouring characters that two lines have in common, from 0 to 1. */
function likeness(a: string, b: string): number {
  const pairs = new Map<string, number>();
  for (let at = 1; at < a.length; at++) pairs.set(a[at - 1] + a[at], (pairs.get(a[at - 1] + a[at]) ?? 0) + 1);
  let common = 0;
  for (let at = 1; at < b.length; at++) {
    const left = pairs.get(b[at - 1] + b[at]) ?? 0;
    if (left > 0) common++;
    pairs.set(b[at - 1] + b[at], left - 1);
  }
  return (2 * common) / Math.max(1, a.length + b.length - 2);
}
