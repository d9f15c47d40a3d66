// Ratings, dates, track numbers and gains, from the forms in which taggers write them.

import type { Tags } from '../../tags.ts';
import type { TagValue } from './item.ts';

/** What Windows and most players write in ID3's POPM frame for one to five stars. */
export const popularityOfStars = [0, 1, 64, 128, 196, 255];

function starsOfPopularity(byte: number): number {
  return [1, 32, 96, 160, 224].filter((least) => byte >= least).length;
}

/** Half a star counts as one. */
function stars(count: number): number {
  return Math.min(5, Math.max(1, Math.round(count)));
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
  if (outOf) return stars((5 * score) / outOf);
  if (key === 'WM/SHAREDUSERRATING') return stars(1 + score / 25);
  if (score < 1 || (score === 1 && (key === 'RATING:' || key === 'FMPSRATING')))
    return stars(5 * score);
  if (score > 100) return starsOfPopularity(score);
  // Programs count out of 5, 10 or 100, and the smallest scale that fits is the likeliest.
  return starsOutOf(score, smallestScale(score));
}

export type Scale = 5 | 10 | 100;

/** A rating that is a bare number, and the scale that its tagger is known to use. */
export type Score = [value: number, scale?: Scale];

export function smallestScale(value: number): Scale {
  return value <= 5 ? 5 : value <= 10 ? 10 : 100;
}

export function starsOutOf(value: number, scale: Scale): number {
  return stars((5 * value) / scale);
}

/** Both count out of 100, in steps of 10 for half a star. */
const perCentTaggers = /MediaMonkey|MusicBee|^(\w+:)?(LOVE RATING|Songs-DB_)/i;

/** Undefined for a rating that states its scale. `tag` is the one that it stands in. */
export function scoreOf(key: string, text: string, tag: TagValue[]): Score | undefined {
  const value = Number(text);
  if (!/^RAT(E|ING(MM)?)$/.test(key) || !(value >= 1 && value <= 100)) return undefined;
  const showsTagger = (entry: TagValue): boolean =>
    perCentTaggers.test(entry.key) ||
    (/encod|vendor|tool|©too|TSSE|TENC/i.test(entry.key) &&
      perCentTaggers.test(String(entry.value)));
  return value === 10 && (key !== 'RATING' || tag.some(showsTagger)) ? [value, 100] : [value];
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

/**
 * iTunes' Sound Check as a gain in dB and a peak. Of its ten hexadecimal words, the first two are
 * each channel's power, where 1000 needs no gain, and the seventh and eighth are their peaks.
 */
export function soundCheckOf(text: string): { gain: number; peak?: number } | undefined {
  if (!/^[\da-f]{8}( +[\da-f]{8}){9}/i.test(text)) return undefined;
  const words = text.split(/ +/).map((word) => parseInt(word, 16));
  const [power, peak] = [Math.max(...words.slice(0, 2)), Math.max(...words.slice(6, 8))];
  return {
    gain: -10 * Math.log10(power / 1000),
    peak: peak > 0 && peak < 1 << 20 ? Number((peak / 32_768).toFixed(6)) : undefined,
  };
}

/** The number that `text` starts with, as in "-8,10 dB". NaN where there is none. */
export function decimalOf(text: string): number {
  return text ? parseFloat(text.replace(',', '.').replace('−', '-')) : NaN;
}
