import { describeFault, type Fault } from '../../../shared/errors.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { countOf } from '../../../shared/units.ts';
import { pathOf } from '../audio/location.ts';
import { reasonNotices } from '../players/changes.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { SyncedList } from '../storage/state-schema.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import type { Draft, Removal } from '../types/job.ts';
import {
  libraryIdOf,
  libraryIdsOf,
  type Comparison,
  type LibraryComparison,
} from '../types/match.ts';
import { tracksOf } from '../types/tracks-of.ts';
import type { SyncWanted, Wanted, WantedAlbum } from '../types/wanted.ts';
import { fileAlbums } from './album-folders.ts';
import type { Removable } from './allocator.ts';
import { fit, fitSteadily, type Fit } from './fit.ts';
import { ListEditor, noListsNotice } from './list-editor.ts';
import { needsOf } from './needs.ts';
import { knownLibraries } from './origins.ts';
import { classifyUnwanted, doubtOnList, predecessorsOf, withoutBinRoom } from './removals.ts';
import { earlierLists, needlessFolders, syncLists } from './sync-lists.ts';
import { syncedTracks } from './sync-tracks.ts';
import { transfersOf, type Transfers } from './transfers.ts';

const maxFormerAlbums = 2000;
const maxComputers = 8;

export function planSync(
  facts: PlayerFacts,
  comparison: LibraryComparison,
  chosen: SyncWanted,
  request: RequestOf<'sync'>,
): Draft {
  const { model, state } = facts;
  const { catalogue, report, haveSource } = comparison;
  const libraries = libraryIdsOf(comparison);
  const wanted = model.capabilities.lists !== 'none' ? chosen : { ...chosen, playlists: [] };
  const options = {
    bitrate: request.bitrate ?? state?.settings.bitrate,
    level: request.level ?? state?.settings.level,
  };
  const deletes = wanted.removes;

  const needs = needsOf(facts, comparison, wanted, options);
  const earlier = earlierLists(state?.syncedLists ?? [], comparison, wanted.playlists);
  const unwanted = classifyUnwanted(comparison, wanted, needs, earlier, facts.computer);
  const candidates = (deletes ? unwanted.removable : []).map((track) => ({
    track,
    onlyCopy: !haveSource.has(track.id) && !wanted.heard?.has(track.id),
  }));
  const noRoom = withoutBinRoom(candidates, facts);
  const staysFor = new Map(unwanted.reasons);
  for (const { track } of noRoom)
    staysFor.set(track, 'it is the only copy, and the bin has no room on this computer');
  const going = candidates.filter((one) => !noRoom.has(one)).map(({ track }) => track);
  const removable = {
    tracks: going,
    predecessors: predecessorsOf(needs.albums.flat(), going, comparison),
  };
  const fitted = fitSteadily(facts, (limits) =>
    fit(facts, comparison, wanted, needs.albums, removable, limits),
  );
  const transfers = transfersOf(facts, comparison, wanted, fitted, options);
  const { removals, reasons } = removalsOf(
    comparison,
    wanted,
    removable,
    staysFor,
    fitted,
    transfers,
  );

  const staying = [...wanted.albums.filter(({ isFill }) => !isFill), ...fitted.filled];
  const tracks = syncedTracks(comparison, staying, deletes ? unwanted.released : [], removals);
  for (const { track } of transfers.all) tracks.set(track.id, track);

  const editor = new ListEditor(facts);
  const foldersAreLists = model.capabilities.lists === 'folders';
  if (foldersAreLists) fileAlbums(editor, staying, transfers, facts);
  const leaving = new Set(removals.map(({ track }) => track.id));
  const { synced, dropped } = syncLists(editor, {
    libraryOf: (id) => libraryIdOf(comparison, id) ?? '',
    earlier,
    playlists: wanted.playlists.filter((playlist) => !fitted.leftOutLists.includes(playlist)),
    // A playlist may name a track that is left out, or an episode that has been heard.
    idOf: (source) => [transfers.idOf(source)].find((id) => id !== undefined && !leaving.has(id)),
    doubtful: new Set([...unwanted.doubtful].map(({ id }) => id)),
    mayRemove: (list) =>
      wanted.removesLists &&
      unwanted.isReadWhole &&
      !doubtOnList(list, comparison, facts.computer) &&
      !fitted.leftOutLists.some(({ id }) => id === list.playlist),
  });

  const others = state?.syncedLists.filter((list) => !libraries.includes(list.library)) ?? [];
  return {
    effects: {
      ...transfers.effects,
      removals,
      removedLists: foldersAreLists ? needlessFolders(editor.lists, dropped, leaving) : dropped,
      report: report && { catalogue, report },
    },
    state: {
      tracks: [...tracks.values()],
      lists: editor.lists,
      playlistsUnderWay: editor.playlistsUnderWay,
      remember: { libraries: knownLibraries(state, comparison) },
      sync: {
        syncedLists: [...others, ...withSeen(synced, earlier, catalogue.playlists, facts.computer)],
        refusals: needs.refusals,
        formerAlbums: formerAlbumsAfter(state?.formerAlbums, removals),
      },
      roomBytes: fitted.roomBytes,
    },
    preview: {
      ...transfers.preview,
      ratings: comparison.ratings,
      filled: fitted.filled.map(({ album }) => album.id),
      skipped: [
        ...wanted.skipped,
        ...(chosen.isKept ? [] : chosen.playlists.flatMap((playlist) => playlist.skipped)),
        ...wanted.faults,
        ...needs.faults,
        ...transfers.preview.skipped,
      ],
      notices: [
        ...transfers.preview.notices,
        ...(wanted.notices ?? []),
        ...(chosen.isKept ? chosen.playlists.flatMap(deadLineNotices) : []),
        ...catalogue.passedOver,
        ...unreadNotice(catalogue.skipped, wanted.skipped),
        ...similarNotice(comparison, staying),
        ...noListsNotice(model, chosen.playlists),
        ...(deletes ? comparison.notices : []),
        ...(deletes ? reasonNotices(reasons) : []),
      ],
    },
  };
}

