import { findEntry } from '../../storage/lookup.ts';
import { openM3uPlayer } from '../m3u/player.ts';
import type { OpenContext, Player } from '../player.ts';
import { openClipDatabase } from './database.ts';
import { capacityNotices, sansaFirmware } from './firmware.ts';
import { rowOf } from './models.ts';

export async function openSansa(context: OpenContext): Promise<Player> {
  const row = rowOf(context.model.id);
  const root = await context.volume.list('');
  const firmware = sansaFirmware(row, root);
  return openM3uPlayer(context, {
    firmware,
    database: row.hasKnownTables ? await openClipDatabase(context) : undefined,
    rules: {
      folder: firmware.folders.music,
      extension: 'm3u',
      separator: '\\',
      lineEnd: '\r\n',
      // Rockbox, whose playlists may be here too, counts the player's own memory as volume 0.
      volume: findEntry(root, 'version.sdk') ? 0 : undefined,
      ...row.playlists,
    },
    checkTracks: (tracks) => capacityNotices(row, tracks),
  });
}
