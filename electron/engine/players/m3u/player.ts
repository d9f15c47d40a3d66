import { CradleError, describeFault } from '../../../../shared/errors.ts';
import { maxPlaylistBytes } from '../../../../shared/formats/playlist/decode.ts';
import { directoriesOf } from '../../../../shared/lists.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import { pathOnVolume, volumeOf } from '../../../../shared/pair.ts';
import type { Play } from '../../../../shared/plays.ts';
import { setAside } from '../../storage/durable.ts';
import { readWhole } from '../../storage/lookup.ts';
import { categoryByFolder } from '../files/categories.ts';
import { Companions } from '../files/companions.ts';
import { fileHandling } from '../files/file-player.ts';
import { diagnoseCopies, diagnoseFiles } from '../files/findings.ts';
import type { Firmware } from '../files/firmware.ts';
import { readTrackFiles, unplayableNotices } from '../files/track-files.ts';
import { pairedFileHandling } from '../pair/files.ts';
import type { OpenContext, Player } from '../player.ts';
import { CardLists, leftOutNotices } from './card-lists.ts';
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
  /** Adds what the firmware has on record of listening. `files` are all that the player holds. */
  listen?(
    tracks: Track[],
    files: string[],
  ): Promise<{ tracks: Track[]; history: Play[]; notices: string[] }>;
  /** Warnings about the tracks that a job would leave on the player. */
  checkTracks?(tracks: Track[]): string[];
}

/** A player that finds ordinary files and `.m3u` playlists on its volume by itself. */
export async function openM3uPlayer(context: OpenContext, parts: M3uPlayerParts): Promise<Player> {
  const { volume, storedTracks, model } = context;
  const { firmware, database = noDatabase } = parts;
  const { volumePrefixes } = database;
  const rules = volume.parts ? { ...parts.rules, isPaired: true, volumePrefixes } : parts.rules;
  const card = volume.parts && new CardLists(volume, firmware, storedTracks.driverState);
  const holdsLists = model.capabilities.lists !== 'none';
  const onDisk = await readTrackFiles(context, firmware, database);
  const rated = onDisk.tracks.map((stored) => {
    const category = categoryByFolder(pathOnVolume(stored.path), firmware);
    // The database says anew what waits and what has been played. Most tracks need no copy.
    const isCurrent =
      stored.category === category &&
      !card &&
      !stored.ratingPending &&
      stored.playCount === undefined;
    if (isCurrent) return database.applyTo(stored);
    const { ratingPending, playCount, ...track } = stored;
    return database.applyTo({ ...track, category, ...(card && { volume: volumeOf(track.path) }) });
  });
  const listened = await parts.listen?.(rated, onDisk.listing.files);
  const tracks = listened?.tracks ?? rated;
  const found: FoundPlaylists = holdsLists
    ? await readPlaylists(volume, onDisk, firmware, rules, card)
    : { playlists: [], unreadable: [] };
  const { listing } = onDisk;
  const playlists = new Playlists(
    { volume, listing, firmware, rules, card },
    found,
    storedTracks.driverState,
  );
  const companions = new Companions(volume, firmware, onDisk, storedTracks.driverState);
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
    ...(card && pairedFileHandling(volume, firmware, onDisk)),
    keepsListsApart: card && !volumePrefixes,
    contents: library,
    history: listened?.history,
    get extras() {
      return companions.held;
    },
    notices: [
      ...(listened?.notices ?? []),
      ...database.notices(tracks),
      ...unplayableNotices(tracks, firmware),
      ...found.unreadable.map(describeFault),
      ...leftOutNotices(found.playlists, tracks),
    ],
    unsettled: database.unsettled(tracks) || playlists.unsettled(library),
    indexFiles: [...database.files, ...found.playlists.map(({ path }) => path)],
    checkLimits(wanted) {
      if (!holdsLists) refusePlaylists(wanted);
      return [...(parts.checkTracks?.(wanted.tracks) ?? []), ...playlists.check(wanted)];
    },
    reservedBytes: (size, clusterBytes) =>
      playlistBytes(size, clusterBytes) +
      companions.reservedBytes(size, clusterBytes) +
      2 * Math.ceil(database.backupBytes / clusterBytes) * clusterBytes,
    offerCover: (track, load, madeFrom) => companions.offerCover(track, load, madeFrom),
    offerLyrics: (track, load, madeFrom) => companions.offerLyrics(track, load, madeFrom),
    companionsOf: (track) => companions.of(track),
    async commit(wanted) {
      await playlists.commit(wanted);
      await database.write(wanted.tracks);
      await companions.commit(wanted.tracks);
    },
    // What the player's other firmware left in the state is needed when its owner switches back.
    driverState: () =>
      Object.assign(
        {},
        storedTracks.driverState,
        database.state(),
        playlists.state(),
        companions.state(),
      ),
    async diagnose() {
      const files = await diagnoseFiles(context, onDisk);
      const copies = await diagnoseCopies(
        volume,
        firmware,
        tracks.filter(({ isAway }) => !isAway),
      );
      const covers = await companions.diagnose();
      return {
        rewrites: copies.rewrites,
        findings: [
          ...database.findings,
          ...files.findings,
          ...copies.findings,
          ...covers.findings,
          ...found.unreadable.map(unreadableFinding),
          ...found.playlists.flatMap((playlist) => playlistFindings(playlist, rules)),
        ],
        async repair() {
          await mendPlaylists();
          await covers.repair();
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
