import { isWrittenByCradle } from '../../../shared/claims.ts';
import { CradleError, toFault } from '../../../shared/errors.ts';
import { requireList } from '../../../shared/list-edits.ts';
import { albumOrder, groupBy, listsOf } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import { baseName, fold } from '../../../shared/names.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { albumOwnerOf, pickTags } from '../../../shared/tags.ts';
import { describeAudio } from '../audio/describe.ts';
import { identityOf } from '../audio/identity.ts';
import { findFiles } from '../players/find-tracks.ts';
import type { OpenPlayer } from '../players/open.ts';
import { withSource } from '../storage/byte-source.ts';
import { systemPathOf } from '../storage/lookup.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Album, Catalogue, CatalogueTrack } from '../types/catalogue.ts';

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
  const { tracks, skipped } = findFiles(contents, [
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
      (error: unknown) => skipped.push(toFault(error, systemPathOf(from.volume, track.path))),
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
  if (track.bytes === 0 || track.fileMissing)
    throw new CradleError('not-found', 'Its file is gone from the player.');
  const path = systemPathOf(volume, track.path);
  return withSource(player.openAudio(track), async (audio) => {
    const description = await describeAudio(audio, baseName(track.path));
    const { identity, bytes } = await identityOf(audio, description.layout);
    const { format, needsConversion, durationMs } = description;
    const origin = isWrittenByCradle(track) ? track.origin : undefined;
    // A player's own index may hold only a few of the tags of a track that Cradle did not bring.
    const listed = Object.entries(pickTags(track)).filter(([, value]) => origin || value);
    const tags = { ...description.tags, ...Object.fromEntries(listed) };
    return {
      id: track.id,
      location: { path },
      stamp: (await volume.stampOf(track.path)) ?? '',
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

/** `others` are the folders that only repeat the tracks of other folders, and so are playlists. */
function albumsOf(
  { player: { contents }, model }: OpenPlayer,
  named: Set<string>,
  sourcesOf: (ids: Iterable<string>) => CatalogueTrack[],
): { albums: Album[]; others: TrackList[] } {
  const isOrdered = model.capabilities.lists === 'folders';
  const albumNames = new Map(contents.tracks.map(({ id, album }) => [id, album]));
  const albumSizes = groupBy(contents.tracks, ({ album }) => album);
  // A track belongs to the folder that is most like its album: all of it, and nothing else.
  const likenessOf = ({ tracks }: TrackList): number => {
    const [name = '', another] = new Set(tracks.map((id) => albumNames.get(id)));
    return another === undefined && name ? tracks.length / (albumSizes.get(name)?.length ?? 1) : 0;
  };
  const unfiled = new Set(named);
  const homes = new Map<TrackList, { ids: string[]; isRepeating: boolean }>();
  const filed = new Set<string>();
  for (const folder of isOrdered
    ? contents.folders.toSorted((a, b) => likenessOf(b) - likenessOf(a))
    : contents.folders) {
    const isRepeating = folder.tracks.some((id) => filed.has(id));
    const ids = folder.tracks.filter((id) => unfiled.delete(id));
    for (const id of ids) filed.add(id);
    homes.set(folder, { ids, isRepeating });
  }

  const albums: Album[] = [];
  function addAlbum(key: string, name: string, tracks: CatalogueTrack[], hasFolder = true): void {
    const owner = ownerOf(tracks);
    const id = `${key}/${name}`;
    const folder = hasFolder ? { key: id, name, owner } : undefined;
    if (tracks.length > 0) albums.push({ id, name, artist: owner, addedAt: 0, folder, tracks });
  }
  // An album may lie in several folders, such as one for each disc.
  const byNames = new Map<string, Album>();
  function addByTags(key: string, sources: CatalogueTrack[]): void {
    for (const [name, tracks] of groupBy(sources, ({ tags }) => tags.album)) {
      const names = fold(`${name}\0${ownerOf(tracks)}`);
      const namesake = name ? byNames.get(names) : undefined;
      const begun = namesake && !shareNumbers(namesake.tracks, tracks) ? namesake : undefined;
      if (begun) begun.tracks = begun.tracks.concat(tracks);
      else addAlbum(key, name || baseName(key) || 'Unknown Album', tracks);
      const album = begun ?? albums.at(-1);
      album?.tracks.sort((a, b) => albumOrder(a.tags, b.tags));
      if (album) byNames.set(names, album);
    }
  }
  for (const folder of contents.folders) {
    const { ids = [], isRepeating } = homes.get(folder) ?? {};
    if (isOrdered) addAlbum(folder.id, folder.name, sourcesOf(ids), !isRepeating);
    else addByTags(folder.id, sourcesOf(ids));
  }
  // Where files have no folders of their own, only their tags make albums.
  for (const [owner, sources] of groupBy(sourcesOf(unfiled), ({ tags }) => albumOwnerOf(tags))) {
    addByTags(`${owner}/`, sources);
  }
  return { albums, others: contents.folders.filter((folder) => homes.get(folder)?.isRepeating) };
}

function ownerOf([first]: CatalogueTrack[]): string {
  return first ? albumOwnerOf(first.tags) : '';
}

/** Then they are of two albums with one name, or of one album twice. */
function shareNumbers(some: CatalogueTrack[], others: CatalogueTrack[]): boolean {
  const numberOf = ({ tags }: CatalogueTrack): string => `${tags.discNumber}-${tags.trackNumber}`;
  const numbers = new Set(some.map(numberOf));
  return others.some((track) => numbers.has(numberOf(track)));
}
