import { existsSync } from 'node:fs';
import { CradleError, describeFault, toFault } from '../../../shared/errors.ts';
import { albumOrder, groupBy, listsOf } from '../../../shared/lists.ts';
import type { PlayerContents, PlayerView, Track, TrackList } from '../../../shared/model.ts';
import { extensionOf, naturalOrder, within } from '../../../shared/names.ts';
import { pathOnVolume, volumeOf } from '../../../shared/pair.ts';
import type { FolderSettings, FormatName, ModelId } from '../../../shared/player-models.ts';
import { pickTags } from '../../../shared/tags.ts';
import { countOf, formatBytes, formatDuration } from '../../../shared/units.ts';
import { audioExtensions } from '../../engine/audio/extensions.ts';
import { driverOf, identify } from '../../engine/players/drivers.ts';
import { viewPlayer } from '../../engine/players/open.ts';
import type { SetUpOptions } from '../../engine/players/player.ts';
import { checkSetUp, setUpPlayer } from '../../engine/players/set-up.ts';
import { openVolume } from '../../engine/storage/disk.ts';
import type { Volume } from '../../engine/storage/volume.ts';
import { volumeSerial } from '../../volumes/serial.ts';
import type { JobOptions } from '../job.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { columns, fail, print, say } from '../terminal.ts';

interface InitOptions extends JobOptions {
  model: ModelId;
  serial?: number;
  musicFolder?: string;
  playlistFolder?: string;
  /** False after `--no-playlists`. */
  playlists?: boolean;
  formats?: FormatName[];
  backslashes?: boolean;
}

export async function init(path: string, options: InitOptions): Promise<void> {
  const { model, serial, json, dryRun } = options;
  const folderSettings = folderSettingsIn(options);
  if (dryRun && existsSync(path)) await checkSetUp(await openVolume(path), model);
  const before = existsSync(path) ? await identify(path) : undefined;
  const notices = dryRun ? [] : await setUp(path, model, { serial, folderSettings });
  const changesFirmware = before && driverOf(before).driver !== driverOf(model).driver;
  if (!dryRun && before && (changesFirmware || folderSettings))
    notices.push(...(await settle(path)));
  const { name } = driverOf(model).model;
  if (json) printJson({ dryRun: Boolean(dryRun), path, model, notices });
  else print([`${dryRun ? 'Dry run. Would set up' : 'Set up'} ${path}: ${name}.`]);
}

export async function setUp(
  path: string,
  model: ModelId,
  options: SetUpOptions = {},
): Promise<string[]> {
  const guesses = options.serial === undefined && driverOf(model).model.capabilities.needsSerial;
  const notices = await setUpPlayer(path, model, {
    ...options,
    volumeSerial: guesses && existsSync(path) ? await volumeSerial(path) : undefined,
  });
  for (const notice of notices) say(notice);
  return notices;
}

/** Writes the stars and playlists for the firmware or settings that now hold. */
async function settle(path: string): Promise<string[]> {
  const { perform } = await import('../../engine/job.ts');
  const { notices, fault } = await withProgress((task) => perform(path, { kind: 'settle' }, task));
  for (const notice of notices) say(notice);
  if (fault) fail(fault);
  return notices;
}

/** Undefined when none is given. */
function folderSettingsIn(options: InitOptions): Partial<FolderSettings> | undefined {
  const { musicFolder, playlists, formats, backslashes } = options;
  const playlistFolder = playlists === false ? null : options.playlistFolder;
  const settings = { musicFolder, playlistFolder, formats, backslashes };
  return Object.values(settings).some((value) => value !== undefined) ? settings : undefined;
}

