// Pairs the files of a catalogue with the tracks on a player that have the same audio.

import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { sameTags } from '../../../../shared/tags.ts';
import { pathOf } from '../../audio/location.ts';
import { fileTagsChecksum, libraryTagsChecksum } from '../../audio/tag-checksums.ts';
import { hasBrokenCopy } from '../../storage/stored-tracks.ts';
import type { Album, CatalogueTrack } from '../../types/catalogue.ts';
import type { Match } from '../../types/on-player.ts';
import { stampNow } from './copies.ts';
import type { Fingerprints } from './fingerprints.ts';

export interface MatchContext {
  fingerprints: Fingerprints;
  albumOf(source: CatalogueTrack): Album | undefined;
  /** The id of the library that is being synced. */
  library?: string;
}

interface Pair {
  source: CatalogueTrack;
  track: Track;
  /** The file says what it said when the track was made, or what the track says now. */
  hasSameTags: boolean;
  likeness: number;
}

const nameFields = ['title', 'artist', 'album', 'trackNumber', 'discNumber'] as const;

/** By id in the catalogue. The same audio under other tags, as on a sampler, is another track. */
export async function matchByAudio(
  sources: CatalogueTrack[],
  tracks: Track[],
  context: MatchContext,
): Promise<Map<string, Match>> {
  const matches = new Map<string, Match>();
  const followed = new Set<Track>();
  // The surest pairs go first, so that files which swapped names keep their tracks.
  const pairs = pairsOf(sources, tracks, context).sort(
    (a, b) => Number(b.hasSameTags) - Number(a.hasSameTags) || b.likeness - a.likeness,
  );
  for (const isSource of [true, false]) {
    for (const { source, track, hasSameTags } of pairs) {
      if (matches.has(source.id) || followed.has(track) === isSource) continue;
      if (!hasSameTags && !(isSource && mayFollow(track, source, context.library))) continue;
      if (!(await hasAudioOf(track, source, context.fingerprints))) continue;
      followed.add(track);
      const change = isSource ? changeIn(source, track, context) : undefined;
      matches.set(source.id, { track, isSource, change });
    }
  }
  return matches;
}

function pairsOf(sources: CatalogueTrack[], tracks: Track[], context: MatchContext): Pair[] {
  const bySourceIdentity = groupBy(tracks, ({ origin }) => origin?.identity);
  const byFileIdentity = groupBy(tracks, ({ fileIdentity }) => fileIdentity);
  const found = groupBy(
    sources.filter(
      ({ identity }) => bySourceIdentity.has(identity) || byFileIdentity.has(identity),
    ),
    ({ identity }) => identity,
  );
  return [...found].flatMap(([identity, files]) => {
    const same = new Set(
      [bySourceIdentity, byFileIdentity].flatMap((by) => by.get(identity) ?? []),
    );
    return candidatePairs(files, [...same]).map(([source, track]) => ({
      source,
      track,
      hasSameTags: hasSameTags(source, track, context),
      likeness: likenessOf(source, track),
    }));
  });
}

/** Above this, trying every file with every track would take too long. */
const maxPairs = 400;

/** Where very many tracks have the same audio, as silent ones do, a pair needs a name in common. */
function candidatePairs(files: CatalogueTrack[], tracks: Track[]): [CatalogueTrack, Track][] {
  if (files.length * tracks.length <= maxPairs) {
    return files.flatMap((file) => tracks.map((track): [CatalogueTrack, Track] => [file, track]));
  }
  const byPath = groupBy(tracks, ({ origin }) => origin?.source);
  const byTags = groupBy(tracks, ({ origin }) => origin?.tagsChecksum);
  const byName = groupBy(tracks, ({ title, album }) => `${title}\0${album}`);
  return files.flatMap((file) => {
    const { location, fileTags, tags } = file;
    const named = [
      byPath.get(pathOf(location)),
      byTags.get(fileTagsChecksum(fileTags)),
      byName.get(`${tags.title}\0${tags.album}`),
    ];
    return [...new Set(named.flatMap((some) => some ?? []))].map(
      (track): [CatalogueTrack, Track] => [file, track],
    );
  });
}

function hasSameTags(source: CatalogueTrack, track: Track, context: MatchContext): boolean {
  return (
    showsTagsOf(track, source) ||
    track.origin?.tagsChecksum === fileTagsChecksum(source.fileTags) ||
    claimOf(track, context) === libraryTagsChecksum(source, context.albumOf(source))
  );
}

/** A player's own index holds only some of the tags of a track that another program brought. */
function showsTagsOf(track: Track, { tags, fileTags, untitled }: CatalogueTrack): boolean {
  if (untitled && !track.origin) return true;
  return [tags, fileTags].some((theirs) =>
    nameFields.every((field) => track[field] === theirs[field] || (!track.origin && !track[field])),
  );
}

function likenessOf(source: CatalogueTrack, track: Track): number {
  const shared = nameFields.filter((field) => track[field] === source.tags[field]).length;
  return shared + (isMadeFrom(track, source) ? nameFields.length + 1 : 0);
}

export function isMadeFrom({ origin }: Track, { location, part }: CatalogueTrack): boolean {
  return origin?.source === pathOf(location) && origin.part === part;
}

/** Whether a file with other tags may be the track's own after a retag. */
function mayFollow(track: Track, source: CatalogueTrack, library?: string): boolean {
  const { origin } = track;
  if (!origin || isMadeFrom(track, source)) return true;
  const claims = Object.keys(origin.libraries ?? {});
  // Another library's disk may only be unplugged.
  if (library && claims.length > 0) return claims.includes(library);
  return stampNow(origin) === undefined;
}

/** Equal identities are enough for a file of the same size and time. Any other is read through. */
async function hasAudioOf(
  track: Track,
  source: CatalogueTrack,
  fingerprints: Fingerprints,
): Promise<boolean> {
  const origin = track.origin?.identity === source.identity ? track.origin : undefined;
  if (origin && (origin.stamp === source.stamp || !origin.audioChecksum)) return true;
  const fingerprint = await fingerprints.ofSource(source);
  if (!fingerprint || fingerprint === origin?.audioChecksum) return true;
  return !origin?.converted && fingerprint === (await fingerprints.ofCopy(track));
}

function claimOf({ origin }: Track, { library }: MatchContext): string | undefined {
  return library === undefined ? undefined : origin?.libraries?.[library];
}

function changeIn(source: CatalogueTrack, track: Track, context: MatchContext): Match['change'] {
  if (hasBrokenCopy(track)) return 'audio';
  const claim = claimOf(track, context);
  const isUnchanged = claim
    ? claim === libraryTagsChecksum(source, context.albumOf(source))
    : track.origin
      ? track.origin.tagsChecksum === fileTagsChecksum(source.fileTags) || source.untitled
      : showsTagsOf(track, source);
  // An export that comes back has the tags that the track has, whatever its first source said.
  const isShown = !claim && sameTags({ ...track, rating: 0 }, { ...source.tags, rating: 0 });
  return isUnchanged || isShown ? undefined : 'tags';
}
