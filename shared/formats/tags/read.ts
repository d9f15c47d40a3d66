import { cutText } from '../../names.ts';
import { pickTags, type Tags } from '../../tags.ts';
import type { TagValue } from './item.ts';
import { propertyOf, type Property, type Spelling } from './properties.ts';
import {
  dateOf,
  decimalOf,
  numberIn,
  scoreOf,
  soundCheckOf,
  starsOf,
  trackOf,
  type Score,
} from './scales.ts';
import { textOf } from './text.ts';

/** One of a file's tags, such as its ID3v2 or its APE tag. */
type Tag = TagValue[];

interface Found extends Spelling {
  tag: Tag;
  value: unknown;
  text: string;
}

const maxCommentLength = 500;
const maxNames = 32;
const maxGain = 64;
/** Opus aims at -23 LUFS, ReplayGain at -18. */
const opusGainOffset = 5;

/** What `tags` say outright. For each property, the first tag that has it counts. */
export function statedIn(tags: Tag[]): Tags {
  return pickTags(stated(gather(tags)));
}

export interface ReadTags {
  /** Like `statedIn`, with what follows from flags and related properties where that is silent. */
  tags: Tags;
  /** As they are stored, with their line ends. Lyrics that have times come before others. */
  lyrics?: string;
  /** The rating, where it is a bare number. */
  score?: Score;
}

export function readTags(inFile: Tag[]): ReadTags {
  const found = gather(inFile);
  const lyrics = found('lyrics').map(({ text }) => text);
  const rating = found('rating').find(({ key, value }) => starsOf(key, value));
  return {
    tags: completed(found),
    lyrics: lyrics.find((text) => /^\[\d+:\d\d/m.test(text)) ?? lyrics[0],
    score: rating && scoreOf(rating.key, rating.text, rating.tag),
  };
}

function completed(found: Lookup): Tags {
  const known = stated(found);
  const first = (property: Property): string => found(property)[0]?.text ?? '';
  const isSet = (property: Property): boolean => /^(1|true|yes)$/i.test(first(property));
  const opusGain = (property: Property): number | undefined =>
    gainOf(decimalOf(first(property)) / 256 + opusGainOffset);
  if (/^(2|audiobook)$/i.test(first('mediaKind'))) known.spokenWord = 'audiobook';
  if (isSet('podcast') || /^(21|podcast)$/i.test(first('mediaKind'))) known.spokenWord = 'podcast';
  if (isSet('compilation')) known.albumArtist ||= 'Various Artists';
  known.year ||= dateOf(first('originalDate')).year;
  known.trackGain ??= opusGain('opusTrackGain');
  known.albumGain ??= opusGain('opusAlbumGain');
  const tags = pickTags(known);
  if (tags.trackGain === undefined) Object.assign(tags, soundCheckIn(first('soundCheck')));
  // Picard credits "A & B" as the artist, and lists the two under ARTISTS.
  const listed = found('artist').filter(({ key }) => key === 'ARTISTS');
  const [artists = []] = [listed, found('artist')].map(namesOf).filter(({ length }) => length > 1);
  const genres = namesOf(found('genre'));
  if (artists.length > 1) tags.artists = artists.slice(0, maxNames);
  if (genres.length > 1) tags.genres = genres.slice(0, maxNames);
  return tags;
}

function soundCheckIn(text: string): Partial<Tags> {
  const { gain = NaN, peak } = soundCheckOf(text) ?? {};
  const trackGain = gainOf(gain);
  if (trackGain === undefined) return {};
  return { trackGain, ...(peak && { trackPeak: peak }), isSoundCheck: true };
}

type Lookup = (property: Property) => Found[];

/** Each property's values, the most trusted first. */
function gather(tags: Tag[]): Lookup {
  const all = new Map<Property, Found[]>();
  for (const tag of tags) {
    const found: Found[] = [];
    for (const entry of tag) {
      const spelling = propertyOf(entry.key);
      if (!spelling) continue;
      const { property, key, rank } = spelling;
      // ID3v2.4 and APE put a NUL between the values of one entry.
      const values = typeof entry.value === 'string' ? entry.value.split('\0') : [entry.value];
      for (const value of values)
        found.push({ property, key, rank, tag, value, text: textIn(value, property) });
    }
    for (const entry of found.sort((a, b) => a.rank - b.rank)) {
      if (!entry.text && entry.property !== 'rating') continue;
      const list = all.get(entry.property);
      if (list) list.push(entry);
      else all.set(entry.property, [entry]);
    }
  }
  return (property) => all.get(property) ?? [];
}

function stated(found: Lookup): Tags {
  const texts = (property: Property): string[] => found(property).map(({ text }) => text);
  const first = (property: Property): string => found(property)[0]?.text ?? '';
  const names = (property: Property): string => joinNames(found(property));
  const peak = (property: Property): number | undefined =>
    [decimalOf(first(property))].find((value) => value >= 0 && value < 1000);
  const { year, date } = dateIn(texts('date'), first('dayAndMonth'));
  const place = texts('track')
    .map(trackOf)
    .find(({ trackNumber }) => trackNumber);
  return {
    title: first('title'),
    artist: names('artist'),
    album: first('album'),
    albumArtist: names('albumArtist'),
    genre: first('genre'),
    year,
    date,
    trackNumber: place?.trackNumber ?? 0,
    side: place?.side,
    discNumber: texts('disc').map(numberIn).find(Boolean) ?? 0,
    rating:
      found('rating')
        .map(({ key, value }) => starsOf(key, value))
        .find(Boolean) ?? 0,
    titleSort: first('titleSort') || undefined,
    artistSort: names('artistSort') || undefined,
    albumSort: first('albumSort') || undefined,
    albumArtistSort: names('albumArtistSort') || undefined,
    composer: names('composer') || undefined,
    comment: cutText(first('comment'), maxCommentLength).trim() || undefined,
    trackGain: gainOf(decimalOf(first('trackGain'))),
    trackPeak: peak('trackPeak'),
    albumGain: gainOf(decimalOf(first('albumGain'))),
    albumPeak: peak('albumPeak'),
  };
}

function textIn(value: unknown, property: Property): string {
  if (property === 'lyrics') return typeof value === 'string' ? value.trim() : '';
  return textOf(typeof value === 'number' || typeof value === 'boolean' ? String(value) : value);
}

/** All the names that stand under the most trusted key. */
function namesOf(found: Found[]): string[] {
  const [first] = found;
  const same = found.filter(({ tag, key }) => tag === first?.tag && key === first.key);
  return same.length > 1
    ? [...new Set(same.map(({ text }) => text))]
    : same.map(({ text }) => text);
}

function joinNames(found: Found[]): string {
  const names = namesOf(found);
  return names.length > 1 ? textOf(names.join(', ')) : (names[0] ?? '');
}

/** The most trusted year, and the fullest date that agrees with it. ID3v2.3 keeps its day apart. */
function dateIn(texts: string[], dayAndMonth: string): Pick<Tags, 'year' | 'date'> {
  const dates = texts.map(dateOf);
  const year = dates.find((date) => date.year)?.year ?? 0;
  dates.push(dateOf(`${year}${dayAndMonth.slice(2)}${dayAndMonth.slice(0, 2)}`));
  return dates.find((date) => date.year === year && date.date) ?? { year };
}

function gainOf(decibels: number): number | undefined {
  // Adding 0 turns -0 into 0, which JSON would do later.
  return Math.abs(decibels) <= maxGain ? Math.round(decibels * 100) / 100 + 0 : undefined;
}
