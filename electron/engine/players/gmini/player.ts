import { CradleError } from '../../../../shared/errors.ts';
import { playlistsOf, type ArcPlaylist } from '../../../../shared/formats/arclib/tree.ts';
import { directoriesOf, withIds } from '../../../../shared/lists.ts';
import { fold } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { PathMap } from '../../../../shared/path-map.ts';
import { fileHandling } from '../files/file-player.ts';
import { diagnoseFiles } from '../files/findings.ts';
import { isPlayable, readTrackFiles } from '../files/track-files.ts';
import type { OpenContext, Player } from '../player.ts';
import { libraryBuilder } from './builder.ts';
import { libraryFindings } from './diagnose.ts';
import { agrees, pathOf } from './entries.ts';
import { gminiFirmware } from './firmware.ts';
import { libraryFileBytes, openLibraryFile, type LibraryFile } from './library-file.ts';
import { isTopRated, topRatedName } from './menus.ts';
import { tagsIn } from './read-tags.ts';

export async function openGmini(context: OpenContext): Promise<Player> {
  const { volume, model } = context;
  const file = await openLibraryFile(volume);
  const entries = file.library?.files ?? [];
  const paths = entries.map(pathOf);
  const byPath = new PathMap(paths.map((path, id) => ({ path, id })));

  // Only a track that Cradle does not remember needs the library's tags.
  const tags = once(() => (file.library ? tagsIn(file.library) : []));
  const onDisk = await readTrackFiles(context, gminiFirmware, {
    tagsOf: (path) => tags()[byPath.get(path)?.id ?? -1],
  });
  // The library has no file type for anything else.
  const tracks = onDisk.tracks.filter(({ path }) => isPlayable(path, gminiFirmware));
  const trackOf = paths.map((path) => onDisk.find(path));
  const idsOf = ({ files }: ArcPlaylist): string[] => files.flatMap((id) => trackOf[id]?.id ?? []);
  const lists = file.library ? playlistsOf(file.library) : [];
  const generated = lists.find(({ name, atTop }) => atTop && name === topRatedName);
  const playlists = withIds(
    lists
      .filter((list) => list !== generated)
      .map((list) => ({ name: list.name, tracks: idsOf(list) })),
  );
  const library = { tracks, folders: directoriesOf(tracks), playlists };

  const unlisted = tracks.filter(({ path }) => !byPath.get(path));
  const topRated = new Set(generated && idsOf(generated));
  const isBehind = (): boolean =>
    file.lost ||
    unlisted.length > 0 ||
    entries.some((entry, id) => {
      const track = trackOf[id];
      if (!track || (track.path !== paths[id] && fold(track.path) !== fold(paths[id] ?? '')))
        return true;
      return !agrees(entry, track) || isTopRated(track) !== topRated.has(track.id);
    });

  const build = libraryBuilder(
    library,
    new Set(unlisted.map(({ path }) => path)),
    model.id,
    file.library,
  );
  const notices: string[] = [];
  if (file.lost && !file.damage) {
    const playlists = file.library ? ' The playlists come from the one before it.' : '';
    notices.push(`The player’s library is missing and will be rebuilt from the disk.${playlists}`);
  }
  return {
    ...fileHandling(volume, gminiFirmware, onDisk),
    contents: library,
    notices,
    damage: file.damage,
    // Another program's library differs from Cradle's in any case, which is no reason to write.
    unsettled: !file.damage && isBehind() && differs(file, () => build(library).bytes),
    indexFiles: file.lost && !file.damage ? [] : [file.path],
    checkLimits: (wanted) => build(wanted).notices,
    reservedBytes(size, clusterBytes) {
      const added = { ...size, tracks: Math.max(0, size.tracks - tracks.length) };
      return libraryFileBytes(file, added, unlisted.length, clusterBytes);
    },
    commit: async (wanted) => file.write(build(wanted).bytes),
    driverState: () => undefined,
    async diagnose() {
      const files = await diagnoseFiles(context, onDisk);
      return {
        findings: [...libraryFindings(file, onDisk, unlisted), ...files.findings],
        async repair() {
          await file.giveUpDamaged();
          return { ...library, tracks: await files.repair(tracks) };
        },
      };
    },
  };
}

/** False as well when the library is past a limit, since no job could write it. */
function differs(file: LibraryFile, build: () => Uint8Array): boolean {
  try {
    return !file.holds(build());
  } catch (error) {
    if (error instanceof CradleError && error.code === 'limit') return false;
    throw error;
  }
}
