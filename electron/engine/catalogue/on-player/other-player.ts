import { statSync } from 'node:fs';
import { join } from 'node:path';
import { CradleError, toFault } from '../../../../shared/errors.ts';
import { requireList } from '../../../../shared/list-edits.ts';
import { albumOrder, groupBy, listsOf } from '../../../../shared/lists.ts';
import type { Track, TrackList } from '../../../../shared/model.ts';
import { baseName } from '../../../../shared/names.ts';
import type { RequestOf } from '../../../../shared/requests.ts';
import { pickTags } from '../../../../shared/tags.ts';
import { describeAudio } from '../../audio/describe.ts';
import { identityOf } from '../../audio/identity.ts';
import { findTracks } from '../../players/find-tracks.ts';
import type { OpenPlayer } from '../../players/open.ts';
import { withSource } from '../../storage/byte-source.ts';
import { stampOf } from '../../storage/stamp.ts';
import { progressReporter, type Task } from '../../task.ts';
import type { Album, Catalogue, CatalogueTrack } from '../../types/catalogue.ts';

/** The tracks and lists of a player that a copy names, as a catalogue. Ids stay the player's. */
export async function readOtherPlayer(
  from: OpenPlayer,
  request: Pick<RequestOf<'copy'>, 'tracks' | 'lists'>,
  task: Task,
): Promise<Catalogue> {
  const { player, model, damage } = from;
  const { contents } = player;
  const isWhole = !request.tracks && !request.lists;
  const lists = isWhole
    ? contents.playlists
    : (request.lists ?? []).map((name) => requireList(listsOf(contents, model.capabilities), name));
  const named = isWhole ? contents.tracks.map(({ id }) => id) : (request.tracks ?? []);
  const { tracks, skipped } = findTracks(contents, [
    ...named,
    ...lists.flatMap(({ tracks }) => tracks),
  ]);
  // What a damaged index hides must not pass for copied.
  if (damage && isWhole) skipped.push(damage);

  const report = progressReporter(task);
  const read = new Map<string, CatalogueTrack>();
  for (const [done, track] of tracks.entries()) {
    task.signal?.throwIfAborted();
    report({ phase: 'reading', item: track.title, done, total: tracks.length });
    await readTrack(from, track).then(
      (source) => read.set(track.id, source),
      (error: unknown) => skipped.push(toFault(error, join(from.volume.root, track.path))),
    );
  }
  const sourcesOf = (ids: Iterable<string>): CatalogueTrack[] =>
    [...ids].flatMap((id) => read.get(id) ?? []);
  const playlistOf = ({ id, name, tracks }: TrackList): Catalogue['playlists'][number] => ({
    id,
    name,
    tracks: sourcesOf(tracks),
    skipped: [],
  });
  const { albums, others } = albumsOf(from, new Set(named), sourcesOf);
  const playlists = [...lists, ...(isWhole ? others : [])].map(playlistOf);
  return { albums, playlists, links: [], skipped, passedOver: [] };
}

async function readTrack({ player, volume }: OpenPlayer, track: Track): Promise<CatalogueTrack> {
  if (track.bytes === 0) throw new CradleError('not-found', 'Its file is gone from the player.');
  const path = join(volume.root, track.path);
  return withSource(player.openAudio(track), async (audio) => {
    const description = await describeAudio(audio, baseName(track.path));
    const { identity, bytes } = await identityOf(audio, description.layout);
    const { format, needsConversion, durationMs } = description;
    const { origin } = track;
    // A player's own index may hold only a few of the tags of a track that Cradle did not bring.
    const listed = Object.entries(pickTags(track)).filter(([, value]) => origin || value);
    const tags = { ...description.tags, ...Object.fromEntries(listed) };
    return {
      id: track.id,
      location: { path },
      stamp: stampOf(statSync(path)),
      // That of the file it was made from, so that a sync of that library recognises this copy.
      identity: origin?.identity ?? identity,
      fingerprint: origin?.identity && origin.audioChecksum,
      tags,
      fileTags: tags,
      untitled: false,
      category: track.category,
      format,
      needsConversion,
      durationMs,
      bytes,
    };
  });
}

/** An album for each folder. `others` are folders that only repeat tracks, and so are playlists. */
function albumsOf(
  { player, model }: OpenPlayer,
  named: Set<string>,
  sourcesOf: (ids: Iterable<string>) => CatalogueTrack[],
): { albums: Album[]; others: TrackList[] } {
  const isOrdered = model.capabilities.lists === 'folders';
  const unfiled = new Set(named);
  const albums: Album[] = [];
  const others: TrackList[] = [];
  for (const folder of player.contents.folders) {
    const isRepeating = folder.tracks.some((id) => named.has(id) && !unfiled.has(id));
    if (isRepeating) others.push(folder);
    const sources = sourcesOf(folder.tracks.filter((id) => unfiled.delete(id)));
    const groups = isOrdered ? [sources] : groupBy(sources, ({ tags }) => tags.album).values();
    for (const tracks of groups) {
      if (!tracks[0]) continue;
      const { album, albumArtist, artist } = tracks[0].tags;
      const name = isOrdered ? folder.name : album || baseName(folder.name) || 'Unknown Album';
      const owner = albumArtist || artist;
      const id = `${folder.id}/${name}`;
      if (!isOrdered) tracks.sort((a, b) => albumOrder(a.tags, b.tags));
      const place = isRepeating ? undefined : { key: id, name, owner };
      albums.push({ id, name, artist: owner, addedAt: 0, folder: place, tracks });
    }
  }
  return { albums, others };
}
