import { CradleError } from '../../../../shared/errors.ts';
import { startsLikeClipPlus } from '../../../../shared/formats/sansa/entries.ts';
import { productOf } from '../../../../shared/formats/sansa/version.ts';
import { categories } from '../../../../shared/tags.ts';
import { makeFolders } from '../../storage/durable.ts';
import { findEntry } from '../../storage/lookup.ts';
import { readAt, withSource } from '../../storage/byte-source.ts';
import type { Entry, Volume } from '../../storage/volume.ts';
import type { Driver } from '../player.ts';

const clipPlus = /^(sansa )?clip ?(\+|plus)$/i;
const topFolders = ['MUSIC', 'PODCASTS', 'AUDIOBOOKS'];

export const clipDriver: Driver = {
  models: [
    {
      id: 'clip-plus',
      name: 'Sansa Clip+',
      family: 'sansa',
      familyName: 'Sansa Clip, Fuze and Sport',
      connecting:
        'Set USB Mode to MSC under Settings, System Settings, and plug it in. Set up its memory card as a Clip+ of its own.',
      capabilities: {
        folders: 'directories',
        tagsInFiles: true,
        categories: [...categories],
        holdsLists: true,
        countsPlays: false,
        showsArt: false,
        needsSerial: false,
      },
    },
  ],

  open: async (context) => (await import('./player.ts')).openClip(context),

  async recognise(volume, root) {
    const product = productOf(await headOf(volume, root, 'version.sdk'));
    if (product) return clipPlus.test(product) ? 'clip-plus' : undefined;
    // A card has no such file. Phones have the same three folders, but not in capitals.
    const marked =
      topFolders.every((folder) => root.some(({ name }) => name === folder)) ||
      findEntry(root, 'rockbox_main.clip+') ||
      startsLikeClipPlus(await headOf(volume, root, 'MTABLE.SYS'));
    return marked ? 'clip-plus' : undefined;
  },

  async setUp(volume) {
    const root = await volume.list('');
    const product = productOf(await headOf(volume, root, 'version.sdk'));
    if (product && !clipPlus.test(product)) {
      throw new CradleError('unsupported', `This is a Sansa ${product}, not a Clip+.`, {
        path: volume.root,
      });
    }
    await makeFolders(
      volume,
      topFolders.filter((name) => !findEntry(root, name)),
    );
    return { notices: [] };
  },
};

/** The start of a file in the root, or nothing if it is not there. */
async function headOf(volume: Volume, root: Entry[], name: string): Promise<Uint8Array> {
  const entry = findEntry(root, name);
  if (entry?.kind !== 'file') return new Uint8Array();
  return withSource(volume.open(entry.name), (file) => readAt(file, 0, 4096));
}
