// Cue sheets for files that are given one by one, where no walk has listed their folders.

import { readdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { toError, toFault } from '../../../../shared/errors.ts';
import { extensionOf, naturalOrder } from '../../../../shared/names.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { audioExtensions } from '../../audio/extensions.ts';
import type { FileLocation } from '../../audio/location.ts';
import { listOnDisk, onDiskAsync } from '../../storage/disk-names.ts';
import type { Task } from '../../task.ts';
import { indexOf, isImageName, placeOf } from './cue-files.ts';
import { isCueSheetName, noTracksIn, readCueSheets, type CueSheets } from './cue-sheets.ts';

/** The marks of audio files, by their absolute paths. Sheets about other files are no concern. */
export async function marksBeside(paths: string[], task: Task = {}): Promise<CueSheets<string>> {
  const folders = new Set(paths.map((path) => dirname(path)));
  const files = (await Promise.all([...folders].map(filesIn))).flat();
  const wanted = new Set(paths);
  const audio = files.filter((file) => wanted.has(file.path) || isAudio(file));
  const sheets = files.filter(({ path }) => isCueSheetName(path));
  const { marks, skipped, doubts } = await readCueSheets(sheets, audio, task);
  const wantedIndex = indexOf(paths.map((path) => ({ path })));
  return {
    marks: new Map(
      [...marks].filter(([{ path }]) => wanted.has(path)).map(([{ path }, own]) => [path, own]),
    ),
    skipped: skipped.filter(
      ({ path = '' }) => wantedIndex.namesakesOf(placeOf({ path })).length > 0,
    ),
    doubts,
  };
}

/** An audio file, and what a sheet says of each track in it. */
export interface FileOfSheet {
  path: string;
  tracks: Partial<Tags>[];
}

/** The audio files beside a cue sheet that it stands for, in its order. Throws if there is none. */
export async function filesOfCueSheet(path: string): Promise<FileOfSheet[]> {
  const location = { path: resolve(path) };
  const audio = (await filesIn(dirname(location.path))).filter(isAudio);
  const { marks, skipped, doubts } = await readCueSheets([location], audio);
  const files = [...marks].map(([file, [own]]) => ({
    path: file.path,
    tracks: own?.starts.map(({ tags }) => tags) ?? [],
  }));
  if (files.length > 0) return files;
  throw toError(skipped[0] ?? doubts[0] ?? toFault(noTracksIn(path)));
}

function isAudio({ path }: FileLocation): boolean {
  return audioExtensions.has(extensionOf(path)) || isImageName(path);
}

/** A folder that cannot be listed shows no sheet. Names with `._` are macOS's notes on other files. */
async function filesIn(folder: string): Promise<FileLocation[]> {
  const listed = await onDiskAsync(folder, (path) => readdir(path, { withFileTypes: true })).catch(
    () => [],
  );
  return listOnDisk(folder, listed)
    .map(({ name }) => name)
    .filter((name) => !name.startsWith('._'))
    .sort(naturalOrder)
    .map((name) => ({ path: join(folder, name) }));
}