/** Only a computer that has had a playlist can tell that it was deleted. */
function withSeen(
  synced: SyncedList[],
  earlier: SyncedList[],
  playlists: CataloguePlaylist[],
  computer: string,
): SyncedList[] {
  const before = new Map(earlier.map(({ playlist, seenOn }) => [playlist, seenOn]));
  const here = new Set(playlists.map(({ id }) => id));
  return synced.map((list) => {
    const seenOn = new Set(before.get(list.playlist)).add(computer);
    return here.has(list.playlist) ? { ...list, seenOn: [...seenOn].slice(-maxComputers) } : list;
  });
}

/** The removable tracks that the fill does not keep, and why the others of the unwanted stay. */
function removalsOf(
  { catalogue, matches, successors, haveSource }: LibraryComparison,
  { heard }: Wanted,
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
    if (track && successors.get(source.id)?.isSameAlbum)
      reasons.set(track, `there is no room for ${pathOf(source.location)}, which takes its place`);
  }
  const going = tracks.filter((track) => !kept.has(track) && !reasons.has(track));
  const followers = new Map(all.map((transfer) => [transfer.predecessor, transfer]));
  const files = new Map(
    going.length > 0 ? tracksOf(catalogue).map((file) => [matches.get(file.id)?.track, file]) : [],
  );
  const removals = going.map((track): Removal => {
    const [file, successor, skipsBin] = [
      files.get(track),
      followers.get(track),
      heard?.has(track.id),
    ];
    const gone = successor
      ? `${pathOf(successor.source.location)} takes its place.`
      : 'It is no longer in the library.';
    return {
      track,
      reason: skipsBin ? 'It has been heard.' : file ? 'It is no longer chosen.' : gone,
      onlyCopy: !haveSource.has(track.id),
      source: file?.location,
      skipsBin,
      successor: successor?.track.id,
    };
  });
  return { removals, reasons };
}

function similarNotice({ matches }: Comparison, albums: WantedAlbum[]): string[] {
  const [first, ...others] = albums.flatMap(({ tracks }) =>
    tracks.filter(({ id }) => matches.get(id)?.verdict === 'similar'),
  );
  if (!first) return [];
  const more =
    others.length > 0 ? ` The same goes for ${countOf(others.length, 'other track')}.` : '';
  return [
    `“${first.tags.title}” is not copied, as the player has a similar track with the same names and length.${more} Add a track by hand to have it twice.`,
  ];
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

/** In a sync that is repeated, the same dead line would otherwise be a failure every time. */
function deadLineNotices({ name, skipped: [first, ...others] }: CataloguePlaylist): string[] {
  if (!first) return [];
  const more = others.length > 0 ? ` It lacks ${countOf(others.length, 'more track')} too.` : '';
  return [`The playlist “${name}” is not whole. ${describeFault(first)}${more}`];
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
