// Small phrases that several panes share.

import { basename } from 'node:path';
import type { Place } from '../../engine/debug/protocol.ts';

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
export const shortPlace = (place: Pick<Place, 'file' | 'line'> | undefined): string =>
  place ? `${basename(place.file)}:${place.line}` : '';
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A search ignores case unless it has a capital in it. */
export function findIn(text: string, query: string, from = 0): number {
  return (query === query.toLowerCase() ? text.toLowerCase() : text).indexOf(query, from);
}
