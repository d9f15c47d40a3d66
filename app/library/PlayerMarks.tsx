import { useMemo, type ReactNode } from 'react';
import type { Track } from '../../shared/model.ts';
import type { LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import { Picture } from '../players/Picture.tsx';
import { playersIn, usePlayers, type ListedPlayer } from '../players/store.ts';
import { copiesAmong } from './copies.ts';
import './marks.css';

/** A connected player, and a test of whether it has a track of the library. */
export interface Holder {
  player: ListedPlayer;
  holds(track: Track): boolean;
}

/** One for each connected player. Without a library, none. */
export function useHolders(library?: MusicLibrary): Holder[] {
  const { sidebar, contents } = usePlayers();
  const root = library?.root;
  return useMemo(() => {
    if (root === undefined) return [];
    return playersIn(sidebar).map((player) => {
      const copyOf = copiesAmong(contents[player.path]?.view?.contents.tracks ?? [], { root });
      return { player, holds: (track) => copyOf(track as LibraryTrack) !== undefined };
    });
  }, [sidebar, contents, root]);
}

/** A small picture of each player that has some of `tracks`, with a count where it lacks others. */
export function PlayerMarks({
  holders,
  tracks,
}: {
  holders: Holder[];
  tracks: Track[];
}): ReactNode {
  return (
    <span className="marks">
      {holders.map(({ player, holds }) => {
        const count = tracks.filter(holds).length;
        if (count === 0) return null;
        const isPart = count < tracks.length;
        const label = isPart
          ? `${count} of ${tracks.length} on ${player.name}`
          : `On ${player.name}`;
        return (
          <span key={player.path} className="mark" role="img" aria-label={label} title={label}>
            <Picture model={player.model} />
            {isPart && count}
          </span>
        );
      })}
    </span>
  );
}
