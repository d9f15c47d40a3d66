// The one table that says when a file and a track on a player are the same track. The surest rules
// stand first, and each file and each track is paired at most once. Pure.

import { extname } from 'node:path';
import type { Track } from '../../../shared/model.ts';
import { fold, stemOf } from '../../../shared/names.ts';
import type { Tags } from '../../../shared/tags.ts';
import { spanOf } from '../audio/identity.ts';
import { pathOf } from '../audio/location.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Verdict } from '../types/match.ts';
import type { Questions } from './questions.ts';
import { mayBeRetaggedSource, sameLengthMs } from './version-1.ts';

export interface Rule {
  verdict: Verdict;
  reason: string;
  /** Only a file and a track that have a key in common are looked at. */
  keysOfTrack(track: Track, is: Questions): string[];
  keyOfFile(file: CatalogueTrack): string;
  holds(track: Track, file: CatalogueTrack, is: Questions): boolean;
  /** It can hold for several copies of one file. */
  findsExtraCopies?: boolean;
}

type Keys = Pick<Rule, 'keysOfTrack' | 'keyOfFile'>;

/** Two rips of one song differ by less. */
export const sameSongMs = 2000;
/** An index or an old tag cuts a longer name short. */
const shortestCutName = 28;
/** How much of two stretches of one image must coincide for them to be the same cue track. */
const minOverlap = 0.75;
/** A title such as "Track 01" or "07", which rippers give to any song. */
const numberedTitle = /^[\d\s._-]*(\p{L}+( \p{L}+)?[\s._-]*\d+)?$/u;

export function identitiesOf({ origin, fileIdentity }: Track): string[] {
  const identities = origin?.identity ? [origin.identity] : [];
  return fileIdentity && fileIdentity !== origin?.identity
    ? [...identities, fileIdentity]
    : identities;
}

/** The same identity, and the same value of something else. */
function audioAnd(
  ofTrack: (track: Track) => unknown,
  ofFile: (file: CatalogueTrack) => unknown,
): Keys {
  return {
    keysOfTrack: (track) => identitiesOf(track).map((identity) => `${identity}\0${ofTrack(track)}`),
    keyOfFile: (file) => `${file.identity}\0${ofFile(file)}`,
  };
}

/** Of the tracks that a job may give other audio. */
function replaceableBy(ofTrack: (track: Track) => string, ofFile: Rule['keyOfFile']): Keys {
  return {
    keysOfTrack: (track, is) => (is.replaceable(track) ? [ofTrack(track)] : []),
    keyOfFile: ofFile,
  };
}

const sourceOf = ({ origin }: Track): string => origin?.source ?? '';
const placeOf = ({ location }: CatalogueTrack): string => pathOf(location);
const audio: Keys = { keysOfTrack: identitiesOf, keyOfFile: ({ identity }) => identity };
const audioAndPlace = audioAnd(sourceOf, placeOf);
const place = replaceableBy(sourceOf, placeOf);
const title: Keys = {
  keysOfTrack: (track, is) => (is.ofUnknownSource(track) ? [titleKey(track)] : []),
  keyOfFile: ({ tags }) => titleKey(tags),
};

