import { volumeSerial } from '../../volumes/serial.ts';
import type { AppState } from '../app-state.ts';
import { confirmStop } from '../dialogs.ts';
import type { Handlers } from '../ipc.ts';
import { playerPathOf } from '../players/players.ts';
import { demoMusic } from '../resources.ts';

type Names =
  | 'openFolder'
  | 'setUp'
  | 'openDemo'
  | 'refresh'
  | 'compare'
  | 'eject'
  | 'listBackups'
  | 'saveReport';

export function playerHandlers(state: AppState): Handlers<Names> {
  const { dialogs, engine, grants, jobs, players } = state;
  const known = (player: string): string => players.at(player).found.path;
  return {
    async openFolder() {
      const chosen = await dialogs.chooseFolder(
        'player',
        'Choose the player’s disk, or any folder',
        'Open',
      );
      if (!chosen) return undefined;
      const path = await playerPathOf(chosen);
      grants.add('set-up', [path]);
      return { isPlayer: await players.openFolder(path), path: players.entryPathOf(path) };
    },

    async setUp({ path, model, serial, folderSettings }) {
      const connected = players.all.find(({ found }) => found.path === path);
      if (!connected) grants.require('set-up', path);
      const options = { serial, volumeSerial: await volumeSerial(path), folderSettings };
      const notices = await engine('setUp', { path, model, options });
      if (connected) connected.reload();
      else await players.openFolder(path);
      return notices;
    },

    async openDemo({ model }) {
      const path = await engine('makeDemoPlayer', { model, music: demoMusic });
      await players.openFolder(path, 'demo');
      return path;
    },

    refresh: ({ player }) => players.at(player).reload(),

    compare: ({ player, isWanted }) => players.at(player).wantComparison(isWanted),

    async eject({ player }) {
      await jobs.finishEdits(known(player));
      if (jobs.busy(player) && !(await confirmStop('Eject'))) return 'kept';
      return players.eject(player);
    },

    listBackups: ({ player }) => engine('listBackups', known(player)),

    async saveReport({ player }) {
      const path = known(player);
      const folder = await dialogs.chooseFolder('report', 'Choose a folder for the report', 'Save');
      if (!folder) return undefined;
      const serials = { volumeSerial: await volumeSerial(path) };
      return engine('saveReport', { path, folder, serials });
    },
  };
}
