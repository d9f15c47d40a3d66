// A tick names a track or an album by its path. When that changes, its sound finds it again.

import type { LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import type { SyncDraft } from '../../shared/sync-draft.ts';
import { rememberPerObject } from '../ui/remember.ts';
import { tickableOf, type Tickable } from './tickables.ts';
import { keyOf, ticksOf, type Tick } from './ticks.ts';

/** The identity of each ticked track, and of each ticked album's first, by `keyOf` the tick. */
export function identitiesOf(library: MusicLibrary, draft: SyncDraft): [string, string][] {
  return ticksOf(draft).flatMap((tick): [string, string][] => {
    const found = tickableOf(library, tick);
    const first =
      tick.field === 'albumIds' || found?.kind === 'tracks' ? found?.tracks[0] : undefined;
    return first ? [[keyOf(tick), first.identity]] : [];
  });
}

const tracksByIdentity = rememberPerObject(
  (tracks: LibraryTrack[]) => new Map(tracks.map((track) => [track.identity, track])),
);

export function findMoved(
  library: MusicLibrary,
  { field }: Tick,
  identity?: string,
): Tickable | undefined {
  const track = identity === undefined ? undefined : tracksByIdentity(library.tracks).get(identity);
  return (
    track && tickableOf(library, { field, value: field === 'albumIds' ? track.albumId : track.id })
  );
}
