// The same audio more than once, among a catalogue's files or among a player's tracks. Pure.

import { isWrittenByCradle, mayBeRewritten } from '../../../shared/claims.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fold, folderOf } from '../../../shared/names.ts';
import { albumOwnerOf } from '../../../shared/tags.ts';
import { fileTagsChecksum } from '../audio/tag-checksums.ts';
import { hasBrokenCopy } from '../storage/stored-tracks.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Comparison, Match } from '../types/match.ts';
import type { Evidence } from './questions.ts';
import { isUntagged } from './rules.ts';

/** A silent track can be on hundreds of albums. */
export const maxOtherAlbums = 20;

export function filesWithSameAudio(files: CatalogueTrack[]): CatalogueTrack[][] {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const { identity } of files) (seen.has(identity) ? repeated : seen).add(identity);
  const twins = repeated.size > 0 ? files.filter(({ identity }) => repeated.has(identity)) : [];
  return [...groupBy(twins, ({ identity }) => identity).values()];
}

/** The groups among `twins` that have the same tags too. */
export function filesWithSameTags(twins: CatalogueTrack[][]): CatalogueTrack[][] {
  return twins
    .flatMap((group) => [...groupBy(group, ({ fileTags }) => fileTagsChecksum(fileTags)).values()])
    .filter((group) => group.length > 1);
}

export function duplicatesAmong(
  twins: CatalogueTrack[][],
  { checksums }: Evidence,
): Map<string, string> {
  const groups = filesWithSameTags(twins).flatMap((group) => [
    ...groupBy(group, ({ id }) => checksums.get(id)).values(),
  ]);
  return new Map(
    groups.flatMap(([first, ...others]) => (first ? others.map(({ id }) => [id, first.id]) : [])),
  );
}

/** Whichever of several files with one audio and one name is chosen, it stands for the one track. */
export function shareWithRepeats(
  matches: Map<string, Match>,
  twins: CatalogueTrack[][],
  duplicates: Map<string, string>,
): void {
  const share = (from: string, to: string): void => {
    const match = matches.get(from);
    if (match && !matches.has(to)) matches.set(to, { ...match, isSource: false });
  };
  for (const [id, first] of duplicates) share(id, first);
  for (const [id, first] of duplicates) share(first, id);
  const namesOf = ({ tags }: CatalogueTrack): string =>
    [tags.title, tags.artist, tags.album, tags.trackNumber, tags.discNumber].join('\0');
  for (const group of twins.flatMap((files) => [...groupBy(files, namesOf).values()])) {
    const first = group.find(({ id }) => matches.has(id));
    // Files with equal tags have been read through, and are duplicates if their audio is equal.
    const differs = ({ fileTags }: CatalogueTrack): boolean =>
      first !== undefined && fileTagsChecksum(fileTags) !== fileTagsChecksum(first.fileTags);
    for (const { id } of group.filter(differs)) share(first?.id ?? '', id);
  }
}

export function otherAlbumsAmong(twins: CatalogueTrack[][]): Comparison['otherAlbums'] {
  const others: Comparison['otherAlbums'] = new Map();
  for (const group of twins) {
    const albums = [...new Set(group.map(({ tags }) => tags.album))]
      .sort()
      .slice(0, maxOtherAlbums);
    for (const { id, tags } of albums.length > 1 ? group : []) {
      others.set(
        id,
        albums.filter((album) => album !== tags.album),
      );
    }
  }
  return others;
}

/** The groups of tracks that are one track several times over, the one to keep first. */
export function copiesOnPlayer(tracks: Track[]): Track[][] {
  const usable = tracks.filter((track) => track.bytes > 0 && !track.fileMissing && !track.isAway);
  // A converted copy and a copy of its source have different files, and one source.
  const sources = new Map(
    usable.map(({ fileIdentity, origin }) => [fileIdentity, origin?.identity]),
  );
  sources.delete(undefined);
  const audioOf = ({ origin, fileIdentity }: Track): string | undefined =>
    origin?.identity ?? sources.get(fileIdentity) ?? fileIdentity;
  // Many artists have a "Greatest Hits", and so has a sampler.
  const keyOf = (track: Track): string => {
    const { title, album } = track;
    return [audioOf(track), fold(title), fold(album), album && fold(albumOwnerOf(track))].join(
      '\0',
    );
  };
  const groups = [...groupBy(usable.filter(audioOf), keyOf).values()].filter((group) => {
    const checksums = new Set(group.map(({ origin }) => origin?.audioChecksum).filter(Boolean));
    return group.length > 1 && checksums.size < 2;
  });
  const ownFolderOf = ownFolderFinder(usable, new Set(groups.flat()));
  // A whole copy comes before a broken one, and an original before a conversion of it.
  const rankOf = (track: Track): number =>
    16 * Number(hasBrokenCopy(track)) +
    8 * Number(isWrittenByCradle(track) && Boolean(track.origin?.converted)) +
    4 * Number(ownFolderOf(track) === undefined) +
    2 * Number(!mayBeRewritten(track)) +
    Number(!isWrittenByCradle(track));
  return groups
    .map((group) => {
      const sorted = group.toSorted((a, b) => rankOf(a) - rankOf(b));
      const home = sorted[0] && ownFolderOf(sorted[0]);
      return sorted.filter((track) => (ownFolderOf(track) ?? home) === home);
    })
    .filter((group) => group.length > 1);
}

/**
 * Without tags, a folder is an album: two books may begin with the same introduction. The function
 * gives such a track's folder, unless most of that folder is on the player twice.
 */
function ownFolderFinder(
  tracks: Track[],
  repeated: Set<Track>,
): (track: Track) => string | undefined {
  const untagged = repeated.size > 0 ? tracks.filter((one) => !one.album && isUntagged(one)) : [];
  const folders = new Map<Track, string>();
  for (const [folder, members] of groupBy(untagged, ({ path }) => folderOf(path))) {
    const isCopy = 2 * members.filter((track) => repeated.has(track)).length > members.length;
    for (const track of isCopy ? [] : members) folders.set(track, folder);
  }
  return (track) => folders.get(track);
}
