// What a track remembers of the file that it came from.

import { isDeepStrictEqual } from 'node:util';
import { isClaimedBy } from '../../../shared/claims.ts';
import type { Origin, Track } from '../../../shared/model.ts';
import { pathOf } from '../audio/location.ts';
import { fileTagsChecksum, libraryTagsChecksum } from '../audio/tag-checksums.ts';
import type { KnownLibrary, State } from '../storage/state-schema.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';
import { libraryIdOf, libraryIdsOf, type Comparison } from '../types/match.ts';
import type { Need } from './needs.ts';
import { starsOfFile } from './stars.ts';

/** Of a track that is written `now`. The run adds the checksum of its audio. */
export function originFor(
  { source, wanted, from, bitrate }: Need,
  comparison: Comparison,
  now: number,
): Origin {
  const old = from?.origin;
  const library = libraryIdOf(comparison, source.id);
  return {
    audioChecksum: source.fingerprint ?? '',
    ...sourceFactsOf(source, comparison),
    bitrate: bitrate ?? source.format.bitrate,
    converted: bitrate ? true : undefined,
    copiedAt: from ? old?.copiedAt : now,
    keepWhole: old?.keepWhole,
    byHand: library ? old?.byHand : true,
    libraries: library ? claimsWith(old, library, source, wanted.album) : old?.libraries,
  };
}

/** Notes where a track's audio is in the library now, so that the next sync need not read that. */
export function withSource(track: Track, source: CatalogueTrack, comparison: Comparison): Track {
  const { origin } = track;
  const isAsNoted =
    origin?.stamp === source.stamp &&
    origin.identity === source.identity &&
    origin.source === pathOf(source.location) &&
    origin.part === source.part &&
    origin.rating === starsOfFile(source) &&
    !origin.otherAlbums &&
    !comparison.otherAlbums.has(source.id);
  if (isAsNoted) return track;
  const facts = sourceFactsOf(source, comparison);
  if (!origin) {
    const { bitrate } = source.format;
    return {
      ...track,
      origin: { ...facts, audioChecksum: '', bitrate, foreign: true, byHand: true },
    };
  }
  // A file of two libraries stays with the first, and a converted track with what it was made from.
  const own = libraryIdsOf(comparison);
  const isShared = Object.keys(origin.libraries ?? {}).some((id) => !own.includes(id));
  const isOtherAudio = (origin.identity ?? source.identity) !== source.identity;
  return isShared || isOtherAudio ? track : withOrigin(track, facts);
}

/** The very same track if the folder that `source` lies in claims it already. */
export function claimed(
  track: Track,
  source: CatalogueTrack,
  album: Album | undefined,
  comparison: Comparison,
): Track {
  const library = libraryIdOf(comparison, source.id);
  // Version 1 of the state has no checksum with a claim.
  if (!library || (isClaimedBy(track, library) && track.origin?.libraries?.[library])) return track;
  return withOrigin(track, { libraries: claimsWith(track.origin, library, source, album) });
}

export function releasedBy(track: Track, libraries: string[]): Track {
  const others = Object.entries(track.origin?.libraries ?? {}).filter(
    ([id]) => !libraries.includes(id),
  );
  return withOrigin(track, { libraries: Object.fromEntries(others) });
}

/** The libraries that the state is to list: those that still claim a track, and last this one. */
export function knownLibraries(state: State | undefined, comparison: Comparison): KnownLibrary[] {
  const own = libraryIdsOf(comparison);
  const chosen = state?.choices?.flatMap(({ libraries }) => libraries) ?? [];
  const others = (state?.libraries ?? []).filter(
    ({ id }) =>
      !own.includes(id) &&
      (chosen.includes(id) || comparison.tracks.some((track) => isClaimedBy(track, id))),
  );
  return [...others, ...comparison.libraries.map(({ known }) => known)];
}

/** The very same track if that changes nothing, which keeps an idle sync cheap. */
export function withOrigin(track: Track, changes: Partial<Origin>): Track {
  const { origin } = track;
  const isSame = (field: string): boolean => {
    const [old, next] = [origin?.[field as keyof Origin], changes[field as keyof Origin]];
    return old === next || (typeof old === 'object' && isDeepStrictEqual(old, next));
  };
  if (!origin || Object.keys(changes).every(isSame)) return track;
  return { ...track, origin: { ...origin, ...changes } };
}

function sourceFactsOf(
  source: CatalogueTrack,
  { otherAlbums }: Comparison,
): Omit<Origin, 'audioChecksum' | 'bitrate'> {
  const { id, location, part, stamp, identity, fileTags } = source;
  return {
    source: pathOf(location),
    part,
    stamp,
    identity,
    tagsChecksum: fileTagsChecksum(fileTags),
    rating: starsOfFile(source),
    otherAlbums: otherAlbums.get(id),
  };
}

function claimsWith(
  origin: Origin | undefined,
  library: string,
  source: CatalogueTrack,
  album?: Album,
): Record<string, string> {
  return { ...origin?.libraries, [library]: libraryTagsChecksum(source, album) };
}