export const rules: Rule[] = [
  {
    verdict: 'same',
    reason: 'It was made from this file, which has not changed.',
    ...audioAndPlace,
    holds: (track, file, is) => is.sameAudio(track, file) && is.taggedAsBefore(track, file),
  },
  {
    verdict: 'same',
    reason: 'This file has the audio and the tags that it was made from.',
    ...audioAnd(
      ({ title }) => title,
      ({ tags }) => tags.title,
    ),
    holds: (track, file, is) => is.sameAudio(track, file) && is.taggedAsBefore(track, file),
    findsExtraCopies: true,
  },
  {
    verdict: 'retagged',
    reason: 'It was made from this file, which has other tags now.',
    ...audioAndPlace,
    holds: (track, file, is) => is.sameAudio(track, file),
  },
  {
    verdict: 'same',
    reason: 'It has the same audio and the same names.',
    ...audioAnd(
      ({ title }) => fold(title),
      ({ tags }) => fold(tags.title),
    ),
    holds: (track, file, is) => is.sameAudio(track, file) && isSameAlbum(track, file),
    findsExtraCopies: true,
  },
  {
    verdict: 'same',
    reason: 'It has the same audio, on the same album.',
    ...audio,
    holds: (track, file, is) =>
      is.sameAudio(track, file) &&
      (isSameAlbum(track, file) ||
        is.taggedAsBefore(track, file) ||
        (is.ofUnknownSource(track) && (!track.album || file.untitled))),
    findsExtraCopies: true,
  },
  {
    verdict: 'retagged',
    reason:
      'It was made from this file, which has moved inside its library and has other tags now.',
    ...audio,
    holds: (track, file, is) => is.sameAudio(track, file) && is.movedInLibrary(track, file),
  },
  {
    verdict: 'other-tags',
    reason: 'It has the same audio, and so has most of its album.',
    ...audio,
    holds: (track, file, is) =>
      is.sameAudio(track, file) && !is.mayBeAtItsPlace(track) && is.pairedAlbum(track, file),
    findsExtraCopies: true,
  },
  // The same audio in any other case, as on a sampler, is another track.
  {
    verdict: 'replaced',
    reason: 'Its cue sheet cuts it a little differently now.',
    ...place,
    holds: (track, file) => overlapOf(track, file) >= minOverlap,
  },
  {
    verdict: 'replaced',
    reason: 'Its file has other audio now.',
    ...replaceableBy(
      (track) => `${sourceOf(track)}\0${fold(track.title)}`,
      (file) => `${placeOf(file)}\0${fold(file.tags.title)}`,
    ),
    holds: isSameKind,
  },
  {
    verdict: 'replaced',
    reason: 'Its file has other audio now.',
    ...place,
    // With another title and another length, it is another song that took the name.
    holds: (track, file) => !track.origin?.part && !file.part && isAsLong(track, file, sameSongMs),
  },
  {
    verdict: 'replaced',
    reason: 'Its file is gone, and a new rip has the same names and length.',
    ...replaceableBy(namesOf, ({ tags }) => namesOf(tags)),
    holds: (track, file, is) =>
      !file.untitled && isAsLong(track, file, sameLengthMs) && !is.inDoubt(track),
  },
  {
    verdict: 'replaced',
    reason: 'Its file has other tags now.',
    ...replaceableBy(
      ({ trackNumber, album }) => `${trackNumber}\0${album}`,
      ({ fileTags }) => `${fileTags.trackNumber}\0${fileTags.album}`,
    ),
    holds: mayBeRetaggedSource,
  },
  {
    verdict: 'replaced',
    reason: 'Its file has other tags now.',
    ...replaceableBy(
      ({ trackNumber, title }) => `${trackNumber}\0${title}`,
      ({ fileTags }) => `${fileTags.trackNumber}\0${fileTags.title}`,
    ),
    holds: mayBeRetaggedSource,
  },
  {
    verdict: 'replaced',
    reason: 'Its file has been saved in another format.',
    ...replaceableBy(
      (track) => withoutExtension(sourceOf(track)),
      (file) => withoutExtension(placeOf(file)),
    ),
    holds: (track, file, is) =>
      is.removing &&
      isSameKind(track, file) &&
      (fold(track.title) === fold(file.tags.title) ||
        (!file.part && isAsLong(track, file, sameSongMs))),
  },
  {
    verdict: 'similar',
    reason: 'It has other audio, but the same names and about the same length.',
    ...title,
    holds: (track, file, is) => isNamedAlike(track, file, is) && !hasOtherNumber(track, file),
    findsExtraCopies: true,
  },
  {
    verdict: 'similar',
    reason: 'It has other audio and another number, but the same names and about the same length.',
    ...title,
    // Two movements of one album can both be called "Allegro".
    holds: (track, file, is) => isNamedAlike(track, file, is) && !is.titleRecurs(track, file),
  },
  {
    verdict: 'similar',
    reason: 'It has other audio and no tags, but the same folder, file name and length.',
    keysOfTrack: (track, is) =>
      is.ofUnknownSource(track) && isUntagged(track) ? [folderAndStemOf(track.path)] : [],
    keyOfFile: (file) => folderAndStemOf(placeOf(file)),
    holds: (track, file) => !file.part && isAsLong(track, file, sameLengthMs),
    findsExtraCopies: true,
  },
];

