// `.is_audio_player`, the file by which Linux music managers let an owner describe a player.
import { CradleError } from '../../../../shared/errors.ts';
import { decodeNarrow } from '../../../../shared/formats/binary/narrow-text.ts';
import { cutText, legalName } from '../../../../shared/names.ts';
import {
  formatNames,
  type FolderSettings,
  type FormatName,
} from '../../../../shared/player-models.ts';
import type { Firmware } from '../files/firmware.ts';
import { folderFromSetting } from '../files/folder-setting.ts';

export const descriptionName = '.is_audio_player';

export interface PlayerDescription {
  settings: FolderSettings;
  name?: string;
  /** The most folder levels below the music folder. */
  folderDepth?: number;
  cover?: Firmware['cover'];
}

/** For a player without the file. Playlists lie above their tracks, so that no line needs `..`. */
export const defaultSettings: FolderSettings = {
  musicFolder: 'Music',
  playlistFolder: 'Music',
  formats: ['mp3'],
  backslashes: false,
};

/** The first is the one that Cradle writes. */
const mediaTypes: Record<FormatName, string[]> = {
  mp3: ['audio/mpeg'],
  wma: ['audio/x-ms-wma'],
  ogg: ['application/ogg', 'audio/ogg', 'audio/x-vorbis', 'audio/x-vorbis+ogg'],
  flac: ['audio/flac', 'audio/x-flac'],
  aac: ['audio/mp4', 'audio/x-m4a'],
  wav: ['audio/x-wav', 'audio/wav'],
};
const m3uType = 'audio/x-mpegurl';

function linesOf(bytes: Uint8Array): string[] {
  return decodeNarrow(bytes)
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
}

function keyOf(line: string): string {
  return line
    .slice(0, Math.max(0, line.indexOf('=')))
    .trim()
    .toLowerCase();
}

export function decodeDescription(bytes: Uint8Array): PlayerDescription {
  const values = new Map(linesOf(bytes).map((line) => [keyOf(line), line.replace(/^[^=]*=/, '')]));
  const unquoted = (text: string): string => text.trim().replace(/^"(.*)"$/, '$1');
  const text = (key: string): string => unquoted(values.get(key) ?? '');
  const list = (key: string): string[] => text(key).split(/[,;]/).map(unquoted).filter(Boolean);
  const types = (key: string): string[] => list(key).map((type) => type.toLowerCase());
  const number = (key: string): number | undefined =>
    /^\d{1,4}$/.test(text(key)) ? Number(text(key)) : undefined;

  const musicFolder = checkedFolder(list('audio_folders')[0] ?? '', descriptionName);
  const playlistPath = text('playlist_path');
  const playlistTypes = [...types('playlist_formats'), ...types('playlist_format')];
  const readsM3u = playlistTypes.length > 0 ? playlistTypes.some(isM3uType) : playlistPath !== '';
  const playlistFolder = playlistPath
    ? checkedFolder(playlistPath.replace(/%File[^\\/]*$/i, ''), descriptionName)
    : musicFolder;
  const played = types('output_formats');
  const showsJpeg =
    [...values.keys()].some((key) => key.startsWith('cover_art_')) &&
    /^(jpe?g)?$/i.test(text('cover_art_file_type'));
  const coverName = text('cover_art_file_name');
  return {
    settings: {
      musicFolder,
      playlistFolder: readsM3u ? playlistFolder : null,
      // Whatever is converted becomes MP3, so a player has to be taken to play that.
      formats: formatNames.filter(
        (name) => name === 'mp3' || mediaTypes[name].some((type) => played.includes(type)),
      ),
      backslashes: /^(dos|\\+)$/i.test(text('folder_separator')),
    },
    name: cutText(text('name').replace(/\p{Cc}/gu, ' '), 60) || undefined,
    folderDepth: number('folder_depth'),
    cover: showsJpeg
      ? {
          fileName: /\.jpe?g$/i.test(coverName) ? legalName(coverName, 60) : 'cover.jpg',
          pixels: Math.min(number('cover_art_size') || 200, 600),
        }
      : undefined,
  };
}

function isM3uType(type: string): boolean {
  return /^audio\/(x-)?mpegurl$/.test(type);
}

/** The file `old` with the lines for `changes` replaced. All its other lines stay. */
export function withSettings(old: Uint8Array, changes: Partial<FolderSettings>): Uint8Array {
  const { musicFolder, playlistFolder, formats, backslashes } = changes;
  const values = new Map<string, string | undefined>();
  if (musicFolder !== undefined) values.set('audio_folders', folderValue(musicFolder));
  if (formats) values.set('output_formats', formats.map((name) => mediaTypes[name][0]).join());
  if (backslashes !== undefined) values.set('folder_separator', backslashes ? 'DOS' : undefined);
  if (playlistFolder !== undefined) {
    values.set('playlist_format', undefined);
    values.set('playlist_formats', playlistFolder === null ? undefined : m3uType);
    values.set('playlist_path', playlistFolder === null ? undefined : folderValue(playlistFolder));
  }
  const kept = linesOf(old).filter((line) => line && !values.has(keyOf(line)));
  const added = [...values].flatMap(([key, value]) => (value ? `${key}=${value}` : []));
  return Buffer.from([...kept, ...added, ''].join('\n'));
}

function folderValue(folder: string): string {
  if (/[,;]/.test(folder)) {
    const message = 'A player’s description cannot name a folder with a comma or semicolon.';
    throw new CradleError('invalid', message, { path: folder });
  }
  return `${checkedFolder(folder)}/`;
}

function checkedFolder(setting: string, path?: string): string {
  const folder = folderFromSetting(setting);
  if (folder !== undefined) return folder;
  const message = `“${cutText(setting, 200)}” is not an ordinary folder on the player.`;
  const remedy = 'Name one from the player’s root, such as Music/.';
  throw new CradleError('unsafe-path', message, { path, remedy });
}
