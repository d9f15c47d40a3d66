// A playlist's line leads nowhere once a tagger has renamed its file, or its disk is unplugged.

import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { pathBelow } from '../storage/path-below.ts';
import type { SyncedList } from '../storage/state-schema.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import type { LibraryComparison } from '../types/match.ts';

type Finder = (list: SyncedList, playlist: CataloguePlaylist) => SyncedList['staleLines'];

/** Returns a function that pairs such lines with the tracks that they stood for at the last sync. */
export function staleLineFinder({
  catalogue,
  tracks,
  matches,
  matched,
}: LibraryComparison): Finder {
  // Not a track whose file was deleted from the library.
  const mayBeMeant = once(() => {
    const isOutside = ({ origin }: Track): boolean =>
      !catalogue.folders.some(({ root, away }) => !away && pathBelow(root, origin?.source ?? ''));
    return new Map(
      tracks
        .filter((track) => matched.has(track) || isOutside(track))
        .map((track) => [track.id, track]),
    );
  });

  return (list, playlist) => {
    if (playlist.skipped.length === 0) return undefined;
    const found = new Set(playlist.tracks.map(({ id }) => matches.get(id)?.track.id));
    const missing = list.tracks.flatMap((id) =>
      found.has(id) ? [] : (mayBeMeant().get(id) ?? []),
    );
    const byFileName = groupBy(missing, ({ origin }) => namesFromEnd(origin?.source)[0]);
    const known = new Map(list.staleLines?.filter(([, id]) => mayBeMeant().has(id)));
    const lines = playlist.skipped.flatMap(({ path: line = '' }): [string, string][] => {
      const id = known.get(line) ?? closest(line, byFileName.get(namesFromEnd(line)[0]) ?? []);
      return id ? [[line, id]] : [];
    });
    return lines.length > 0 ? lines : undefined;
  };
}

/** The id of the track whose file's path ended most like `line`. */
function closest(line: string, tracks: Track[]): string | undefined {
  const names = namesFromEnd(line);
  const sharedNames = ({ origin }: Track): number =>
    [...namesFromEnd(origin?.source), undefined].findIndex(
      (name, at) => !name || name !== names[at],
    );
  return tracks.toSorted((a, b) => sharedNames(b) - sharedNames(a))[0]?.id;
}

function namesFromEnd(path = ''): string[] {
  return fold(path.replaceAll('%20', ' ')).split(/[\\/]/).reverse();
}
