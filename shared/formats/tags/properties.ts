// The properties of a track that tags hold, and the keys under which taggers store each.

import type { Tags } from '../../tags.ts';

/** Keys in the order of trust, as `propertyOf` reduces them. */
const spellings = {
  title: 'TIT2 TT2 ©NAM TITLE INAM NAME TITL SEGMENT:TITLE',
  artist: 'TPE1 TP1 ©ART ARTIST AUTHOR IART AUTH ARTISTS',
  album: 'TALB TAL ©ALB ALBUM WM/ALBUMTITLE ALBUMTITLE ALBUM:TITLE IPRD IRPD',
  albumArtist: 'TPE2 TP2 AART ALBUMARTIST WM/ALBUMARTIST ALBUM:ARTIST ALBUMARTISTS BAND ENSEMBLE',
  genre: 'TCON TCO ©GEN GNRE GENRE WM/GENRE IGNR',
  date:
    'TDRC TYER TYE ©DAY WM/YEAR DATE YEAR ICRD TDRL RELEASEDATE DATERELEASED RELEASEYEAR ' +
    'DATERECORDED RECORDDATE RECORDEDDATE',
  dayAndMonth: 'TDAT TDA',
  originalDate: 'TDOR TORY TOR ORIGINALDATE ORIGINALYEAR WM/ORIGINALRELEASEYEAR',
  track: 'TRCK TRK TRKN WM/TRACKNUMBER TRACKNUMBER TRACK PARTNUMBER ITRK IPRT',
  disc: 'TPOS TPA DISK WM/PARTOFSET DISCNUMBER DISC DISKNUMBER ALBUM:PARTNUMBER',
  rating:
    'POPM POP WM/SHAREDUSERRATING RATING RATE RATINGWMP RATINGWINAMP RATINGMM FMPSRATING ' +
    'RATING: POPULARIMETER',
  titleSort: 'TSOT TST XSOT SONM TITLESORT WM/TITLESORTORDER TITLESORTORDER SORTNAME',
  artistSort: 'TSOP TSP XSOP SOAR ARTISTSORT WM/ARTISTSORTORDER ARTISTSORTORDER SORTARTIST',
  albumSort: 'TSOA TSA XSOA SOAL ALBUMSORT WM/ALBUMSORTORDER ALBUMSORTORDER SORTALBUM',
  albumArtistSort:
    'TSO2 TS2 SOAA ALBUMARTISTSORT WM/ALBUMARTISTSORTORDER ALBUMARTISTSORTORDER SORTALBUMARTIST',
  composer: 'TCOM TCM ©WRT COMPOSER WM/COMPOSER',
  comment:
    'COMM COM ©CMT COMMENT COMMENTS WM/COMMENTS DESCRIPTION ICMT ANNO ' +
    'COMM:COMMENT COMM:ID3V1COMMENT',
  trackGain: 'REPLAYGAINTRACKGAIN',
  trackPeak: 'REPLAYGAINTRACKPEAK',
  albumGain: 'REPLAYGAINALBUMGAIN',
  albumPeak: 'REPLAYGAINALBUMPEAK',
  opusTrackGain: 'R128TRACKGAIN',
  opusAlbumGain: 'R128ALBUMGAIN',
  soundCheck: 'ITUNNORM COMM:ITUNNORM COM:ITUNNORM',
  lyrics: 'SYLT SLT SYNCEDLYRICS LYRICS USLT ULT ©LYR WM/LYRICS UNSYNCEDLYRICS LYRICSENG LYRICSXXX',
  compilation: 'TCMP TCP CPIL COMPILATION WM/ISCOMPILATION ITUNESCOMPILATION',
  podcast: 'PCST PCS PODCAST ITUNESPODCAST',
  mediaKind: 'STIK ITUNESMEDIATYPE MEDIATYPE',
};

export type Property = keyof typeof spellings;

/** Cradle only reads the others. */
export type WrittenProperty = Exclude<
  Property,
  | 'dayAndMonth'
  | 'originalDate'
  | 'opusTrackGain'
  | 'opusAlbumGain'
  | 'soundCheck'
  | 'lyrics'
  | 'compilation'
  | 'podcast'
  | 'mediaKind'
>;

export interface Spelling {
  property: Property;
  /** The key as `propertyOf` reduced it. */
  key: string;
  /** Lower for a key that is trusted more. */
  rank: number;
}

const byKey = new Map(
  (Object.entries(spellings) as [Property, string][]).flatMap(([property, keys]) =>
    keys.split(' ').map((key, rank) => [key, { property, key, rank }] as const),
  ),
);

/** What stands in front of a key of the tagger's own making, or of a Matroska tag. */
const keyPrefix = /^(TXXX?|TRACK|ALBUM|:[^:]*):/;

/** What a key means, whatever its letter case and whatever stands between its words. */
export function propertyOf(key: string): Spelling | undefined {
  const exact = byKey.get(key);
  if (exact) return exact;
  const reduced = key.toUpperCase().replace(/[ _\0-]|(?<=^RATING:).*/g, '');
  return byKey.get(reduced) ?? byKey.get(reduced.replace(keyPrefix, ''));
}

/** The properties that Cradle writes, as text. One that is unknown is empty. */
export function valuesOf(tags: Tags): Record<WrittenProperty, string> {
  const year = tags.year ? String(tags.year) : '';
  const gain = (decibels?: number): string =>
    decibels === undefined ? '' : `${decibels.toFixed(2)} dB`;
  return {
    title: tags.title,
    artist: tags.artist,
    album: tags.album,
    albumArtist: tags.albumArtist,
    genre: tags.genre,
    // The year may have been corrected since the date was read.
    date: tags.date?.startsWith(`${year}-`) ? tags.date : year,
    track: String(tags.trackNumber || ''),
    disc: String(tags.discNumber || ''),
    rating: String(tags.rating || ''),
    titleSort: tags.titleSort ?? '',
    artistSort: tags.artistSort ?? '',
    albumSort: tags.albumSort ?? '',
    albumArtistSort: tags.albumArtistSort ?? '',
    composer: tags.composer ?? '',
    comment: tags.comment ?? '',
    trackGain: gain(tags.trackGain),
    trackPeak: tags.trackPeak?.toFixed(6) ?? '',
    albumGain: gain(tags.albumGain),
    albumPeak: tags.albumPeak?.toFixed(6) ?? '',
  };
}

export function entriesOf(tags: Tags): [WrittenProperty, string][] {
  return Object.entries(valuesOf(tags)) as [WrittenProperty, string][];
}

/** The keys of ReplayGain, which are the same in every format. */
export const replayGainKeys = {
  trackGain: 'replaygain_track_gain',
  trackPeak: 'replaygain_track_peak',
  albumGain: 'replaygain_album_gain',
  albumPeak: 'replaygain_album_peak',
};