export async function list(path: string, { json }: JobOptions): Promise<void> {
  const view = await withProgress((task) => viewPlayer(path, task)).catch(
    async (error: unknown) => {
      const { code, message } = toFault(error);
      if (code !== 'not-a-player' || !(await holdsMusic(await openVolume(path)))) throw error;
      const remedy = 'To list a folder of music, use “cradle library list”.';
      throw new CradleError(code, message, { path, remedy });
    },
  );
  const { model, contents, damage, notices, totalBytes, freeBytes } = view;
  for (const notice of notices) say(notice);
  if (damage?.code === 'blank') say(describeFault(damage));
  else if (damage) fail(damage);
  if (!json) return print(linesOf(view));
  printJson({
    path: view.path,
    model: model.id,
    modelName: model.name,
    totalBytes,
    freeBytes,
    volumes: view.volumes,
    tracks: contents.tracks.map(publicTrack),
    folders: contents.folders,
    playlists: listsOf(contents, model.capabilities),
    notices,
    damage,
  });
}

/** The fields that docs/cli.md promises, and none that Cradle keeps for itself. */
function publicTrack(track: Track): object {
  const path = pathOnVolume(track.path);
  const { id, bytes, durationMs, category, ratingPending, playCount, heard } = track;
  const { volume, isAway, fileMissing, origin } = track;
  return {
    ...{ id, path, ...pickTags(track), bytes, durationMs, category, ratingPending, playCount },
    ...{ heard, volume, isAway, fileMissing, source: origin?.source },
  };
}

/** Enough to reach a track in any music folder, without searching a whole disk. */
const maxSearchedFolders = 200;

async function holdsMusic(volume: Volume): Promise<boolean> {
  const waiting = [''];
  for (let searched = 0; searched < maxSearchedFolders && waiting.length > 0; searched++) {
    const folder = waiting.pop() ?? '';
    for (const { name, kind } of await volume.list(folder).catch(() => [])) {
      if (name.startsWith('.')) continue;
      if (kind === 'folder') waiting.push(within(folder, name));
      else if (audioExtensions.has(extensionOf(name))) return true;
    }
  }
  return false;
}

/** Tracks that stand in no folder, as on an iPod, are shown by their albums. */
function albumsOf({ tracks, folders }: PlayerContents): Omit<TrackList, 'id'>[] {
  const filed = new Set(folders.flatMap((folder) => folder.tracks));
  const nameOf = ({ albumArtist, artist, album }: Track): string =>
    `${albumArtist || artist || 'Unknown Artist'} - ${album || 'Unknown Album'}`;
  return [
    ...groupBy(
      tracks.filter(({ id }) => !filed.has(id)),
      nameOf,
    ),
  ]
    .sort(([a], [b]) => naturalOrder(a, b))
    .map(([name, members]) => ({ name, tracks: members.sort(albumOrder).map(({ id }) => id) }));
}

function headingOf(folder: string): string {
  return volumeOf(folder) === 'card' ? `${pathOnVolume(folder) || '/'} (card)` : folder;
}

function linesOf({ model, contents, freeBytes }: PlayerView): string[] {
  const tracks = new Map(contents.tracks.map((track) => [track.id, track]));
  const section = (heading: string, list: Omit<TrackList, 'id'>): string[] => [
    '',
    heading,
    ...columns(list.tracks.flatMap((id) => tracks.get(id) ?? []).map(cellsOf)),
  ];
  return [
    `${model.name}: ${countOf(tracks.size, 'track')}, ${formatBytes(freeBytes)} free`,
    ...[...contents.folders, ...albumsOf(contents)].flatMap((folder) =>
      section(headingOf(folder.name), folder),
    ),
    ...contents.playlists.flatMap((playlist) =>
      section(`${playlist.isSmart ? 'Smart playlist' : 'Playlist'}: ${playlist.name}`, playlist),
    ),
  ];
}

function cellsOf(track: Track): string[] {
  const { id, title, artist, durationMs, rating, ratingPending, playCount } = track;
  const stars = '*'.repeat(rating) + (ratingPending ? ' (waiting)' : '');
  return [
    `  ${id.padStart(3)}`,
    title,
    artist,
    durationMs ? formatDuration(durationMs) : '',
    stars,
    ...(playCount ? [countOf(playCount, 'play')] : []),
  ];
}
