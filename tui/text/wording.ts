// Small phrases that several panes share.

import { basename, dirname, parse } from 'node:path';
import type { Place, Status } from '../../engine/debug/protocol/index.ts';

const ARROWS: Readonly<Record<string, string>> = { Left: '←', Right: '→', Up: '↑', Down: '↓' };

export const keyLabel = (key: string): string => key.replace(/(?<=^|-)(Left|Right|Up|Down)$/, (name) => ARROWS[name]);
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
export const shortPlace = (place: Pick<Place, 'file' | 'line'> | undefined): string =>
  place ? `${basename(place.file)}:${place.line}` : '';
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Leaves the program's own directory out of the places in a text. */
export function withShortPaths(text: string, { program }: Status): string {
  return program?.includes('/') ? text.replaceAll(`${dirname(program)}/`, '') : text;
}

/** Why the program stopped, without the place and the quoted line that the Source pane shows anyway. */
export function explanationOf(status: Status): string {
  const text = withShortPaths(status.message, status);
  return status.reason === 'deadlock' ? text.replace(/^.*?:\d+:\d+: |^ *\d* \|.*\n/gm, '') : text;
}

/** Only the file that Source shows goes without saying. Where room is short, others lose their extension. */
export function placeBeside(shownFile: string | undefined, place: Place | undefined, isCramped = false): string {
  if (place === undefined) return '';
  if (place.file === shownFile) return `:${place.line}`;
  return isCramped ? `${parse(place.file).name}:${place.line}` : shortPlace(place);
}
