// Stage 2: which of the catalogue's music is wanted, and in what order of priority.

import { join } from 'node:path';
import { isWholeLibrary, tagChoicesOf } from '../../../shared/choice.ts';
import { CradleError, toError, type Fault } from '../../../shared/errors.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { State } from '../storage/state.ts';
import type { Album, Catalogue, CatalogueTrack } from '../types/catalogue.ts';
import type { LibraryComparison } from '../types/match.ts';
import type { Wanted, WantedAlbum } from '../types/wanted.ts';
import { fillOf } from './fill.ts';
import { pathChoicesOf } from './paths.ts';

/** Everything that was dropped, or the tracks and playlists of a library that were. */
export function chooseDropped(catalogue: Catalogue, named?: RequestOf<'add'>['library']): Wanted {
  if (!named) {
    const { albums, playlists, skipped } = catalogue;
    return { albums: wantedAlbums(albums, playlists, () => true), playlists, faults: [], skipped };
  }
  const [tracks, lists] = [new Set(named.tracks), new Set(named.playlists)];
  const playlists = catalogue.playlists.filter(({ id }) => lists.delete(id));
  const albums = wantedAlbums(catalogue.albums, playlists, ({ id }) => tracks.delete(id));
  const faults = [...tracks, ...lists].map((path): Fault => ({
    code: 'not-found',
    message: 'It is no longer in the library.',
    path,
  }));
  return { albums, playlists, faults, skipped: [] };
}

/** What a sync's choice names, and then what may fill the room that is left. */
export function choose(
  comparison: LibraryComparison,
  request: RequestOf<'sync'>,
  state: State | undefined,
): Wanted {
  const { catalogue } = comparison;
  const isWhole = isWholeLibrary(request);
  const paths = pathChoicesOf(catalogue, comparison.only);
  const tags = tagChoicesOf(request);
  const unused = new Set([...paths.all, ...tags.all]);
  const takes = (choosers: string[]): boolean => {
    for (const chooser of choosers) unused.delete(chooser);
    return isWhole || choosers.length > 0;
  };
  const playlists = catalogue.playlists.filter((playlist) => {
    const choosers = paths.choosersOfPlaylist(playlist);
    return playlist.tracks.length > 0 ? takes(choosers) : isWhole || choosers.length > 0;
  });
  const except = new Set(request.except);
  const isAllowed = ({ id }: CatalogueTrack, album?: Album): boolean =>
    !except.has(id) && !(album && except.has(album.id));
  const chosen = wantedAlbums(
    catalogue.albums,
    playlists,
    (track, album) =>
      isWhole || takes([...paths.choosers(track), ...tags.choosers(track.tags, album.id)]),
  )
    .map((wanted) => ({
      ...wanted,
      tracks: wanted.tracks.filter((track) => isAllowed(track, wanted.album)),
    }))
    .filter(({ tracks }) => tracks.length > 0);

  const faults = [...unused].map((name) =>
    unusedFault(name, paths.all.includes(name), catalogue.root, request.delete),
  );
  refuseEmptying(request, catalogue, chosen.length === 0 ? faults : []);
  const skipped = catalogue.skipped.filter(
    ({ path = '' }) => isWhole || paths.choosersAt(path).length > 0,
  );
  // A choice that names something missing leaves room that was not meant for a fill.
  if (!request.fill || faults.length > 0) return { albums: chosen, playlists, faults, skipped };
  const taken = new Set(chosen.flatMap(({ tracks }) => tracks));
  const rest = catalogue.albums.flatMap((album) => {
    const tracks = album.tracks.filter((track) => !taken.has(track) && isAllowed(track, album));
    return tracks.length > 0 ? { album, tracks, isFill: true } : [];
  });
  const { albums, draws } = fillOf(rest, request.fill, request.refill, comparison.matches, state);
  return { albums: [...chosen, ...albums], playlists, faults, skipped, draws };
}

/** The tracks that `isChosen` picks or a playlist holds, by album. */
function wantedAlbums(
  albums: Album[],
  playlists: Catalogue['playlists'],
  isChosen: (track: CatalogueTrack, album: Album) => boolean,
): WantedAlbum[] {
  const listed = new Map(
    playlists.flatMap(({ tracks }) => tracks.map((track) => [track.id, track])),
  );
  const inAlbums = albums.map((album) => {
    const picked = album.tracks.filter((track) => isChosen(track, album));
    const isPicked = new Set(picked);
    const tracks = album.tracks.filter((track) => listed.delete(track.id) || isPicked.has(track));
    // Where folders are lists, tracks that only a playlist brings need no folder but that one.
    return { album: picked.length > 0 ? album : { ...album, folder: undefined }, tracks };
  });
  const outside = [...listed.values()].map((track) => {
    const { album: name, artist } = track.tags;
    return { album: { id: track.id, name, artist, addedAt: 0, tracks: [track] }, tracks: [track] };
  });
  return [...inAlbums, ...outside]
    .filter(({ tracks }) => tracks.length > 0)
    .map((wanted) => ({ ...wanted, isFill: false }));
}

function unusedFault(name: string, isPath: boolean, root: string, deletes: boolean): Fault {
  const cause = isPath ? 'It was chosen, but gives no music' : `It has no music with ${name}`;
  return {
    code: 'not-found',
    path: isPath ? join(root, name) : root,
    message: `${cause}${deletes ? ', so nothing is removed' : ''}.`,
    remedy: 'Correct the choice, or leave it out.',
  };
}

function refuseEmptying(
  request: RequestOf<'sync'>,
  { albums, playlists, root }: LibraryComparison['catalogue'],
  faults: Fault[],
): void {
  if (!request.delete) return;
  if (albums.length === 0 && playlists.every(({ tracks }) => tracks.length === 0)) {
    throw new CradleError('not-found', 'It holds no music, so a sync with delete is refused.', {
      path: root,
      remedy: 'Check that its disk is mounted.',
    });
  }
  // Several are told one by one, among what the job skips.
  if (faults.length === 1 && faults[0]) throw toError(faults[0]);
}
