import type { Model } from '../../../../shared/player-models.ts';
import { categories } from '../../../../shared/tags.ts';
import type { Driver } from '../player.ts';
import { sansaRows } from '../sansa/models.ts';
import { showsArt } from './firmware.ts';
import { hasRockbox, readInstallation } from './installation.ts';

const model: Model = {
  id: 'rockbox',
  name: 'Rockbox',
  family: 'rockbox',
  familyName: 'Any player with Rockbox',
  connecting: 'Plug it in. If it also has its maker’s firmware, say in its settings which you use.',
  capabilities: {
    layout: 'directories',
    lists: 'playlists',
    tagsInFiles: true,
    categories: [...categories],
    countsPlays: true,
    showsArt: false,
    needsSerial: false,
    readsGain: true,
  },
};

export const rockboxDriver: Driver = {
  models: [model],

  /** The maker's firmware usually stays on the player, so that is possible as well. */
  async recognise(volume, root) {
    if (!hasRockbox(root)) return [];
    const { target } = await readInstallation(volume);
    const sansas = sansaRows.filter((row) => row.rockboxTarget?.test(target ?? '') || !target);
    return [model.id, ...sansas.map(({ id }) => id), 'generic'];
  },

  async describe(volume) {
    const installation = await readInstallation(volume);
    const { target } = installation;
    return {
      ...model,
      name: target ? `${model.name} (${target})` : model.name,
      capabilities: { ...model.capabilities, showsArt: showsArt(installation) },
    };
  },

  async setUp(volume) {
    const { boots, gathersPlays } = await readInstallation(volume);
    const advice =
      'Rockbox counts plays and offers ratings only with Gather Runtime Data on, under Settings, ' +
      'General Settings, Database.';
    return { notices: boots === 'none' || gathersPlays ? [] : [advice] };
  },

  open: async (context) => (await import('./player.ts')).openRockbox(context),
  simulateUse: async (volume, tracks) => (await import('./demo.ts')).simulateUse(volume, tracks),
};
