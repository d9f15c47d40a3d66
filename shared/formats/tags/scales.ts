// Ratings, dates, track numbers and gains, from the forms in which taggers write them.

import type { Tags } from '../../tags.ts';

/** What Windows and most players write in ID3's POPM frame for one to five stars. */
export const popularityOfStars = [0, 1, 64, 128, 196, 255];

function starsOfPopularity(byte: number): number {
  return [1, 32, 96, 160, 224].filter((least) => byte >= least).length;
}

/** `key` is a spelling of the rating, and tells its scale where it has only one. */
export function starsOf(key: string, value: unknown): number {
  if (key === 'POPM' || key === 'POP') {
    return starsOfPopularity((value as { rating?: number } | undefined)?.rating ?? 0);
  }
  const text = String(value).trim();
  // The fields of POPM as text: owner, rating and play count.
  if (key === 'POPULARIMETER') return starsOfPopularity(Number(text.split('|')[1]));
  const drawn = /^([*★]{1,5})☆*$/.exec(text)?.[1];
  if (drawn) return drawn.length;
  const [score = 0, outOf] = text.split('/').map(decimalOf);
  if (!(score > 0)) return 0;
  const stars = (count: number): number => Math.min(5, Math.max(1, Math.round(count)));
  if (outOf) return stars((5 * score) / outOf);
  if (key === 'WM/SHAREDUSERRATING') return stars(1 + score / 25);
  if (score < 1 || (score === 1 && (key === 'RATING:' || key === 'FMPSRATING')))
    return stars(5 * score);
  if (score > 100) return starsOfPopularity(score);
  // Programs count out of 5, 10 or 100, and the smallest scale that fits is the likeliest.
  return stars(score <= 5 ? score : score <= 10 ? score / 2 : score / 20);
}

/** The year in `text`, and its date where the order of its parts is beyond doubt. */
export function dateOf(text: string): Pick<Tags, 'year' | 'date'> {
  const [, year, month, day] = /^(\d{4})(?:[-./]?(\d\d)(?:[-./]?(\d\d))?)?/.exec(text) ?? [];
  // "05032004" starts with no year.
  if (!year || (text.length > 4 && !/^[12]/.test(year))) {
    return { year: Number(/(?:1[89]|20)\d\d(?!\d)/.exec(text)?.[0] ?? 0) };
  }
  const within = (part: string | undefined, most: number): boolean =>
    Number(part) >= 1 && Number(part) <= most;
  if (!within(month, 12)) return { year: Number(year) };
  return { year: Number(year), date: [year, month, ...(within(day, 31) ? [day] : [])].join('-') };
}

/** "7", "07/12", or a record's "B2". */
export function trackOf(text: string): Pick<Tags, 'trackNumber' | 'side'> {
  const [, letter, digits] = /^([A-Z])[ .-]?(\d{1,2})?(?:\/.*)?$/i.exec(text) ?? [];
  if (!letter) return { trackNumber: numberIn(text) };
  return { trackNumber: Number(digits) || 1, side: parseInt(letter, 36) - 9 };
}

/** The number in "2", "2/3" or "CD 2". */
export function numberIn(text: string): number {
  const count = Number(/^(?:(?:cd|dis[ck]|track) *)?(\d+)/i.exec(text)?.[1]);
  return count <= 9999 ? count : 0;
}

/** The number that `text` starts with, as in "-8,10 dB". NaN where there is none. */
export function decimalOf(text: string): number {
  return text ? parseFloat(text.replace(',', '.').replace('−', '-')) : NaN;
}
