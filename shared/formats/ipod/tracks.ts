// A track's record in iTunesDB: the `mhit` chunk.

import { join, numberAt, readFields, split, withFields, type Values } from './chunks.ts';
import { textOf, typeOf, withText } from './texts.ts';

/** Times are seconds since 1904 on the iPod's own clock, and 0 means never. */
const readLayout = {
  /** What playlists call it. Other programs number their tracks anew at each write. */
  id: [0x10, 4],
  isCompilation: [0x1e, 1],
  /** Twenty for each star. */
  rating: [0x1f, 1],
  bytes: [0x24, 4],
  durationMs: [0x28, 4],
  trackNumber: [0x2c, 4],
  year: [0x34, 4],
  soundCheck: [0x4c, 4],
  plays: [0x50, 4],
  playsForItunes: [0x54, 4],
  lastPlayedAt: [0x58, 4],
  discNumber: [0x5c, 4],
  /** The account that a file with DRM is locked to. */
  buyerId: [0x64, 4],
  bookmarkMs: [0x6c, 4],
  /** Stays with the track for good. */
  lastingId: [0x70, 8],
  releasedAt: [0x8c, 4],
  skips: [0x9c, 4],
  mediaType: [0xd0, 4],
  albumId: [0x120, 4],
  coverId: [0x160, 4],
  artistId: [0x1e0, 4],
} as const;

/** With the fields that Cradle sets, but has no need to keep in memory. */
export const trackLayout = {
  ...readLayout,
  textCount: [0x0c, 4],
  isVisible: [0x14, 4],
  fileType: [0x18, 4],
  isVariableRate: [0x1c, 1],
  isMp3: [0x1d, 1],
  modifiedAt: [0x20, 4],
  bitrate: [0x38, 4],
  sampleRate: [0x3e, 2],
  addedAt: [0x68, 4],
  coverCount: [0x7c, 2],
  compressionMark: [0x7e, 2],
  coverBytes: [0x80, 4],
  sampleRateAsFloat: [0x88, 4],
  codec: [0x90, 2],
  lastSkippedAt: [0xa0, 4],
  /** 1 with a cover, 2 without. */
  coverMark: [0xa4, 1],
  skipsWhenShuffling: [0xa5, 1],
  remembersPosition: [0xa6, 1],
  isPodcast: [0xa7, 1],
  lastingIdAgain: [0xa8, 8],
  /** 1 once played. 2 puts a dot in front of an episode. */
  playedMark: [0xb2, 1],
  samplesBefore: [0xb8, 4],
  samples: [0xbc, 6],
  samplesAfter: [0xc8, 4],
  hasEncodersGaps: [0xcc, 4],
  gaplessBytes: [0xf8, 4],
  isGapless: [0x100, 2],
  libraryId: [0x124, 8],
  bytesAgain: [0x12c, 4],
  filler: [0x134, 6],
  one: [0x168, 4],
} as const;

/** The type of the `mhod` that holds each text. The title comes first, as in iTunes' records. */
const textTypes = {
  title: 1,
  artist: 4,
  album: 3,
  albumArtist: 22,
  genre: 5,
  composer: 12,
  comment: 8,
  kind: 6,
  /** Such as `:iPod_Control:Music:F12:SFEG.mp3`. */
  location: 2,
  titleSort: 27,
  artistSort: 23,
  albumSort: 28,
  albumArtistSort: 29,
  composerSort: 30,
} as const;
type Texts = Record<keyof typeof textTypes, string>;
const textEntries = Object.entries(textTypes) as [keyof Texts, number][];

export type TrackRecord = Values<typeof readLayout> & Texts;
export type TrackChanges = Partial<Values<typeof trackLayout> & Texts>;

/** Bits of `mediaType`. The others stand for kinds of video. */
export const mediaTypes = { music: 1, podcast: 4, audiobook: 8 } as const;

/** `known` holds the texts of earlier tracks, so that an album's name is in memory only once. */
export function decodeTrack(bytes: Uint8Array, known = new Map<string, string>()): TrackRecord {
  const { head, children } = split(bytes);
  const types = children.map(typeOf);
  const texts = textEntries.map(([name, type]) => {
    const mhod = children[types.indexOf(type)];
    const text = mhod ? textOf(mhod) : '';
    if (name !== 'title' && name !== 'location' && !known.has(text)) known.set(text, text);
    return [name, known.get(text) ?? text];
  });
  const numbers = Object.entries(readFields(head, readLayout));
  return Object.fromEntries([...numbers, ...texts]) as TrackRecord;
}

/** Whether an edit that changes nothing gives the same bytes. It would only count the texts anew. */
export function survivesEdit(bytes: Uint8Array): boolean {
  const { head, children } = split(bytes);
  return numberAt(head, trackLayout.textCount[0]) === children.length;
}

/** Everything but `changes` stays as it is. */
export function editTrack(bytes: Uint8Array, changes: TrackChanges): Uint8Array {
  const chunk = split(bytes);
  let { children } = chunk;
  for (const [name, type] of textEntries) {
    const text = changes[name];
    if (text !== undefined) children = withText(children, type, text);
  }
  const head = withFields(chunk.head, trackLayout, { ...changes, textCount: children.length });
  return join({ ...chunk, head, children });
}

export function isEpisode({ mediaType }: TrackRecord): boolean {
  return (mediaType & mediaTypes.podcast) !== 0;
}

/** The number by which an iPod scales a track's loudness when Sound Check is on. */
export function soundCheckOf(gainDb: number): number {
  return Math.max(1, Math.round(1000 * 10 ** (-gainDb / 10)));
}

const secondsFrom1904To1970 = 2_082_844_800;

/** An iPod's clock shows local time, and is taken to be in this computer's zone. */
export function toIpodTime(date: Date): number {
  return Math.floor(date.getTime() / 1000) - date.getTimezoneOffset() * 60 + secondsFrom1904To1970;
}

/** What the iPod's clock showed, such as `2020-03-01T12:00:00`. */
export function clockText(time: number): string {
  return new Date((time - secondsFrom1904To1970) * 1000).toISOString().slice(0, 19);
}
