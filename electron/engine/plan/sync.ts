import { resolve } from 'node:path';
import { isClaimedBy } from '../../../shared/claims.ts';
import { describeFault, type Fault } from '../../../shared/errors.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { countOf } from '../../../shared/units.ts';
import { pathOf } from '../audio/location.ts';
import type { OpenPlayer } from '../players/open.ts';
import type { Removal, Steps } from '../types/job.ts';
import type { LibraryComparison } from '../types/on-player.ts';
import type { Wanted } from '../types/wanted.ts';
import { fileAlbums } from './album-folders.ts';
import type { Removable } from './allocator.ts';
import { fit, fitSteadily, type Fit } from './fit.ts';
import { ListEditor, noListsNotice } from './list-editor.ts';
import { needsOf } from './needs.ts';
import {
  isSameRelease,
  predecessorsOf,
  reasonNotices,
  classifyUnwanted,
  unreadFileOf,
} from './removals.ts';
import { earlierLists, needlessFolders, syncLists } from './sync-lists.ts';
import { syncedTracks } from './sync-tracks.ts';
import { transfersOf, type Transfers } from './transfers.ts';

const maxFormerAlbums = 2000;

export function planSync(
  opened: OpenPlayer,
  comparison: LibraryComparison,
  chosen: Wanted,
  request: RequestOf<'sync'>,
): Partial<Steps> {
  const {
    model,
    stored: { state },
  } = opened;
  const { catalogue, matched, report } = comparison;
  const library = comparison.library.id;
  const wanted = model.capabilities.lists !== 'none' ? chosen : { ...chosen, playlists: [] };
  const options = { bitrate: request.bitrate ?? state?.settings.bitrate, library };
  const deletes = request.delete && wanted.faults.length === 0;

  const needs = needsOf(opened, comparison, wanted, options);
  const earlier = earlierLists(state?.syncedLists ?? [], comparison, wanted.playlists);
  const unwanted = classifyUnwanted(comparison, wanted, needs, earlier);
  const candidates = deletes ? unwanted.removable : [];
  const vanished = candidates.filter((track) => !matched.has(track));
  const removable = {
    tracks: candidates,
    predecessors: predecessorsOf(needs.albums.flat(), vanished),
  };
  const fitted = fitSteadily(opened, (maxBytes) =>
    fit(opened, comparison, wanted, needs.albums, removable, library, maxBytes),
  );
  const transfers = transfersOf(opened, comparison, wanted, fitted, options);
  const { removals, reasons } = removalsOf(
    comparison,
    removable,
    unwanted.reasons,
    fitted,
    transfers,
  );

  const staying = [...wanted.albums.filter(({ isFill }) => !isFill), ...fitted.filled];
  const { tracks, ratings } = syncedTracks(comparison, staying, deletes ? unwanted.released : []);
  for (const { track } of transfers.all) tracks.set(track.id, track);

  const editor = new ListEditor(opened);
  const foldersAreLists = model.capabilities.lists === 'folders';
  if (foldersAreLists) fileAlbums(editor, staying, transfers, opened);
  const leaving = new Set(removals.map(({ track }) => track.id));
  const { synced, dropped } = syncLists(editor, {
    library,
    earlier,
    playlists: wanted.playlists.filter((playlist) => !fitted.leftOutLists.includes(playlist)),
    idOf: transfers.idOf,
    doubtful: new Set([...unwanted.doubtful].map(({ id }) => id)),
    mayRemove: (list) =>
      deletes &&
      unwanted.isReadWhole &&
      !unreadFileOf(list, catalogue) &&
      !fitted.leftOutLists.some(({ id }) => id === list.playlist),
  });

  const others = state?.syncedLists.filter((list) => list.library !== library) ?? [];
  return {
    ...transfers.steps,
    tracks: [...tracks.values()],
    lists: editor.lists,
    playlistsUnderWay: editor.playlistsUnderWay,
    removals,
    removedLists: foldersAreLists ? needlessFolders(editor.lists, dropped, leaving) : dropped,
    remember: rememberedChoice(opened, comparison, wanted, request),
    sync: {
      syncedLists: [...others, ...synced],
      refusals: needs.refusals,
      fill: fillAfter(opened, wanted, fitted, request),
      formerAlbums: formerAlbumsAfter(state?.formerAlbums, removals),
    },
    roomBytes: fitted.roomBytes,
    report: report && { catalogue, report },
    ratings: [...comparison.ratings, ...ratings],
    filled: fitted.filled.map(({ album }) => album.id),
    skipped: [
      ...wanted.skipped,
      ...chosen.playlists.flatMap((playlist) => playlist.skipped),
      ...wanted.faults,
      ...needs.faults,
      ...transfers.steps.skipped,
    ],
    notices: [
      ...transfers.steps.notices,
      ...catalogue.passedOver,
      ...unreadNotice(catalogue.skipped, wanted.skipped),
      ...noListsNotice(model, chosen.playlists),
      ...(request.delete ? comparison.notices : []),
      ...(deletes ? reasonNotices(reasons) : []),
    ],
  };
}

