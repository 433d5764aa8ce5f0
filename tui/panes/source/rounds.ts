// Says which round each loop around the current line is in, from how often the selected call comes to its lines.

import type { CallPath } from '../../../engine/debug/protocol/index.ts';
import { grouped } from '../../text/wording.ts';

const OPENS_LOOP = /\b(for|while|do|loop)\b/;
/** Such a line belongs to the statement above it. */
const GOES_ON = /^\s*(\}|else\b|catch\b|finally\b)/;

/** The rows of the blocks around a row, as told by indentation: itself first, then outwards. */
function enclosing(lines: readonly string[], row: number, first: number): number[] {
  const rows = [row];
  for (let above = row - 1, depth = lines[row].search(/\S/); above >= first && depth > 0; above--) {
    const indentation = lines[above].search(/\S/);
    if (indentation < 0 || indentation >= depth) continue;
    const goesOn = GOES_ON.test(lines[above]);
    if (!goesOn) rows.push(above);
    depth = goesOn ? indentation + 1 : indentation;
  }
  return rows;
}

/** The text for each row, counted from 0. A line that some rounds pass by has only its own visits to count. */
export function roundsOf(path: CallPath, lines: readonly string[], current: number): Map<number, string> {
  const rows = enclosing(lines, current, path.place.line - 1);
  const remarks = new Map<number, string>();
  for (const [index, row] of rows.entries()) {
    const { sofar = 0, total = 0 } = path.lines[row + 1] ?? {};
    const isRound = OPENS_LOOP.test(lines[rows[index + 1] ?? row]);
    if (sofar === 0 || total < 2 || (index > 0 && (!isRound || OPENS_LOOP.test(lines[row])))) continue;
    const all = path.hasEnded ? ` of ${grouped(total)}` : total > sofar ? ` of ${grouped(total)} or more` : '';
    remarks.set(row, `${isRound && !OPENS_LOOP.test(lines[row]) ? 'round' : 'visit'} ${grouped(sofar)}${all}`);
  }
  return remarks;
}
