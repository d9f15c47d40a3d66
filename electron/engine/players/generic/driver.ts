import type { Model } from '../../../../shared/player-models.ts';
import { replaceFile } from '../../storage/durable.ts';
import { findEntry, locate } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';
import { readHead } from '../files/read-head.ts';
import type { Driver } from '../player.ts';
import { hasRockbox } from '../rockbox/installation.ts';
import {
  decodeDescription,
  defaultSettings,
  descriptionName,
  withSettings,
  type PlayerDescription,
} from './description.ts';

const model: Model = {
  id: 'generic',
  name: 'USB player',
  family: 'generic',
  familyName: 'Any other USB player',
  connecting: 'Plug it in and set it up. It gets folders of MP3 files, and playlists.',
  capabilities: {
    layout: 'directories',
    lists: 'playlists',
    tagsInFiles: true,
    categories: ['music'],
    countsPlays: false,
    showsArt: false,
    needsSerial: false,
    playsInDiskOrder: true,
  },
  folderSettings: defaultSettings,
};

export const genericDriver: Driver = {
  models: [model],

  recognise(_volume, root) {
    const isDescribed = findEntry(root, descriptionName)?.kind === 'file';
    const optsOut = findEntry(root, '.is_not_audio_player');
    return Promise.resolve(isDescribed && !optsOut ? [model.id] : []);
  },

  async describe(volume) {
    const { settings, name = model.name, cover } = await readDescription(volume);
    const capabilities = {
      ...model.capabilities,
      lists: settings.playlistFolder === null ? ('none' as const) : ('playlists' as const),
      showsArt: cover !== undefined,
    };
    return { ...model, name, capabilities, folderSettings: settings };
  },

  async setUp(volume, _model, { folderSettings: changes }) {
    const path = await locate(volume, descriptionName);
    // Without the file, a volume that also has Rockbox would go on being taken for that.
    const needsFile = !path && hasRockbox(await volume.list(''));
    if (changes || needsFile) {
      const old = path ? await readHead(volume, path) : withSettings(Buffer.of(), defaultSettings);
      await replaceFile(volume, path ?? descriptionName, withSettings(old, changes ?? {}));
    }
    await readDescription(volume);
    return { notices: [] };
  },

  open: async (context) =>
    (await import('./player.ts')).openGeneric(context, await readDescription(context.volume)),
};

async function readDescription(volume: Volume): Promise<PlayerDescription> {
  const path = await locate(volume, descriptionName);
  return path ? decodeDescription(await readHead(volume, path)) : { settings: defaultSettings };
}
