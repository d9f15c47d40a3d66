import { CradleError, describeFault } from '../../../../shared/errors.ts';
import { maxPlaylistBytes } from '../../../../shared/formats/playlist/decode.ts';
import { directoriesOf } from '../../../../shared/lists.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import { setAside } from '../../storage/durable.ts';
import { readWhole } from '../../storage/lookup.ts';
import { categoryByFolder } from '../files/categories.ts';
import { Covers } from '../files/covers.ts';
import { fileHandling } from '../files/file-player.ts';
import { diagnoseFiles } from '../files/findings.ts';
import type { Firmware } from '../files/firmware.ts';
import { readTrackFiles, unplayableNotices } from '../files/track-files.ts';
import type { OpenContext, Player } from '../player.ts';
import { noDatabase, type FirmwareDatabase } from './database.ts';
import { playlistFindings, unreadableFinding } from './findings.ts';
import { playlistBytes } from './limits.ts';
import { Playlists } from './playlists.ts';
import { readPlaylists, type FoundPlaylists } from './read-playlists.ts';
import type { PlaylistRules } from './rules.ts';

interface M3uPlayerParts {
  firmware: Firmware;
  rules: PlaylistRules;
  database?: FirmwareDatabase;
  /** Warnings about the tracks that a job would leave on the player. */
  checkTracks?(tracks: Track[]): string[];
}

/** A player that finds ordinary files and `.m3u` playlists on its volume by itself. */
export async function openM3uPlayer(context: OpenContext, parts: M3uPlayerParts): Promise<Player> {
  const { volume, storedTracks, model } = context;
  const { firmware, rules, database = noDatabase } = parts;
  const holdsLists = model.capabilities.lists !== 'none';
  const onDisk = await readTrackFiles(context, firmware, database);
  const tracks = onDisk.tracks.map(({ ratingPending, playCount, ...track }) =>
    database.applyTo({ ...track, category: categoryByFolder(track.path, firmware) }),
  );
  const found: FoundPlaylists = holdsLists
    ? await readPlaylists(volume, onDisk, firmware, rules)
    : { playlists: [], unreadable: [] };
  const { listing } = onDisk;
  const playlists = new Playlists(
    { volume, listing, firmware, rules },
    found,
    storedTracks.driverState,
  );
  const covers = new Covers(volume, firmware.cover, onDisk, storedTracks.driverState);
  const library = { tracks, folders: directoriesOf(tracks), playlists: playlists.lists };

  async function mendPlaylists(): Promise<void> {
    for (const playlist of found.playlists) {
      if (playlistFindings(playlist, rules).length === 0) continue;
      const { path } = playlist;
      if (await volume.sizeOf(path))
        await setAside(volume, path, await readWhole(volume, path, maxPlaylistBytes));
      playlists.mend(playlist);
    }
  }

  return {
    ...fileHandling(volume, firmware, onDisk),
    contents: library,
    notices: [
      ...database.notices(tracks),
      ...unplayableNotices(tracks, firmware),
      ...found.unreadable.map(describeFault),
    ],
    unsettled: database.unsettled(tracks) || playlists.unsettled(library),
    indexFiles: [...database.files, ...found.playlists.map(({ path }) => path)],
    checkLimits(wanted) {
      if (!holdsLists) refusePlaylists(wanted);
      return [...(parts.checkTracks?.(wanted.tracks) ?? []), ...playlists.check(wanted)];
    },
    reservedBytes: (size, clusterBytes) =>
      playlistBytes(size, clusterBytes) +
      covers.reservedBytes(size, clusterBytes) +
      2 * Math.ceil(database.backupBytes / clusterBytes) * clusterBytes,
    offerCover: (track, load) => covers.offer(track, load),
    async commit(wanted) {
      await playlists.commit(wanted);
      await database.write(wanted.tracks);
      await covers.commit(wanted.tracks);
    },
    // What the player's other firmware left in the state is needed when its owner switches back.
    driverState: () =>
      Object.assign(
        {},
        storedTracks.driverState,
        database.state(),
        playlists.state(),
        covers.state(),
      ),
    async diagnose() {
      const files = await diagnoseFiles(context, onDisk);
      return {
        findings: [
          ...database.findings,
          ...files.findings,
          ...found.unreadable.map(unreadableFinding),
          ...found.playlists.flatMap((playlist) => playlistFindings(playlist, rules)),
        ],
        async repair() {
          await mendPlaylists();
          return { ...library, tracks: await files.repair(tracks) };
        },
      };
    },
  };
}

function refusePlaylists({ playlists: [first] }: PlayerContents): void {
  if (!first) return;
  throw new CradleError('unsupported', 'This player reads no playlists.', {
    path: first.name,
    remedy: 'If it does, set it up again with a playlist folder.',
  });
}
