import type { Track } from '../../../../shared/model.ts';
import { openM3uPlayer } from '../m3u/player.ts';
import type { OpenContext, Player } from '../player.ts';
import { rockboxFirmware } from './firmware.ts';
import { readInstallation } from './installation.ts';
import { readListening } from './listening.ts';
import { PlayLogMarks } from './play-log-marks.ts';
import { RockboxRatings } from './ratings.ts';
import { readDatabase } from './read-database.ts';

export async function openRockbox(context: OpenContext): Promise<Player> {
  const installation = await readInstallation(context.volume);
  const database = await readDatabase(context.volume, installation);
  const marks = new PlayLogMarks(context.storedTracks.driverState);
  class RatingsAndMarks extends RockboxRatings {
    override write(tracks: Track[]): Promise<void> {
      marks.note(tracks);
      return super.write(tracks);
    }
    override state(): ReturnType<RockboxRatings['state']> {
      return { ...super.state(), ...marks.state() };
    }
  }
  return openM3uPlayer(context, {
    firmware: rockboxFirmware(installation),
    database: new RatingsAndMarks(context, database, installation.infoPath),
    listen: (tracks, files) => readListening(context, database, marks, tracks, files),
    rules: {
      folder: installation.playlistFolder,
      extension: 'm3u8',
      separator: '/',
      lineEnd: '\n',
      // A play is counted only when the line spells the path just as the database does.
      prefix: database.prefix,
      volume: database.volumeNumber,
      root: installation.root,
      playsAnyLine: true,
      maxEntries: 10_000,
    },
  });
}
