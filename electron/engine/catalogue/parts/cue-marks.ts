import type { CueSheet, CueTrack } from '../../../../shared/formats/cue/decode.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Tags } from '../../../../shared/tags.ts';
import type { Marks } from './marks.ts';

/** What rippers write when they did not know the disc. */
const placeholder = /^unknown( (artist|title|album|disc))?$/i;

/** By the name of each file in the sheet. Empty when every track has a file of its own already. */
export function marksByFile(sheet: CueSheet): Map<string, Marks> {
  const files = groupBy(sheet.tracks, (track) => track.file);
  if (files.size === sheet.tracks.length) return new Map();
  return new Map(
    [...files].map(([file, tracks]) => {
      const starts = tracks.map((track) => ({
        seconds: track.seconds,
        tags: tagsOf(track, sheet),
      }));
      return [file, { kind: 'cue', starts }];
    }),
  );
}

function tagsOf(track: CueTrack, sheet: CueSheet): Partial<Tags> {
  const text = ({ fields }: CueTrack | CueSheet, ...keywords: string[]): string => {
    const value = keywords.map((keyword) => fields.get(keyword)).find(Boolean) ?? '';
    return placeholder.test(value) ? '' : value.replace(/\p{Cc}+/gu, ' ').normalize();
  };
  const either = (...keywords: string[]): string =>
    text(track, ...keywords) || text(sheet, ...keywords);
  const level = (keyword: string): number => parseFloat(either(keyword).replace(',', '.'));
  const date = either('DATE', 'YEAR');
  const tags: Partial<Tags> = {
    title: text(track, 'TITLE'),
    artist: either('PERFORMER', 'ARTIST'),
    album: text(sheet, 'TITLE', 'ALBUM'),
    albumArtist: text(sheet, 'ALBUMARTIST', 'PERFORMER', 'ARTIST'),
    composer: either('COMPOSER', 'SONGWRITER'),
    genre: either('GENRE'),
    comment: either('COMMENT'),
    year: Number(/(?<!\d)\d{4}(?!\d)/.exec(date)?.[0]),
    date: /^\d{4}-\d\d(-\d\d)?/.exec(date)?.[0],
    trackNumber: track.number,
    discNumber: Number(/^\d{1,3}(?!\d)/.exec(either('DISCNUMBER', 'DISC'))?.[0]),
    trackGain: level('REPLAYGAIN_TRACK_GAIN'),
    trackPeak: level('REPLAYGAIN_TRACK_PEAK'),
    albumGain: level('REPLAYGAIN_ALBUM_GAIN'),
    albumPeak: level('REPLAYGAIN_ALBUM_PEAK'),
  };
  const isKnown = (value: unknown): boolean =>
    typeof value === 'number' ? Number.isFinite(value) : Boolean(value);
  return Object.fromEntries(Object.entries(tags).filter(([, value]) => isKnown(value)));
}
