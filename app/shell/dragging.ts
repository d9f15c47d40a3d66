import { useState, type DragEvent } from 'react';
import { edit } from '../jobs/store.ts';
import { usePlayers, viewOf } from '../players/store.ts';
import { attempt } from '../ui/toasts.ts';
import { addFromLibrary, foldersAreLists, receiveFiles, type Target } from './adding.ts';

/** `source` is the path of a player or of the library. */
type Dragged =
  | { kind: 'tracks'; source: string; ids: string[]; list?: string; positions: number[] }
  | { kind: 'list'; source: string; id: string };

export type Cargo = Dragged | { kind: 'files' };

const dragType = 'application/x-cradle';

// A drag's own data cannot be read until the drop, but targets must judge it while it hovers.
let dragged: Dragged | undefined;

export function startDrag(event: DragEvent, cargo: Dragged, label: string): void {
  dragged = cargo;
  event.dataTransfer.setData(dragType, cargo.kind);
  event.dataTransfer.effectAllowed = 'copyMove';
  const badge = document.createElement('div');
  badge.className = 'drag-badge truncate';
  badge.textContent = label;
  document.body.append(badge);
  event.dataTransfer.setDragImage(badge, 0, 0);
  setTimeout(() => badge.remove());
}

export function cargoOf({ dataTransfer: { types } }: DragEvent): Cargo | undefined {
  if (types.includes(dragType)) return dragged;
  return types.includes('Files') ? { kind: 'files' } : undefined;
}

function accepts({ player, list, folder }: Target, cargo?: Cargo): boolean {
  if (!cargo) return false;
  if (cargo.kind === 'files' || cargo.source === usePlayers.getState().shelf?.library) return true;
  if (cargo.source !== player) return false;
  if (cargo.kind === 'list') return list !== undefined && list !== cargo.id;
  return list !== undefined || folder !== undefined;
}

export function dropFiles(event: DragEvent, target?: Target): void {
  event.preventDefault();
  event.stopPropagation();
  const files = [...event.dataTransfer.files];
  attempt(window.cradle.pathsOf(files).then((paths) => receiveFiles(paths, target)));
}

export function dropOn(target: Target, event: DragEvent): void {
  const cargo = cargoOf(event);
  const { player, list, folder, at } = target;
  if (!cargo || !accepts(target, cargo)) return;
  if (cargo.kind === 'files') return dropFiles(event, target);
  if (cargo.source !== player) {
    return addFromLibrary(target, cargo.source, cargo.kind === 'list' ? [cargo.id] : cargo.ids);
  }
  if (cargo.kind === 'list') return moveList(player, cargo.id, list);

  const tracks = cargo.ids;
  const copies = event.altKey || event.ctrlKey || cargo.list === list;
  if (folder !== undefined) edit(player, { kind: 'move', tracks, folder });
  else if (list === undefined) return;
  else if (foldersAreLists(player) && !copies) {
    edit(player, { kind: 'move', tracks, folder: list, from: cargo.list, at });
  } else edit(player, { kind: 'insert', list, tracks, at });
}

/** A folder dropped on another takes that one's place. */
function moveList(player: string, list: string, onto?: string): void {
  const ids = viewOf(player)?.library.folders.map(({ id }) => id) ?? [];
  const [from, to] = [ids.indexOf(list), ids.indexOf(onto ?? '')];
  if (to >= 0) edit(player, { kind: 'move-list', list, at: from < to ? to + 1 : to });
}

interface DropProps {
  'data-drop'?: true;
  onDragOver?(event: DragEvent): void;
  onDragLeave?(): void;
  onDrop?(event: DragEvent): void;
}

/** Props that make an element take drops for `target`, and light up under them. */
export function useDropTarget(target?: Target): DropProps {
  const [isOver, setOver] = useState(false);
  if (!target) return {};
  return {
    'data-drop': isOver || undefined,
    onDragOver(event) {
      if (!accepts(target, cargoOf(event))) return;
      event.preventDefault();
      setOver(true);
    },
    onDragLeave: () => setOver(false),
    onDrop(event) {
      setOver(false);
      dropOn(target, event);
    },
  };
}
