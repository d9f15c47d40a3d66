import { existsSync } from 'node:fs';
import { describeFault } from '../../../shared/errors.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { PlayerView, Track, TrackList } from '../../../shared/model.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { countOf, formatBytes, formatDuration } from '../../../shared/units.ts';
import { driverOf, identify } from '../../engine/players/drivers.ts';
import { viewPlayer } from '../../engine/players/open.ts';
import { refuseOtherFamily, setUpPlayer } from '../../engine/players/set-up.ts';
import { volumeSerial } from '../../volumes/serial.ts';
import type { JobOptions } from '../job.ts';
import { printJson } from '../json.ts';
import { withProgress } from '../progress.ts';
import { columns, fail, print, say } from '../terminal.ts';

export async function init(
  path: string,
  { model, serial, json, dryRun }: JobOptions & { model: ModelId; serial?: number },
): Promise<void> {
  if (dryRun && existsSync(path)) refuseOtherFamily(await identify(path), model, path);
  const notices = dryRun ? [] : await setUp(path, model, serial);
  const { name } = driverOf(model).model;
  if (json) printJson({ dryRun: Boolean(dryRun), path, model, notices });
  else print([`${dryRun ? 'Dry run. Would set up' : 'Set up'} ${path}: ${name}.`]);
}

export async function setUp(path: string, model: ModelId, serial?: number): Promise<string[]> {
  const guesses = serial === undefined && driverOf(model).model.capabilities.needsSerial;
  const serials = {
    serial,
    volumeSerial: guesses && existsSync(path) ? await volumeSerial(path) : undefined,
  };
  const notices = await setUpPlayer(path, model, serials);
  for (const notice of notices) say(notice);
  return notices;
}

export async function list(path: string, { json }: JobOptions): Promise<void> {
  const view = await withProgress((task) => viewPlayer(path, task));
  const { model, library, damage, notices, totalBytes, freeBytes } = view;
  for (const notice of notices) say(notice);
  if (damage?.code === 'blank') say(describeFault(damage));
  else if (damage) fail(damage);
  if (!json) return print(linesOf(view));
  printJson({
    path: view.path,
    model: model.id,
    totalBytes,
    freeBytes,
    tracks: library.tracks.map(({ origin, ...track }) => ({ ...track, source: origin?.source })),
    folders: library.folders,
    playlists: listsOf(library, model.capabilities),
    notices,
    damage,
  });
}

function linesOf({ model, library, freeBytes }: PlayerView): string[] {
  const tracks = new Map(library.tracks.map((track) => [track.id, track]));
  const section = (heading: string, list: TrackList): string[] => [
    '',
    heading,
    ...columns(list.tracks.flatMap((id) => tracks.get(id) ?? []).map(cellsOf)),
  ];
  return [
    `${model.name}: ${countOf(tracks.size, 'track')}, ${formatBytes(freeBytes)} free`,
    ...library.folders.flatMap((folder) => section(folder.name, folder)),
    ...library.playlists.flatMap((playlist) => section(`Playlist: ${playlist.name}`, playlist)),
  ];
}

function cellsOf({ id, title, artist, durationMs, rating, ratingPending }: Track): string[] {
  const stars = '*'.repeat(rating) + (ratingPending ? ' (waiting)' : '');
  return [
    `  ${id.padStart(3)}`,
    title,
    artist,
    durationMs ? formatDuration(durationMs) : '',
    stars,
  ];
}
