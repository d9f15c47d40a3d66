// Where the tracks start in an audio file, from a cue sheet or from the file's own tags.
import { CradleError } from '../../../../shared/errors.ts';
import {
  checkCueSheetSize,
  decodeCueSheet,
  maxCueTracks,
} from '../../../../shared/formats/cue/decode.ts';
import type { CueSheet, CueTrack } from '../../../../shared/formats/cue/decode.ts';
import { decodeCueBlock } from '../../../../shared/formats/cue/flac-block.ts';
import { textOf } from '../../../../shared/formats/tags/text.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Tags } from '../../../../shared/tags.ts';
import type { Description } from '../../audio/describe.ts';

/** Where one track starts. */
export interface Mark {
  /** Absent where a cue sheet's time cannot be read. */
  seconds?: number;
  /** Only the fields that are known. */
  tags: Partial<Tags>;
  /** Where Cradle judged the sheet's code page: the same as Windows-1252, in case the user names another. */
  westernTags?: Partial<Tags>;
  preEmphasis?: true;
  hasTwoStarts?: true;
}

/** Where the tracks start in one audio file, and what is known of each. Plain JSON. */
export interface Marks {
  /** `names` are of a sheet in which every track has a file of its own, so that nothing is cut. */
  kind: 'cue' | 'chapters' | 'names';
  starts: Mark[];
  /** The path of a cue sheet that is surely meant for this file, and so is at fault if it does not fit. */
  sheet?: string;
  /** Set for an image of bare samples: the seconds at which its tracks of computer data start. */
  dataStarts?: number[];
}

/** What rippers write when they did not know the disc. */
const placeholder = /^unknown( (artist|title|album|disc))?$/i;

/** By the name of each file in the sheet, and made only for a file that is found. `western` is the same sheet, read as Windows-1252. */
export function marksByFile(sheet: CueSheet, western?: CueSheet): Map<string, () => Marks> {
  const files = groupBy(sheet.tracks.entries(), ([, track]) => track.file);
  const kind = files.size === sheet.tracks.length ? 'names' : 'cue';
  const markOf = ([place, track]: [number, CueTrack]): Mark => {
    const twin = western?.tracks[place];
    return {
      seconds: track.seconds,
      tags: tagsOf(track, sheet),
      ...(twin && { westernTags: tagsOf(twin, western, true) }),
      ...(/\bPRE\b/i.test(track.fields.get('FLAGS') ?? '') && { preEmphasis: true }),
      ...(track.hasTwoStarts && { hasTwoStarts: true }),
    };
  };
  return new Map(
    [...files].map(([file, tracks]) => [file, () => ({ kind, starts: tracks.map(markOf) })]),
  );
}

/** With `keepsBytes`, the text can be turned into its bytes again. */
function tagsOf(track: CueTrack, sheet: CueSheet, keepsBytes = false): Partial<Tags> {
  const text = ({ fields }: CueTrack | CueSheet, ...keywords: string[]): string => {
    const value = keywords.map((keyword) => fields.get(keyword)).find(Boolean) ?? '';
    if (placeholder.test(value)) return '';
    return keepsBytes ? textOf(value) : value.replace(/\p{Cc}+/gu, ' ').normalize();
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

type Embedded = Pick<Description, 'format' | 'chapters' | 'cueSheet' | 'cueBlock'>;

/** What a file itself says of the tracks in it. Whatever cannot be read leaves the file whole. */
export function embeddedMarks({ format, chapters, cueSheet, cueBlock }: Embedded): Marks[] {
  return [
    ...(cueSheet ? cueMarks(() => decodeText(cueSheet)) : []),
    ...chapterMarks(chapters),
    ...(cueBlock ? cueMarks(() => decodeCueBlock(cueBlock, format.sampleRate)) : []),
  ];
}

function decodeText(text: string): CueSheet {
  checkCueSheetSize(text.length);
  return decodeCueSheet(text.split(/[\r\n]+/));
}

function cueMarks(decode: () => CueSheet): Marks[] {
  try {
    const marks = [...marksByFile(decode()).values()].map((make) => make());
    // A sheet for several files does not say which of them this one is.
    return marks.length === 1 ? marks.filter(({ kind }) => kind === 'cue') : [];
  } catch (error) {
    if (error instanceof CradleError) return [];
    throw error;
  }
}

function chapterMarks(chapters: Embedded['chapters']): Marks[] {
  if (chapters.length < 2 || chapters.length > maxCueTracks) return [];
  const starts = chapters
    .filter(({ startMs }) => Number.isFinite(startMs))
    .sort((a, b) => a.startMs - b.startMs)
    .map(({ title, startMs }) => {
      const name = title.replace(/\p{Cc}+/gu, ' ').trim();
      return {
        seconds: Math.max(0, startMs) / 1000,
        tags: name ? { title: name.normalize() } : {},
      };
    });
  return [{ kind: 'chapters', starts }];
}
