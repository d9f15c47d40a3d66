// Finds the track that each file of a catalogue already has on a player.

import { isOnlyFrom } from '../../../../shared/claims.ts';
import { cutShortFault } from '../../../../shared/errors.ts';
import type { Track } from '../../../../shared/model.ts';
import { once } from '../../../../shared/once.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { pathOf } from '../../audio/location.ts';
import type { Player } from '../../players/player.ts';
import { hasBrokenCopy } from '../../storage/stored-tracks.ts';
import type { Task } from '../../task.ts';
import type { Album, Catalogue, CatalogueTrack } from '../../types/catalogue.ts';
import type { Comparison, Match } from '../../types/on-player.ts';
import { tracksOf } from '../../types/tracks-of.ts';
import { findCutShort } from './cut-short.ts';
import { findDuplicates } from './duplicates.ts';
import { withFileIdentities } from './file-identities.ts';
import type { Fingerprints } from './fingerprints.ts';
import { findReplacements } from './other-audio.ts';
import { matchByAudio } from './same-audio.ts';
import { withIdentitiesFromVersion1 } from './version-1.ts';

/** The player's tracks, each with the identities by which one of `sources` could be known as it. */
export async function identifyTracks(
  sources: CatalogueTrack[],
  player: Player,
  fingerprints: Fingerprints,
  task: Task,
): Promise<Track[]> {
  const tracks = await withIdentitiesFromVersion1(player.contents.tracks, sources, fingerprints);
  const known = new Set(tracks.map(({ origin }) => origin?.identity));
  const unknown = sources.filter(({ identity }) => !known.has(identity));
  if (unknown.length === 0) return tracks;
  // A converted track that comes back from an export has its copy's audio, not its source's.
  const nameOf = ({ title, artist }: Tags): string => [title, artist].join('\0');
  const names = new Set(unknown.map(({ tags }) => nameOf(tags)));
  const needsOne = (track: Track): boolean => !track.origin?.identity || names.has(nameOf(track));
  return withFileIdentities(tracks, needsOne, player, task);
}

/** `tracks` are those of `identifyTracks`. `library` is the id of the one that is being synced. */
export async function compare<Music extends Catalogue>(
  catalogue: Music,
  tracks: Track[],
  player: Player,
  fingerprints: Fingerprints,
  { library, deletes = false }: { library?: string; deletes?: boolean } = {},
): Promise<Comparison<Music>> {
  const sources = tracksOf(catalogue);
  const albums = once(
    () => new Map(catalogue.albums.flatMap((album) => album.tracks.map(({ id }) => [id, album]))),
  );
  const albumOf = ({ id }: CatalogueTrack): Album | undefined => albums().get(id);
  const playable = tracks.filter((track) => track.bytes > 0 || hasBrokenCopy(track));
  const matches = await matchByAudio(sources, playable, { fingerprints, albumOf, library });
  const duplicates = await findDuplicates(sources, fingerprints);

  const matchedTracks = (): Set<Track> => new Set([...matches.values()].map(({ track }) => track));
  const taken = matchedTracks();
  const isNew = ({ id }: CatalogueTrack): boolean => !matches.has(id);
  const unmatched = playable.filter((track) => track.origin && !taken.has(track));
  const cutShort: Comparison['cutShort'] = new Map();
  const whole = unmatched.filter((track) => !hasBrokenCopy(track));
  const cut = await findCutShort(sources.filter(isNew), whole, player, fingerprints.open);
  for (const [{ id, location }, track] of cut) {
    cutShort.set(id, { track, fault: { ...cutShortFault, path: pathOf(location) } });
    taken.add(track);
  }

  const replaceable = unmatched.filter(
    (track) => !taken.has(track) && (hasBrokenCopy(track) || isOnlyFrom(track, library)),
  );
  const others = sources.filter((source) => isNew(source) && !cut.has(source));
  for (const [{ id }, track] of findReplacements(others, replaceable, deletes)) {
    matches.set(id, { track, isSource: true, change: 'audio' });
  }
  shareWithDuplicates(matches, duplicates);
  await fingerprints.save();
  return { catalogue, tracks, matches, matched: matchedTracks(), duplicates, cutShort };
}

/** Whichever of several equal files is chosen, it stands for the one track that they have. */
function shareWithDuplicates(matches: Map<string, Match>, duplicates: Map<string, string>): void {
  const share = (from: string, to: string): void => {
    const match = matches.get(from);
    if (match && !matches.has(to)) matches.set(to, { ...match, isSource: false });
  };
  for (const [id, first] of duplicates) share(id, first);
  for (const [id, first] of duplicates) share(first, id);
}
