// An episode's number and file name come from its date, so that they outlast its neighbours.

import type { Tags } from './tags.ts';

const dayMs = 86_400_000;
/** Counted from here, a number keeps to the four digits that a Sansa has until the year 2037. */
const firstDay = Date.UTC(2010, 0, 1) / dayMs;

export function isFullDate(date = ''): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(date) && !Number.isNaN(Date.parse(date));
}

/** The track number of a show's first episode on that day. */
export function numberOfDay(date: string): number {
  return Math.max(1, Date.parse(date) / dayMs - firstDay);
}

/**
 * How an episode's file name begins: with its date and, from the second of a day on, a count that
 * keeps them in order. Undefined for a track without a full date.
 */
export function episodePrefix({ date = '', trackNumber, title }: Tags): string | undefined {
  if (!isFullDate(date)) return undefined;
  const earlier = trackNumber - numberOfDay(date);
  if (earlier > 0) return `${date}_${String(earlier + 1).padStart(3, '0')} `;
  return title.startsWith(date) ? '' : `${date} `;
}
