import { useState, type DragEvent } from 'react';
import { edit } from '../jobs/store.ts';
import { editLibraryTable } from '../library/edits.ts';
import { takesChanges, viewOf } from '../players/store.ts';
import { attempt } from '../ui/toasts.ts';
import { foldersAreLists, receiveFiles, sendToPlayer, type Target } from './adding.ts';

/** `source` is the path of a player or of the library. */
type Dragged =
  | { kind: 'tracks'; source: string; ids: string[]; list?: string; positions: number[] }
  | { kind: 'list'; source: string; id: string };

export type DragContent = Dragged | { kind: 'files' };

const dragType = 'application/x-cradle';

// A drag's own data cannot be read until the drop, but targets must judge it while it hovers.
let dragged: Dragged | undefined;

export function startDrag(event: DragEvent, content: Dragged, label: string): void {
  dragged = content;
  event.dataTransfer.setData(dragType, content.kind);
  event.dataTransfer.effectAllowed = 'copyMove';
  const badge = document.createElement('div');
  badge.className = 'drag-badge truncate';
  badge.textContent = label;
  document.body.append(badge);
  event.dataTransfer.setDragImage(badge, 0, 0);
  setTimeout(() => badge.remove());
}

export function dragContentOf({ dataTransfer: { types } }: DragEvent): DragContent | undefined {
  if (types.includes(dragType)) return dragged;
  return types.includes('Files') ? { kind: 'files' } : undefined;
}

function accepts({ player, list, folder, category }: Target, content?: DragContent): boolean {
  if (!content) return false;
  // Files are let through, because one of them may be a session.
  if (content.kind !== 'files' && !takesChanges(viewOf(player))) return false;
  if (content.kind === 'files' || content.source !== player) return true;
  if (content.kind === 'list') {
    return foldersAreLists(player) && list !== undefined && list !== content.id;
  }
  return list !== undefined || folder !== undefined || category !== undefined;
}

export function dropFiles(event: DragEvent, target?: Target): void {
  event.preventDefault();
  event.stopPropagation();
  const files = [...event.dataTransfer.files];
  attempt(window.cradle.pathsOf(files).then((paths) => receiveFiles(paths, target)));
}

export function dropOn(target: Target, event: DragEvent): void {
  const content = dragContentOf(event);
  const { player, list, folder, category, at } = target;
  if (!content || !accepts(target, content)) return;
  if (content.kind === 'files') return dropFiles(event, target);
  if (content.source !== player) {
    const music = content.kind === 'list' ? { lists: [content.id] } : { tracks: content.ids };
    return sendToPlayer(content.source, music, target);
  }
  if (content.kind === 'list') return moveList(player, content.id, list);

  const tracks = content.ids;
  const copies = event.altKey || event.ctrlKey || content.list === list;
  if (category !== undefined) edit(player, { kind: 'tag', tracks, category });
  else if (folder !== undefined) edit(player, { kind: 'move', tracks, folder });
  else if (list === undefined) return;
  else if (foldersAreLists(player) && !copies) {
    edit(player, { kind: 'move', tracks, folder: list, from: content.list, at });
  } else edit(player, { kind: 'insert', list, tracks, at });
}

/** A folder dropped on another takes that one's place. */
function moveList(player: string, list: string, onto?: string): void {
  const ids = viewOf(player)?.contents.folders.map(({ id }) => id) ?? [];
  const [from, to] = [ids.indexOf(list), ids.indexOf(onto ?? '')];
  if (to >= 0) edit(player, { kind: 'move-list', list, at: from < to ? to + 1 : to });
}

interface DropProps {
  'data-drop'?: true;
  onDragOver?(event: DragEvent): void;
  onDragLeave?(): void;
  onDrop?(event: DragEvent): void;
}

/** A playlist that Cradle stores in the library at `library`. */
export interface PlaylistTarget {
  library: string;
  playlist: string;
}

/** Props that make an element take drops for `target`, and light up under them. */
export function useDropTarget(target?: Target | PlaylistTarget): DropProps {
  const [isOver, setOver] = useState(false);
  if (!target) return {};
  return {
    'data-drop': isOver || undefined,
    onDragOver(event) {
      const content = dragContentOf(event);
      if (!('player' in target ? accepts(target, content) : tracksFor(target, content))) return;
      event.preventDefault();
      setOver(true);
    },
    onDragLeave: () => setOver(false),
    onDrop(event) {
      setOver(false);
      if ('player' in target) return dropOn(target, event);
      const tracks = tracksFor(target, dragContentOf(event));
      if (tracks) editLibraryTable({ kind: 'insert', list: target.playlist, tracks });
    },
  };
}

function tracksFor({ library }: PlaylistTarget, content?: DragContent): string[] | undefined {
  return content?.kind === 'tracks' && content.source === library ? content.ids : undefined;
}
