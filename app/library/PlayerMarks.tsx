import { useMemo, type ReactNode } from 'react';
import type { Track } from '../../shared/model.ts';
import type { MusicLibrary } from '../../shared/music-library.ts';
import { useComparisons } from '../meeting/store.ts';
import { Picture } from '../players/Picture.tsx';
import { playersIn, usePlayers, type ListedPlayer } from '../players/store.ts';
import { rememberPerObject } from '../ui/remember.ts';
import './marks.css';

/** A connected player, and a test of whether it has a track of the library. */
export interface Holder {
  player: ListedPlayer;
  holds(track: Track): boolean;
}

/** One for each connected player. Without a library, none. */
export function useHolders(library?: MusicLibrary): Holder[] {
  const sidebar = usePlayers((state) => state.sidebar);
  const comparisons = useComparisons();
  const hasLibrary = library !== undefined;
  return useMemo(() => {
    if (!hasLibrary) return [];
    return playersIn(sidebar).map((player) => {
      const marks = comparisons[player.path]?.meeting?.marks;
      return { player, holds: ({ id }) => marks !== undefined && idsIn(marks).has(id) };
    });
  }, [sidebar, comparisons, hasLibrary]);
}

const idsIn = rememberPerObject((marks: [string, string][]) => new Set(marks.map(([id]) => id)));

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
