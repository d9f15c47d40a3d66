import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { OpenPlayer } from '../players/open.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Steps } from '../types/job.ts';
import type { Comparison } from '../types/on-player.ts';
import type { Wanted } from '../types/wanted.ts';
import { fileAlbums } from './album-folders.ts';
import { fit } from './fit.ts';
import { ListEditor, noListsNotice, refuseLists } from './list-editor.ts';
import { needsOf } from './needs.ts';
import { ratingFor, withOrigin } from './origins.ts';
import { refuseCategory } from './place.ts';
import { transfersOf, type Transfers } from './transfers.ts';

/** Plans a drop, or a copy from another player. It removes nothing. */
export function planAdd(
  opened: OpenPlayer,
  comparison: Comparison,
  chosen: Wanted,
  request: RequestOf<'add' | 'copy'>,
): Partial<Steps> {
  const { player, model, stored } = opened;
  const { folder, category, bitrate = stored.state?.settings.bitrate } = request;
  if (category) refuseCategory(model, category);
  if (request.playlist) refuseLists(model);
  const wanted = model.capabilities.lists !== 'none' ? chosen : { ...chosen, playlists: [] };
  const options = { bitrate, folder, category };
  const needs = needsOf(opened, comparison, wanted, options);
  const fitted = fit(opened, comparison, wanted, needs.albums, {
    tracks: [],
    predecessors: new Map(),
  });
  const transfers = transfersOf(opened, comparison, wanted, fitted, options);
  const playlists = wanted.playlists.filter((playlist) => !fitted.leftOutLists.includes(playlist));
  const editor = listsAfter(opened, { ...wanted, playlists }, transfers, request);

  const changed = new Map<string, Track>();
  for (const source of wanted.albums.flatMap(({ tracks }) => tracks)) {
    const { track } = comparison.matches.get(source.id) ?? {};
    const adopted = track && addedByHand(track, source);
    if (adopted && adopted !== track) changed.set(adopted.id, adopted);
  }
  for (const { track } of transfers.all) changed.set(track.id, track);
  // What was only learnt of the player's tracks is not worth a write of its own.
  const known = changed.size > 0 ? comparison.tracks : player.contents.tracks;

  const { catalogue } = comparison;
  const skipped = [
    ...chosen.skipped,
    ...chosen.faults,
    ...chosen.playlists.flatMap((playlist) => playlist.skipped),
    ...needs.faults,
    ...transfers.steps.skipped,
  ];
  const isEmpty = wanted.albums.length + skipped.length === 0;
  return {
    ...transfers.steps,
    tracks: [
      ...new Map([...known.map((track) => [track.id, track] as const), ...changed]).values(),
    ],
    lists: editor.lists,
    playlistsUnderWay: editor.playlistsUnderWay,
    skipped,
    notices: [
      ...transfers.steps.notices,
      ...(request.kind === 'add' && request.library ? [] : catalogue.passedOver),
      ...noListsNotice(model, chosen.playlists),
      ...(isEmpty ? ['No music was found there.'] : []),
    ],
  };
}

/** A track that is there already: no sync removes it from now on, and it gets new stars. */
function addedByHand(track: Track, source: CatalogueTrack): Track {
  const rating = source.tags.rating > 0 ? ratingFor(track, source) : track.rating;
  return withOrigin(rating === track.rating ? track : { ...track, rating }, { byHand: true });
}

function listsAfter(
  opened: OpenPlayer,
  { albums, playlists }: Wanted,
  transfers: Transfers,
  request: RequestOf<'add' | 'copy'>,
): ListEditor {
  const editor = new ListEditor(opened);
  const idsOf = (sources: CatalogueTrack[]): string[] =>
    sources.flatMap((source) => transfers.idOf(source) ?? []);
  const foldersAreLists = opened.model.capabilities.lists === 'folders';
  const target = request.playlist ?? (foldersAreLists ? request.folder : undefined);
  if (target) {
    const loose = albums.flatMap(({ album, tracks }) => (album.folder ? idsOf(tracks) : []));
    const listed = playlists.flatMap(({ tracks }) => idsOf(tracks));
    editor.insertInOrder(target, [...new Set(loose), ...listed], () => true, request.at);
    return editor;
  }
  if (foldersAreLists) fileAlbums(editor, albums, transfers, opened);
  for (const { name, tracks } of playlists) {
    const ids = idsOf(tracks);
    if (ids.length > 0) editor.putPlaylist(name, ids);
  }
  return editor;
}
