import { create } from 'zustand';
import type { RequestOf } from '../../shared/requests.ts';
import type { Category } from '../../shared/tags.ts';
import { call } from '../bridge.ts';
import { submit } from '../jobs/store.ts';
import { connectedPlayers, usePlayers, viewOf } from '../players/store.ts';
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
  if (place.area === 'sync' || place.area === 'meeting') return { player: place.path };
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
  return found?.model.capabilities.lists === 'folders';
}

/** Where a request is to put its tracks. */
function destinationOf({
  player,
  list,
  ...rest
}: Target): Omit<RequestOf<'add'>, 'kind' | 'paths'> {
  if (list === undefined) return rest;
  return { ...rest, [foldersAreLists(player) ? 'folder' : 'playlist']: list };
}

export function addPaths(target: Target, paths: string[]): void {
  if (paths.length > 0) submit(target.player, { kind: 'add', paths, ...destinationOf(target) });
}

/** Tracks and lists, by their ids in the library or on a player. */
export interface MusicIds {
  tracks?: string[];
  lists?: string[];
}

/** `source` is the path of the library or of another player. */
export function sendToPlayer(source: string, { tracks, lists }: MusicIds, target: Target): void {
  const library = { folder: source, tracks, playlists: lists };
  const request: RequestOf<'add' | 'copy'> = isLibrary(source)
    ? { kind: 'add', paths: [], library }
    : { kind: 'copy', from: source, tracks, lists };
  submit(target.player, { ...request, ...destinationOf(target) });
}

export function sendToPlayerMenu(source: string, music: MusicIds): MenuEntry[] {
  const players = connectedPlayers().filter(
    ({ path }) => path !== source && !viewOf(path)?.readOnly,
  );
  if (players.length === 0 && isLibrary(source)) {
    return [{ label: 'No player to add to', disabled: true }];
  }
  return players.map(({ path, name }) => ({
    label: `${isLibrary(source) ? 'Add' : 'Copy'} to ${name}`,
    run: () => sendToPlayer(source, music, { player: path }),
  }));
}

function isLibrary(source: string): boolean {
  return source === usePlayers.getState().sidebar?.library;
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