/** The removable tracks that the fill does not keep, and why the others of the unwanted stay. */
function removalsOf(
  { matches, haveCopy }: LibraryComparison,
  { tracks, predecessors }: Removable,
  earlierReasons: Map<Track, string>,
  { filled, leftOut }: Fit,
  { all }: Transfers,
): { removals: Removal[]; reasons: Map<Track, string> } {
  const kept = new Set(
    filled.flatMap(({ tracks }) => tracks.map(({ id }) => matches.get(id)?.track)),
  );
  const reasons = new Map([...earlierReasons].filter(([track]) => !kept.has(track)));
  for (const { source } of leftOut) {
    const track = predecessors.get(source.id);
    if (track && isSameRelease(track, source))
      reasons.set(track, `there is no room for ${pathOf(source.location)}, which takes its place`);
  }
  const successors = new Map(all.map(({ predecessor, track }) => [predecessor, track.id]));
  const removals = tracks
    .filter((track) => !kept.has(track) && !reasons.has(track))
    .map((track) => ({
      track,
      onlyCopy: !haveCopy.has(track.id),
      successor: successors.get(track),
    }));
  return { removals, reasons };
}

/** An unreadable file outside the choice is no failure, but its tags might have matched. */
function unreadNotice(all: Fault[], told: Fault[]): string[] {
  const isTold = new Set(told);
  const [first, ...others] = all.filter((fault) => !isTold.has(fault));
  if (!first) return [];
  const more =
    others.length > 0 ? ` The library has ${countOf(others.length, 'more such file')}.` : '';
  return [`Passed over ${describeFault({ ...first, remedy: undefined })}${more}`];
}

function rememberedChoice(
  { stored: { state } }: OpenPlayer,
  { library, tracks }: LibraryComparison,
  { faults }: Wanted,
  { kind, refill, bitrate, noSplit, ...choice }: RequestOf<'sync'>,
): Steps['remember'] {
  const others = (state?.libraries ?? []).filter(
    ({ id }) => id !== library.id && tracks.some((track) => isClaimedBy(track, id)),
  );
  const sync = { ...choice, library: resolve(choice.library) };
  // The window would offer a choice that names something missing again and again.
  const settings = faults.length > 0 ? { ...state?.settings } : { ...state?.settings, sync };
  return { libraries: [...others, library], settings };
}

function fillAfter(
  { stored: { state } }: OpenPlayer,
  { draws }: Wanted,
  { filled }: Fit,
  { fill: order }: RequestOf<'sync'>,
): NonNullable<Steps['sync']>['fill'] {
  if (!order) return state?.fill && { ...state.fill, albums: [] };
  if (draws === undefined) return state?.fill;
  return {
    order,
    draws,
    albums: filled.flatMap(({ tracks }) => tracks.map(({ identity }) => identity)),
  };
}

function formerAlbumsAfter(
  earlier: string[] | undefined,
  removals: Removal[],
): string[] | undefined {
  if (removals.length === 0) return earlier;
  const albums = groupBy(
    removals,
    ({ track }) => `${track.albumArtist || track.artist}\0${track.album}`,
  );
  const gone = new Set(
    [...albums.values()].flatMap(([first]) => first?.track.origin?.identity ?? []),
  );
  return [...(earlier ?? []).filter((identity) => !gone.has(identity)), ...gone].slice(
    -maxFormerAlbums,
  );
}
