import type { Track } from '../../shared/model.ts';
import { naturalOrder } from '../../shared/names.ts';

export interface Row {
  /** Differs for each time that a track stands in a list. */
  key: string;
  track: Track;
  /** Before searching and sorting. */
  position: number;
}

export type Column =
  'position' | 'title' | 'artist' | 'album' | 'durationMs' | 'playCount' | 'rating';

export interface Sort {
  column: Column;
  descending: boolean;
}

export const ownOrder: Sort = { column: 'position', descending: false };

export function rowsOf(tracks: Track[]): Row[] {
  const timesSeen = new Map<string, number>();
  return tracks.map((track, position) => {
    const times = timesSeen.get(track.id) ?? 0;
    timesSeen.set(track.id, times + 1);
    return { key: times === 0 ? track.id : `${track.id}\0${times}`, track, position };
  });
}

/** Rows that tie keep their own order. */
export function sorted(rows: Row[], { column, descending }: Sort): Row[] {
  if (column === 'position') return descending ? rows.toReversed() : rows;
  const sign = descending ? -1 : 1;
  if (column === 'durationMs' || column === 'playCount' || column === 'rating') {
    return rows.toSorted((a, b) => sign * ((a.track[column] ?? 0) - (b.track[column] ?? 0)));
  }
  // Comparing text is the slow part, so each distinct text is ranked once.
  const texts = [...new Set(rows.map(({ track }) => track[column]))].sort(naturalOrder);
  const ranks = new Map(texts.map((text, rank) => [text, rank]));
  return rows
    .map((row) => ({ row, rank: ranks.get(row.track[column]) ?? 0 }))
    .sort((a, b) => sign * (a.rank - b.rank))
    .map(({ row }) => row);
}
