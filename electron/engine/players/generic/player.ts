import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold, folderOf, naturalOrder } from '../../../../shared/names.ts';
import { countOf } from '../../../../shared/units.ts';
import type { Entry } from '../../storage/volume.ts';
import { beyondAscii, playing } from '../files/firmware.ts';
import { namesIn } from '../files/paths.ts';
import { openM3uPlayer } from '../m3u/player.ts';
import type { OpenContext, Player } from '../player.ts';
import type { PlayerDescription } from './description.ts';

export async function openGeneric(
  context: OpenContext,
  { settings, folderDepth, cover }: PlayerDescription,
): Promise<Player> {
  const { musicFolder, playlistFolder, formats, backslashes } = settings;
  const player: Player = await openM3uPlayer(context, {
    firmware: {
      ...playing(formats),
      folders: { music: musicFolder },
      // The code page of its playlists is unknown, and ASCII is the same in all of them.
      foreignCharacters: beyondAscii,
      maxDepth: namesIn(musicFolder).length + (folderDepth ?? 8),
      albumDepth: folderDepth,
      showsArt: cover !== undefined,
      cover: cover && { ...cover, otherNames: /^(cover|folder)\.(jpe?g|bmp)$/i },
      lyrics: isWalkman(await context.volume.list('')) ? { withMark: false } : undefined,
    },
    rules: {
      folder: playlistFolder ?? '',
      extension: 'm3u',
      separator: backslashes ? '\\' : '/',
      lineEnd: '\r\n',
      // An owner who keeps playlists apart from the music has a player that follows `..`.
      playsAnyLine: playlistFolder !== musicFolder,
    },
    checkTracks: (tracks) => orderNotices(player.contents.tracks, tracks),
  });
  return player;
}

/** Sony's later players keep these files in their root, and show lyrics that have times. */
function isWalkman(root: Entry[]): boolean {
  return root.some(({ name }) => /^(default-capability|capability_00)\.xml$/i.test(name));
}

/** A file is entered into its folder's directory wherever there is room, and mostly at the end. */
function orderNotices(before: Track[], after: Track[]): string[] {
  const oldPaths = new Set(before.map(({ path }) => path));
  const albums = groupBy(after, ({ path, album }) => fold(`${folderOf(path)}/${album}`));
  const disordered = [...albums.values()].filter((tracks) => {
    const numbered = tracks.filter(({ trackNumber }) => trackNumber > 0).map(({ path }) => path);
    const isOld = numbered.sort(naturalOrder).map((path) => oldPaths.has(path));
    return isOld.includes(false) && isOld.indexOf(false) < isOld.lastIndexOf(true);
  });
  if (disordered.length === 0) return [];
  return [
    `New tracks belong in front of old ones in ${countOf(disordered.length, 'album')}. If the ` +
      'player plays files in the order they were copied, remove such an album and add it whole.',
  ];
}
