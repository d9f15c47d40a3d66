import type { Fault } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Draft } from '../types/job.ts';
import type { Comparison } from '../types/match.ts';
import type { Wanted } from '../types/wanted.ts';
import { fileAlbums } from './album-folders.ts';
import { fit, type Fit } from './fit.ts';
import { ListEditor, noListsNotice, refuseLists } from './list-editor.ts';
import { needsOf, type TransferOptions } from './needs.ts';
import { withOrigin } from './origins.ts';
import { refuseCategory } from './place.ts';
import { withLaterStars } from './stars.ts';
import { transfersOf, type Transfers } from './transfers.ts';

/** Plans a drop, or a copy from another player. It removes nothing. */
export function planAdd(
  facts: PlayerFacts,
  found: Comparison,
  chosen: Wanted,
  request: RequestOf<'add' | 'copy'>,
): Draft {
  const { model, state } = facts;
  const { folder, category, bitrate = state?.settings.bitrate } = request;
  if (category) refuseCategory(model, category);
  if (request.playlist) refuseLists(model);
  const wanted = model.capabilities.lists !== 'none' ? chosen : { ...chosen, playlists: [] };
  const { comparison, transfers, fitted, faults } = bringByHand(facts, found, wanted, {
    bitrate,
    folder,
    category,
    level: request.level ?? state?.settings.level,
  });
  const playlists = wanted.playlists.filter((playlist) => !fitted.leftOutLists.includes(playlist));
  const editor = listsAfter(facts, { ...wanted, playlists }, transfers, request);

  const changed = new Map<string, Track>();
  for (const source of wanted.albums.flatMap(({ tracks }) => tracks)) {
    const { track } = comparison.matches.get(source.id) ?? {};
    const kept = track && addedByHand(track, source);
    if (kept && kept !== track) changed.set(kept.id, kept);
  }
  for (const { track } of transfers.all) changed.set(track.id, track);
  // What was only learnt of the player's tracks is not worth a write of its own.
  const known = changed.size > 0 ? comparison.tracks : facts.contents.tracks;

  const skipped = [
    ...chosen.skipped,
    ...chosen.faults,
    ...chosen.playlists.flatMap((playlist) => playlist.skipped),
    ...faults,
    ...transfers.preview.skipped,
  ];
  const isEmpty = wanted.albums.length + skipped.length === 0;
  return {
    effects: transfers.effects,
    state: {
      tracks: withChanged(known, changed.values()),
      lists: editor.lists,
      playlistsUnderWay: editor.playlistsUnderWay,
    },
    preview: {
      ...transfers.preview,
      skipped,
      notices: [
        ...transfers.preview.notices,
        ...(request.kind === 'add' && request.library ? [] : comparison.catalogue.passedOver),
        ...noListsNotice(model, chosen.playlists),
        ...(isEmpty ? ['No music was found there.'] : []),
      ],
    },
  };
}

/** What the user names is copied even where the player has something similar. */
export function bringByHand(
  facts: PlayerFacts,
  found: Comparison,
  wanted: Wanted,
  options: TransferOptions,
): { comparison: Comparison; transfers: Transfers; fitted: Fit; faults: Fault[] } {
  const matches = new Map([...found.matches].filter(([, { verdict }]) => verdict !== 'similar'));
  const comparison = { ...found, matches };
  const needs = needsOf(facts, comparison, wanted, options);
  const noRemovals = { tracks: [], predecessors: new Map<string, Track>() };
  const fitted = fit(facts, comparison, wanted, needs.albums, noRemovals, options);
  const transfers = transfersOf(facts, comparison, wanted, fitted, options);
  return { comparison, transfers, fitted, faults: needs.faults };
}

/** `tracks`, with each of `changed` in the place of the one with its id, or else at the end. */
export function withChanged(tracks: Track[], changed: Iterable<Track>): Track[] {
  return [...new Map([...tracks, ...changed].map((track) => [track.id, track])).values()];
}

/** A track that is there already: no sync removes it from now on, and it gets new stars. */
function addedByHand(track: Track, source: CatalogueTrack): Track {
  return withOrigin(source.tags.rating > 0 ? withLaterStars(track, source) : track, {
    byHand: true,
  });
}

function listsAfter(
  facts: PlayerFacts,
  { albums, playlists }: Wanted,
  transfers: Transfers,
  request: RequestOf<'add' | 'copy'>,
): ListEditor {
  const editor = new ListEditor(facts);
  const idsOf = (sources: CatalogueTrack[]): string[] =>
    sources.flatMap((source) => transfers.idOf(source) ?? []);
  const foldersAreLists = facts.model.capabilities.lists === 'folders';
  const target = request.playlist ?? (foldersAreLists ? request.folder : undefined);
  if (target) {
    const loose = albums.flatMap(({ album, tracks }) => (album.folder ? idsOf(tracks) : []));
    const listed = playlists.flatMap(({ tracks }) => idsOf(tracks));
    editor.insertInOrder(target, [...new Set(loose), ...listed], () => true, request.at);
    return editor;
  }
  if (foldersAreLists) fileAlbums(editor, albums, transfers, facts);
  for (const { name, tracks } of playlists) {
    const ids = idsOf(tracks);
    if (ids.length > 0) editor.putPlaylist(name, ids);
  }
  return editor;
}