function isNamedAlike(track: Track, file: CatalogueTrack, is: Questions): boolean {
  if (!isSameRecording(track, file)) return false;
  if (track.album) return isSameAlbum(track, file) || is.pairedAlbum(track, file);
  return Boolean(track.artist) || !numberedTitle.test(track.title);
}

function hasOtherNumber({ trackNumber }: Track, { fileTags }: CatalogueTrack): boolean {
  return trackNumber > 0 && fileTags.trackNumber > 0 && trackNumber !== fileTags.trackNumber;
}

/** Its file's name is all that it is known by. */
export function isUntagged({ title, path }: Track): boolean {
  return fold(title) === fold(stemOf(path));
}

/** Such as `shore/01 tide`, which outlasts a move of the folder and a change of format. */
export function folderAndStemOf(path: string): string {
  return fold(withoutExtension(path).split(/[\\/]/).slice(-2).join('/'));
}

/** In any letter case, and however short the player's index has cut the name on `track`. */
export function isSameName(onTrack: string, other: string): boolean {
  if (onTrack === other) return true;
  const [name, whole] = [fold(onTrack), fold(other)];
  return name === whole || (name.length >= shortestCutName && whole.startsWith(name));
}

export function isSameAlbum(
  { album }: Pick<Tags, 'album'>,
  { tags, fileTags }: CatalogueTrack,
): boolean {
  return isSameName(album, tags.album) || isSameName(album, fileTags.album);
}

/** By its names and its length alone. A title that is only a file's name proves little. */
export function isSameRecording(track: Track, file: CatalogueTrack): boolean {
  const { title, artist, albumArtist } = file.tags;
  return (
    isSameName(track.title, title) &&
    (!track.artist || isSameName(track.artist, artist) || isSameName(track.artist, albumArtist)) &&
    isAsLong(track, file, file.untitled ? sameLengthMs : sameSongMs)
  );
}

export function titleKey({ title }: Tags): string {
  return fold(title).slice(0, shortestCutName);
}

function isAsLong(track: Track, { durationMs }: CatalogueTrack, slackMs: number): boolean {
  const estimateMs = track.isLengthEstimated ? 0.12 * durationMs : 0;
  return track.durationMs > 0 && Math.abs(track.durationMs - durationMs) < slackMs + estimateMs;
}

/** Both are parts of a file, or neither is. A part's number says nothing: a sheet may gain a track. */
function isSameKind({ origin }: Track, { part }: CatalogueTrack): boolean {
  return !origin?.part === !part;
}

/** The share that two stretches of the same image have in common, or 0. */
function overlapOf(track: Track, file: CatalogueTrack): number {
  const [before, now] = [spanOf(track.origin?.identity), spanOf(file.identity)];
  if (!before || before.image !== now?.image) return 0;
  const msPerSample = 1000 / file.format.sampleRate;
  const [startBefore, startNow] = [before.span.start * msPerSample, now.span.start * msPerSample];
  const end = Math.min(startBefore + track.durationMs, startNow + file.durationMs);
  return (end - Math.max(startBefore, startNow)) / Math.max(track.durationMs, file.durationMs);
}

export function namesOf({ title, artist, album }: Tags): string {
  return [title, artist, album].join('\0');
}

function withoutExtension(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}
