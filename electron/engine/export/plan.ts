import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { encodeM3u } from '../../../shared/formats/playlist/encode.ts';
import { requireList } from '../../../shared/list-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { fold, legalName } from '../../../shared/names.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import type { OpenPlayer } from '../players/open.ts';
import { isInside } from '../storage/containment.ts';
import { checksumOf } from '../storage/checksum.ts';
import { openFile, streamOf } from '../storage/byte-source.ts';
import type { Chunks } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Export, Steps } from '../types/job.ts';
import { findTracks } from '../players/find-tracks.ts';

interface Target extends Export {
  /** An earlier export left this very file there. */
  isThere: boolean;
}

export async function planExport(
  opened: OpenPlayer,
  { folder, tracks: ids }: RequestOf<'export'>,
  task: Task,
): Promise<Partial<Steps>> {
  const { contents } = opened.player;
  const { tracks, skipped } = ids ? findTracks(contents, ids) : { ...contents, skipped: [] };
  // What a damaged index hides must not pass for exported.
  if (opened.damage && !ids) skipped.push(opened.damage);
  return { ...stepsOf(await targetsOf(opened, tracks, folder, task), folder), skipped };
}

export async function planListExport(
  opened: OpenPlayer,
  { folder, list: name, fileName }: RequestOf<'export-list'>,
  task: Task,
): Promise<Partial<Steps>> {
  const { contents } = opened.player;
  const list = requireList(listsOf(contents, opened.model.capabilities), name);
  const targets = await targetsOf(opened, findTracks(contents, list.tracks).tracks, folder, task);
  const entries = new Map(
    targets.map(({ track: { id, title, durationMs }, path }) => [
      id,
      { location: path, title, durationMs },
    ]),
  );
  const text = encodeM3u(
    list.tracks.flatMap((id) => entries.get(id) ?? []),
    { lineEnd: '\n' },
  );
  const wanted = fileName ?? `${legalName(list.name)}.m3u8`;
  const { path, isThere } = await freePath(folder, wanted, () => [Buffer.from(text)], new Map());
  return { ...stepsOf(targets, folder), playlistFile: isThere ? undefined : { name: path, text } };
}

function stepsOf(targets: Target[], folder: string): Partial<Steps> {
  return {
    exports: targets.filter(({ isThere }) => !isThere),
    present: targets.filter(({ isThere }) => isThere).map(({ path }) => join(folder, path)),
  };
}

async function targetsOf(
  { player, volume }: OpenPlayer,
  tracks: Track[],
  folder: string,
  task: Task,
): Promise<Target[]> {
  if (isInside(folder, volume.root)) {
    const remedy = 'Choose a folder on the computer.';
    throw new CradleError('invalid', 'This folder is on the player itself.', {
      path: folder,
      remedy,
    });
  }
  const report = progressReporter(task);
  const taken = new Map<string, number>();
  const targets: Target[] = [];
  for (const track of tracks) {
    task.signal?.throwIfAborted();
    report({ phase: 'reading', item: track.title, done: targets.length, total: tracks.length });
    const chunks = (): Chunks => player.exportOf(track).chunks;
    targets.push({
      track,
      ...(await freePath(folder, player.exportOf(track).path, chunks, taken)),
    });
  }
  return targets;
}

/** `wanted` or a numbered variant: one that is free, or that holds the same bytes already. */
async function freePath(
  folder: string,
  wanted: string,
  chunks: () => Chunks,
  lastNumbers: Map<string, number>,
): Promise<Omit<Target, 'track'>> {
  let checksum: number | undefined;
  for (let number = (lastNumbers.get(fold(wanted)) ?? 0) + 1; ; number++) {
    const path = number === 1 ? wanted : wanted.replace(/(\.[^./]*)?$/, ` (${number})$1`);
    if (number > 1 && lastNumbers.has(fold(path))) continue;
    const file = join(folder, path);
    const stats = lstatSync(file, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) continue;
    if (stats) {
      checksum ??= await checksumOf(chunks()).catch(() => -1);
      if (checksum !== (await checksumOf(streamOf(() => openFile(file))))) continue;
    }
    lastNumbers.set(fold(path), 1).set(fold(wanted), number);
    return { path, isThere: Boolean(stats) };
  }
}
