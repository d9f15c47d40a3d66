import { useMemo, useState } from 'react';
import type { Track, TrackList } from '../../shared/model.ts';
import { edit, submit } from '../jobs/store.ts';
import { useHolders, type Holder } from '../library/PlayerMarks.tsx';
import { listen } from '../listening/store.ts';
import { tracksOnlyIn } from '../playlists/actions.tsx';
import { ownOrder, rowsOf, sorted, type Row, type Sort } from './rows.ts';
import { noSelection, select, selectionOf, type Selection } from './selection.ts';
import type { TrackSource } from './source.ts';

export type TextField = 'title' | 'artist' | 'album';

export interface TableInput {
  source: TrackSource;
  tracks: Track[];
  /** Set when the tracks are those of a list. */
  list?: TrackList;
  query: string;
  /** The positions of the tracks that hold the query, if there is one. */
  found?: ReadonlySet<number>;
  omitted?: TextField[];
}

/** What a table shows and what can be done in it, whether by mouse, key or menu. */
export interface Table extends TableInput {
  rows: Row[];
  sort: Sort;
  selection: Selection;
  selected: Row[];
  /** The index of the row that the keyboard is on, or -1. */
  cursor: number;
  editing?: { key: string; field: TextField };
  /** It takes ratings, and on a player tags. */
  editable: boolean;
  showsPlays: boolean;
  /** The players that the library's rows are marked with. */
  holders: Holder[];
  /** Only a list that is shown whole and in its own order can be reordered. */
  ordered: boolean;
  setSort(sort: Sort): void;
  setSelection(selection: Selection): void;
  setEditing(editing: Table['editing']): void;
  listenFrom(row: Row): void;
  rate(rows: Row[], rating: number): void;
  retag(row: Row, field: TextField, text: string): void;
  reorder(positions: number[], at: number): void;
  nudge(step: -1 | 1): void;
  /** Takes the selection out of its list, or else off the player. */
  discard(): void;
  deleteTracks(): void;
}

function idsOf(rows: Row[]): string[] {
  return [...new Set(rows.map(({ track }) => track.id))];
}

export function useTable(input: TableInput): Table {
  const { source, tracks, list, query, found } = input;
  const [sort, setSort] = useState(ownOrder);
  const [selection, setSelection] = useState(noSelection);
  const [editing, setEditing] = useState<Table['editing']>();

  const allRows = useMemo(() => sorted(rowsOf(tracks), sort), [tracks, sort]);
  const rows = useMemo(
    () => (found ? allRows.filter(({ position }) => found.has(position)) : allRows),
    [allRows, found],
  );
  const selected = useMemo(
    () => (selection.keys.size > 0 ? rows.filter(({ key }) => selection.keys.has(key)) : []),
    [rows, selection],
  );
  const cursor = useMemo(
    () => rows.findIndex(({ key }) => key === selection.cursor),
    [rows, selection],
  );

  // When the row at the cursor is deleted, the keyboard goes on from the one in its place.
  const [lastCursor, setLastCursor] = useState(cursor);
  if (cursor !== lastCursor) {
    setLastCursor(cursor);
    if (selection.cursor && !allRows.some(({ key }) => key === selection.cursor)) {
      setSelection(select(selection, rows, Math.min(lastCursor, rows.length - 1), 'cursor'));
    }
  }

  const { path, view } = source;
  const editable = source.isEditable();
  const listIsEditable = list !== undefined && source.isEditable(list);
  const holders = useHolders(source.library);
  const hasPlays = useMemo(() => source.tracks.some((track) => track.playCount), [source.tracks]);
  const ordered = listIsEditable && !query && sort.column === 'position' && !sort.descending;
  const selectedPositions = (): number[] => selected.map(({ position }) => position);

  function reorder(positions: number[], at: number): void {
    if (!ordered) return;
    const moving = new Set(positions);
    const staying = rows.filter(({ position }) => !moving.has(position));
    const start = staying.filter(({ position }) => position < at).length;
    if (positions.every((position, index) => position === start + index)) return;
    source.edit({ kind: 'reorder', list: list.id, positions, at });
    // Two entries of one track swap keys when they pass each other.
    const head = [
      ...staying.slice(0, start),
      ...rows.filter(({ position }) => moving.has(position)),
    ];
    setSelection(selectionOf(rowsOf(head.map(({ track }) => track)).slice(start)));
  }

  function deleteTracks(): void {
    if (view && editable && selected.length > 0)
      submit(path, { kind: 'remove', tracks: idsOf(selected) });
  }

  return {
    ...input,
    rows,
    sort,
    selection,
    selected,
    cursor,
    editing,
    editable,
    ordered,
    showsPlays: view?.model.capabilities.countsPlays ?? hasPlays,
    holders,
    setSort,
    setSelection,
    setEditing,
    reorder,
    deleteTracks,
    listenFrom: (row) =>
      listen(
        path,
        rows.map(({ track }) => track),
        rows.indexOf(row),
      ),
    rate(rated, rating) {
      const changing = rated.filter(({ track }) => track.rating !== rating);
      if (editable && changing.length > 0)
        source.edit({ kind: 'rate', tracks: idsOf(changing), rating });
    },
    retag(row, field, text) {
      if (field === 'title' && !text) return;
      const together = field !== 'title' && selection.keys.has(row.key);
      edit(path, { kind: 'tag', tracks: idsOf(together ? selected : [row]), [field]: text });
    },
    nudge(step) {
      const positions = selectedPositions();
      const edge = positions.at(step < 0 ? 0 : -1);
      if (edge === undefined) return;
      reorder(positions, step < 0 ? Math.max(0, edge - 1) : Math.min(rows.length, edge + 2));
    },
    discard() {
      const positions = selectedPositions();
      if (!editable || positions.length === 0) return;
      if (!listIsEditable || (view && tracksOnlyIn(view, list, positions).length > 0))
        return deleteTracks();
      source.edit({ kind: 'take-out', list: list.id, positions });
      const left = rows.filter(({ key }) => !selection.keys.has(key));
      const next = Math.min(
        rows.findIndex(({ key }) => selection.keys.has(key)),
        left.length - 1,
      );
      setSelection(select(noSelection, left, next, 'only'));
    },
  };
}
