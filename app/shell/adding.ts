import { create } from 'zustand';
import type { Category } from '../../shared/tags.ts';
import { call } from '../bridge.ts';
import { submit } from '../jobs/store.ts';
import { connectedPlayers } from '../players/store.ts';
import { openSession } from '../session/actions.ts';
import type { MenuEntry } from '../ui/ContextMenu.tsx';
import { tell } from '../ui/toasts.ts';
import { usePlace } from './place.ts';

/** Where on a player music goes. With only `player`, its tags decide. */
export interface Target {
  player: string;
  list?: string;
  /** A directory. */
  folder?: string;
  category?: Category;
  at?: number;
}

/** Music that was handed over while it was unclear which player it is for. */
export const useFilesWithoutPlayer = create<{ paths: string[] }>(() => ({ paths: [] }));

export function targetInView(): Target | undefined {
  const { place } = usePlace.getState();
  if (place.area !== 'player') {
    const [only, another] = connectedPlayers();
    return only && !another ? { player: only.path } : undefined;
  }
  const { path: player, part } = place;
  if (part.kind === 'list') return { player, list: part.id };
  if (part.kind === 'category') return { player, category: part.id };
  return { player, folder: part.kind === 'folders' ? part.id : undefined };
}

export function foldersAreLists(player: string): boolean {
  const found = connectedPlayers().find(({ path }) => path === player);
  return found?.model.capabilities.folders === 'lists';
}

export function addPaths({ player, list, ...rest }: Target, paths: string[]): void {
  if (paths.length === 0) return;
  const inList = foldersAreLists(player) ? { folder: list } : { playlist: list };
  submit(player, { kind: 'add', paths, ...rest, ...inList });
}

/** `ids` are those of the library's tracks or playlists. */
export function addFromLibrary(target: Target, library: string, ids: string[]): void {
  addPaths(
    target,
    ids.map((id) => `${library}/${id}`),
  );
}

export function addToPlayerMenu(library: string, ids: string[]): MenuEntry[] {
  const players = connectedPlayers();
  if (players.length === 0) return [{ label: 'No player to add to', disabled: true }];
  return players.map(({ path, name }) => ({
    label: `Add to ${name}`,
    run: () => addFromLibrary({ player: path }, library, ids),
  }));
}

/** Takes files from the desktop: a session opens, and anything else is music for `target`. */
export async function receiveFiles(paths: string[], target = targetInView()): Promise<void> {
  const { sessions, music } = await call('sortDrop', { paths });
  const [session, another] = sessions;
  if (target) addPaths(target, music);
  else useFilesWithoutPlayer.setState((state) => ({ paths: [...state.paths, ...music] }));
  if (session) openSession(session);
  if (another) tell('Cradle shows one session at a time, and opened the first.', session);
}
