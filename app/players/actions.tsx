import type { Direction, PlayerCommand } from '../../shared/ipc.ts';
import { call } from '../bridge.ts';
import { submit } from '../jobs/store.ts';
import { followTracks } from '../listening/store.ts';
import { listNoun, newList } from '../playlists/actions.tsx';
import { addPaths, targetInView } from '../shell/adding.ts';
import { undoOrRedo, useHistory } from '../shell/history.ts';
import { goTo, goToPlayer } from '../shell/place.ts';
import type { MenuAction, MenuEntry } from '../ui/ContextMenu.tsx';
import { showDialog } from '../ui/Dialog.tsx';
import { commandKey } from '../ui/keys.ts';
import { attempt, tell } from '../ui/toasts.ts';
import { pairItem } from './pair/menus.ts';
import { RestoreDialog } from './RestoreDialog.tsx';
import { SettingsDialog } from './SettingsDialog.tsx';
import { SetUpDialog } from './SetUpDialog.tsx';
import type { ListedPlayer } from './store.ts';

const playerActions: Record<PlayerCommand, (player: ListedPlayer) => unknown> = {
  'add-files': (player) => addChosen(player, 'files'),
  'add-folder': (player) => addChosen(player, 'folders'),
  'new-list': ({ path }) => newList(path),
  sync: ({ path }) => goTo({ area: 'sync', path }),
  compare: ({ path }) => goTo({ area: 'meeting', path }),
  settings: (player) => showDialog(<SettingsDialog player={player} />),
  check: ({ path }) => submit(path, { kind: 'repair' }),
  restore: (player) => showDialog(<RestoreDialog player={player} />),
  export: ({ path }) => exportTracks(path),
  async report({ path }) {
    const report = await call('saveReport', { player: path });
    if (report) tell('Report saved. It holds no audio.', report);
  },
  async eject({ path, name }) {
    followTracks(path);
    const result = await call('eject', { player: path });
    if (result === 'ejected') tell(`${name} can be unplugged now.`);
  },
};

export function runOnPlayer(player: ListedPlayer, command: PlayerCommand): void {
  attempt(Promise.resolve(playerActions[command](player)));
}

async function addChosen({ path }: ListedPlayer, kind: 'files' | 'folders'): Promise<void> {
  const inView = targetInView();
  const paths = await call('chooseMusic', { kind });
  addPaths(inView?.player === path ? inView : { player: path }, paths);
}

/** Without `tracks`, all of them. */
export async function exportTracks(player: string, tracks?: string[]): Promise<void> {
  const folder = await call('chooseDestination', {});
  if (folder) submit(player, { kind: 'export', folder, tracks });
}

export function addMenu(player: ListedPlayer): MenuEntry[] {
  return [
    { label: 'Add Files…', run: () => runOnPlayer(player, 'add-files') },
    { label: 'Add Folder…', run: () => runOnPlayer(player, 'add-folder') },
    '-',
    player.model.capabilities.lists !== 'none' && {
      label: `New ${listNoun(player.model)}…`,
      run: () => runOnPlayer(player, 'new-list'),
    },
  ];
}

export function playerMenu(player: ListedPlayer): MenuEntry[] {
  const item = (label: string, command: PlayerCommand): MenuEntry => ({
    label,
    run: () => runOnPlayer(player, command),
  });
  const step = (verb: string, direction: Direction): MenuAction => {
    const next = useHistory.getState()[direction].at(-1);
    const label = next ? `${verb} ${next.label}` : verb;
    return { label, disabled: !next, run: () => undoOrRedo(direction) };
  };
  return [
    { ...step('Undo', 'undo'), keys: `${commandKey}Z` },
    step('Redo', 'redo'),
    '-',
    item('Compare with Library', 'compare'),
    item('Export All Tracks…', 'export'),
    item('Player Settings…', 'settings'),
    pairItem(player),
    '-',
    { label: 'Read Again', run: () => attempt(call('refresh', { player: player.path })) },
    item('Check and Repair…', 'check'),
    item('Restore an Earlier Index…', 'restore'),
    item('Save a Report…', 'report'),
    '-',
    item(player.kind === 'volume' ? 'Eject' : 'Close', 'eject'),
  ];
}

/** Opens a folder that is a player, and returns it. Offers to make any other folder one. */
export async function openFolder(): Promise<string | undefined> {
  const chosen = await call('openFolder', {});
  if (chosen?.isPlayer) goToPlayer(chosen.path);
  else if (chosen) showDialog(<SetUpDialog path={chosen.path} />);
  return chosen?.isPlayer ? chosen.path : undefined;
}
