// A small bar chart of an answer's numbers, a bar to a row.

import type { AnswerRow } from '../../../engine/debug/protocol/index.ts';
import { clamp, type Size } from '../../geometry.ts';
import { type Line, span } from '../../text/line.ts';
import { grouped } from '../../text/wording.ts';

const EIGHTHS = ' ▁▂▃▄▅▆▇█';
const WIDEST_BAR = 3;
const LEGEND_WIDTH = 34;

const short = (value: number) => (Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(4))));

export const isPlotted = (row: AnswerRow): row is AnswerRow & { plotted: number } => Number.isFinite(row.plotted);

/** Of the rows around the lit one that there is room for. The rows follow each other. */
export function plotOf(all: readonly AnswerRow[], lit: number, { width, height }: Size): Line[] {
  const room = Math.max(width >> 1, width - LEGEND_WIDTH);
  const first = clamp(lit - all[0].number - (room >> 1), 0, all.length - room);
  const rows = all.slice(first, first + room);
  const values = rows.filter(isPlotted).map(({ plotted }) => plotted);
  if (values.length === 0) return [];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const eighthsOf = (value: number) => 1 + Math.round(((value - low) / (high - low || 1)) * (8 * height - 1));
  const thickness = Math.min(WIDEST_BAR, Math.floor(room / rows.length));
  const extent = `  rows ${grouped(rows[0].number)} to ${grouped(rows[rows.length - 1].number)}`;
  return Array.from({ length: height }, (_, y) => {
    const bars = rows.map((row) => {
      const part = isPlotted(row) ? clamp(eighthsOf(row.plotted) - 8 * (height - 1 - y), 0, 8) : 0;
      return span(
        EIGHTHS[part].repeat(Math.max(1, thickness - 1)).padEnd(thickness),
        row.number === lit ? 'warning' : 'call',
      );
    });
    const scale = height === 1 ? `${short(low)} to ${short(high)}` : y === 0 ? short(high) : short(low);
    const legend = y === 0 || y === height - 1 ? [span(` ${scale}`, 'number')] : [];
    return [span(' '), ...bars, ...legend, span(y === height - 1 ? extent : '', 'faint')];
  });
}
