import type { Model } from '../../../../shared/player-models.ts';
import { makeFolders } from '../../storage/durable.ts';
import { findEntry } from '../../storage/lookup.ts';
import { noStoredTracks } from '../files/no-stored-tracks.ts';
import type { Driver, OpenContext, Player } from '../player.ts';

const gmini = (number: '120' | '220'): Model => ({
  id: `gmini-${number}`,
  name: `Archos Gmini ${number}`,
  family: 'gmini',
  familyName: 'Archos Gmini 120 and 220',
  connecting: 'Switch it on and plug it in. If it has no library yet, set it up as a Gmini.',
  capabilities: {
    layout: 'directories',
    tagsInFiles: true,
    categories: ['music'],
    lists: 'playlists',
    countsPlays: false,
    showsArt: false,
    needsSerial: false,
  },
});

async function open(context: OpenContext): Promise<Player> {
  return (await import('./player.ts')).openGmini(context);
}

export const gminiDriver: Driver = {
  models: [gmini('120'), gmini('220')],
  open,

  // Nothing on the disk tells the two apart, and the 220 has the smaller limit.
  recognise: (_volume, root) =>
    Promise.resolve(findEntry(root, 'lib.jbm')?.kind === 'file' ? ['gmini-220', 'gmini-120'] : []),

  async setUp(volume, model) {
    const player = await open({
      volume,
      model,
      storedTracks: noStoredTracks,
      onProgress: () => undefined,
    });
    // A library that is there stays as it is, whole or not.
    if (player.indexFiles.length > 0) return { notices: [] };
    const notices = player.checkLimits(player.contents);
    await player.commit(player.contents);
    if (!findEntry(await volume.list(''), 'Music')) await makeFolders(volume, 'Music');
    return { notices, tracks: player.contents.tracks };
  },
};
