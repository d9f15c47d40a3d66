import { mediaTypesVersion } from '../../../../shared/formats/ipod/database.ts';
import { maxTextLength } from '../../../../shared/formats/ipod/texts.ts';
import type { Model } from '../../../../shared/player-models.ts';
import { findEntry } from '../../storage/lookup.ts';
import type { Driver } from '../player.ts';
import { controlFolder, Files, readDevice } from './device.ts';

const model: Model = {
  id: 'ipod',
  name: 'iPod',
  family: 'ipod',
  familyName: 'Apple iPod',
  connecting:
    'Plug it in, with disk use turned on in iTunes or Finder. Shuffles and nanos 5 to 7 can only be read.',
  capabilities: {
    layout: 'opaque',
    lists: 'playlists',
    maxListName: maxTextLength,
    tagsInFiles: false,
    categories: ['music', 'podcast', 'audiobook'],
    countsPlays: true,
    showsArt: false,
    readsGain: true,
    needsSerial: false,
  },
};

export const ipodDriver: Driver = {
  models: [model],

  recognise: (_volume, root) =>
    Promise.resolve(findEntry(root, controlFolder)?.kind === 'folder' ? [model.id] : []),

  async describe(volume) {
    const { model: found, header } = await readDevice(new Files(volume));
    const capabilities = { ...model.capabilities, showsArt: Boolean(found.covers) };
    if (header.version > 0 && header.version < mediaTypesVersion)
      capabilities.categories = ['music'];
    return { ...model, name: found.name, capabilities };
  },

  async originals(volume) {
    const { header } = await readDevice(new Files(volume));
    return (await import('./originals.ts')).listOriginals(header.id);
  },

  setUp: async (volume) => (await import('./set-up.ts')).setUp(volume),
  open: async (context) => (await import('./player.ts')).openIpod(context),
  simulateUse: async (volume) => (await import('./set-up.ts')).simulateUse(volume),
};
