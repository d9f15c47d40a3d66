import { startsLikeClipPlus } from '../../../../shared/formats/sansa/entries.ts';
import { productOf } from '../../../../shared/formats/sansa/version.ts';
import type { Model, ModelId } from '../../../../shared/player-models.ts';
import { categories } from '../../../../shared/tags.ts';
import { makeFolders } from '../../storage/durable.ts';
import { findEntry } from '../../storage/lookup.ts';
import { readHead } from '../files/read-head.ts';
import type { Driver } from '../player.ts';
import { sansaFirmware } from './firmware.ts';
import { rowOf, sansaRows, type SansaRow } from './models.ts';

function modelOf({ id, name, folders, showsArt = false, readsGain }: SansaRow): Model {
  return {
    id,
    name,
    family: 'sansa',
    familyName: 'Sansa Clip, Fuze and Sport',
    connecting: 'Set USB Mode to MSC under Settings, System Settings, and plug it in.',
    capabilities: {
      layout: 'directories',
      lists: 'playlists',
      tagsInFiles: true,
      categories: categories.filter((category) => category in folders),
      countsPlays: false,
      showsArt,
      needsSerial: false,
      readsGain,
    },
  };
}

export const sansaDriver: Driver = {
  models: sansaRows.map(modelOf),

  async recognise(volume, root) {
    const head = (name: string): Promise<Uint8Array> =>
      readHead(volume, findEntry(root, name)?.name);
    const product = productOf(await head('version.sdk'));
    if (product) return modelsCalled(product.replace(/^(sandisk )?(sansa )?/i, ''));
    // A memory card has no such file, and may be in use under either firmware.
    return startsLikeClipPlus(await head('MTABLE.SYS')) ? ['clip-plus', 'rockbox'] : [];
  },

  async setUp(volume, { id }) {
    const root = await volume.list('');
    const { music, podcast, audiobook } = sansaFirmware(rowOf(id), root).folders;
    const wanted = [music, podcast, audiobook].filter((name) => name !== undefined);
    await makeFolders(
      volume,
      wanted.filter((name) => !findEntry(root, name)),
    );
    return { notices: [] };
  },

  open: async (context) => (await import('./player.ts')).openSansa(context),
};

function modelsCalled(product: string): ModelId[] {
  const row = sansaRows.find((row) => row.product.test(product));
  if (row) return [row.id];
  return ['generic', ...sansaRows.filter((row) => row.productIsGuess).map(({ id }) => id)];
}
