import { describeFault } from '../../../../shared/errors.ts';
import { maxPlaylistBytes } from '../../../../shared/formats/playlist/decode.ts';
import { directoriesOf } from '../../../../shared/lists.ts';
import { categories } from '../../../../shared/tags.ts';
import type { Category, Tags } from '../../../../shared/tags.ts';
import { fold } from '../../../../shared/names.ts';
import { setAside } from '../../storage/durable.ts';
import { readWhole } from '../../storage/lookup.ts';
import { fileHandling } from '../files/file-player.ts';
import { diagnoseFiles } from '../files/findings.ts';
import { loadShelf } from '../files/shelf.ts';
import type { OpenContext, Player } from '../player.ts';
import { playlistFindings, tableFinding, unreadableFinding } from './diagnose.ts';
import { capacityNotices, categoryOf, clipFirmware } from './firmware.ts';
import { playlistBytes, Playlists } from './playlists.ts';
import { Ratings } from './ratings.ts';
import { readPlaylists } from './read-playlists.ts';
import { parseState } from './state.ts';
import type { ClipState } from './state.ts';
import { readTables } from './tables.ts';
import type { Tables } from './tables.ts';

export async function openClip(context: OpenContext): Promise<Player> {
  const { volume, memory } = context;
  const state = parseState(memory.driverState);
  const tables = await readTables(volume);
  const shelf = await loadShelf(context, clipFirmware, (path) => tagsIn(tables, path));
  const ratings = new Ratings(volume, memory, tables, state);
  const tracks = shelf.tracks.map((track) => {
    const category = menuOf(tables, track.path);
    return ratings.applyTo(category === track.category ? track : { ...track, category });
  });
  const found = await readPlaylists(volume, shelf, state.playlistOrder);
  const playlists = new Playlists(volume, shelf.contents, found);
  const library = { tracks, folders: directoriesOf(tracks), playlists: playlists.lists };

  return {
    ...fileHandling(volume, clipFirmware, shelf),
    library,
    notices: [...tableNotices(tables), ...found.unreadable.map(describeFault)],
    unsettled: ratings.unsettled(tracks) || playlists.unsettled(library),
    indexFiles: tables.files,
    checkLimits: (wanted) => [...capacityNotices(wanted.tracks), ...playlists.check(wanted)],
    reservedBytes: (size, clusterBytes) =>
      playlistBytes(size, clusterBytes) + 2 * ((tables.resInfo?.bytes.length ?? 0) + clusterBytes),
    async commit(wanted) {
      await playlists.commit(wanted);
      await ratings.write(wanted.tracks);
    },
    driverState: (): ClipState => ({ ...ratings.state(), playlistOrder: playlists.order }),
    async diagnose() {
      const files = await diagnoseFiles(context, shelf);
      const faulty = found.playlists.filter((playlist) => playlistFindings(playlist).length > 0);
      return {
        findings: [
          ...tables.faults.map(tableFinding),
          ...files.findings,
          ...found.unreadable.map(unreadableFinding),
          ...faulty.flatMap(playlistFindings),
        ],
        async repair() {
          for (const playlist of faulty) {
            const { path } = playlist;
            if (await volume.sizeOf(path))
              await setAside(volume, path, await readWhole(volume, path, maxPlaylistBytes));
            playlists.mend(playlist);
          }
          return { ...library, tracks: await files.repair(tracks) };
        },
      };
    },
  };
}

function tagsIn(tables: Tables, path: string): Partial<Tags> | undefined {
  const entry = tables.entries.get(fold(path));
  if (!entry || entry.shortened) return undefined;
  const { title, artist, album, genre, year, discNumber, trackNumber } = entry;
  return { title, artist, album, genre, year, discNumber, trackNumber };
}

/** Where the firmware has filed the track, or else where it will. */
function menuOf(tables: Tables, path: string): Category {
  const kind = tables.entries.get(fold(path))?.kind;
  return categories.find((category) => category === kind) ?? categoryOf(path);
}

function tableNotices({ faults, counted, slots }: Tables): string[] {
  const notices = faults.map(
    (fault) =>
      `${describeFault(fault)} Cradle goes by the files, and new ratings wait until the player has written it anew.`,
  );
  if (counted && slots.size > 0) {
    notices.push('Ratings were matched to tracks by counting, so some may be on the wrong track.');
  }
  return notices;
}
