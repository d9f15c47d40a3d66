// What an export writes: the tracks that its folder lacks, and what belongs with them.

import { lstatSync } from 'node:fs';
import { extname, join, relative, sep } from 'node:path';
import { isWrittenByCradle } from '../../../shared/claims.ts';
import { CradleError, type Fault } from '../../../shared/errors.ts';
import { encodeM3u } from '../../../shared/formats/playlist/encode.ts';
import { emptyPlan, type Plan } from '../../../shared/jobs.ts';
import { requireList } from '../../../shared/list-edits.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import { baseName, fold, folderOf, legalName, stemOf, within } from '../../../shared/names.ts';
import type { RequestOf } from '../../../shared/requests.ts';
import { countOf } from '../../../shared/units.ts';
import { changeOf } from '../players/changes.ts';
import { findFiles } from '../players/find-tracks.ts';
import type { OpenPlayer } from '../players/open.ts';
import { openFile, streamOf } from '../storage/byte-source.ts';
import { checksumOf } from '../storage/checksum.ts';
import { isInside } from '../storage/containment.ts';
import type { Chunks } from '../storage/volume.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Elsewhere } from './elsewhere.ts';

type ExportRequest = RequestOf<'export' | 'export-list'>;

/** Paths start at the export's folder, and use `/`. */
export interface ExportJob {
  opened: OpenPlayer;
  /** Tells whether the player is still as it was planned for. */
  revision: number;
  plan: Plan;
  folder: string;
  tracks: { track: Track; path: string }[];
  /** Covers, lyrics and playlists. */
  otherFiles: { path: string; chunks(): Chunks }[];
}

export function refuseFolderOnPlayer({ volume }: OpenPlayer, folder: string): void {
  if (!isInside(folder, volume.root)) return;
  const remedy = 'Choose a folder on the computer.';
  throw new CradleError('invalid', 'This folder is on the player itself.', {
    path: folder,
    remedy,
  });
}

export async function planExport(
  opened: OpenPlayer,
  request: ExportRequest,
  elsewhere: Elsewhere,
  task: Task,
): Promise<Omit<ExportJob, 'revision'>> {
  const { player } = opened;
  const { folder } = request;
  const { tracks: named, lists, skipped } = namedBy(request, opened);
  const wanted = named.filter(({ id }) => !elsewhere.inLibrary.has(id));

  const report = progressReporter(task);
  const taken = new Map<string, number>();
  const paths = new Map<string, string>();
  const tracks: ExportJob['tracks'] = [];
  const present: string[] = [];
  for (const track of wanted) {
    task.signal?.throwIfAborted();
    report({ phase: 'reading', item: track.title, done: paths.size, total: wanted.length });
    const held = elsewhere.files.get(track.id);
    const { path, isThere } = held
      ? { path: relative(folder, held).replaceAll(sep, '/'), isThere: true }
      : await freePath(
          folder,
          player.exportOf(track).path,
          () => player.exportOf(track).chunks,
          taken,
        );
    paths.set(track.id, path);
    if (isThere) present.push(join(folder, path));
    else tracks.push({ track, path });
  }

  const isInFolder = new Set(elsewhere.playlists.map((ids) => ids.join()));
  const isAskedFor = request.kind === 'export-list';
  const otherFiles = companionsOf(
    opened,
    folder,
    wanted.filter((track) => !isWrittenByCradle(track) || !elsewhere.files.has(track.id)),
    paths,
  );
  for (const list of lists.filter(({ tracks }) => isAskedFor || !isInFolder.has(tracks.join()))) {
    if (!isAskedFor && isOnlyAFolder(opened, list, paths)) continue;
    const chunks = (): Chunks => [Buffer.from(playlistText(list, player.contents.tracks, paths))];
    const name = (isAskedFor && request.fileName) || `${legalName(list.name)}.m3u8`;
    const { path, isThere } = await freePath(folder, name, chunks, taken);
    if (!isThere) otherFiles.push({ path, chunks });
  }

  const reason = 'The folder does not have it yet.';
  const similar = named.filter(({ id }) => elsewhere.similar.has(id));
  const plan: Plan = {
    ...emptyPlan(request, opened.space.freeBytes),
    changes: tracks.map(({ track, path }) =>
      changeOf('export', track, { file: join(folder, path), reason }),
    ),
    present,
    skipped,
    notices: [
      ...(player.exportNotices?.(tracks.map(({ track }) => track)) ?? []),
      ...(similar.length > 0
        ? [
            `The export leaves out ${countOf(similar.length, 'track')} of which the computer has other audio with the same names and length. Export to an empty folder to get every track.`,
          ]
        : []),
    ],
    idle: tracks.length + otherFiles.length === 0,
  };
  return { opened, plan, folder, tracks, otherFiles };
}

function namedBy(
  request: ExportRequest,
  { player: { contents }, model, damage }: OpenPlayer,
): { tracks: Track[]; lists: TrackList[]; skipped: Fault[] } {
  const all = listsOf(contents, model.capabilities);
  const list = request.kind === 'export-list' ? requireList(all, request.list) : undefined;
  const ids = request.kind === 'export' ? request.tracks : list?.tracks;
  const { tracks, skipped } = findFiles(contents, ids ?? contents.tracks.map(({ id }) => id));
  // What a damaged index hides must not pass for exported.
  if (damage && !ids) skipped.push(damage);
  for (const { path } of tracks.filter(({ fileMissing }) => fileMissing)) {
    skipped.push({ code: 'not-found', message: 'Its file is gone from the player.', path });
  }
  const isEverything = request.kind === 'export' && !ids && !request.notIn?.length;
  return {
    tracks: tracks.filter(({ fileMissing }) => !fileMissing),
    lists: list ? [list] : isEverything ? all.filter(({ tracks }) => tracks.length > 0) : [],
    skipped,
  };
}

/** Where folders are lists, the export's own folders say all that most of them do. */
function isOnlyAFolder(
  { model }: OpenPlayer,
  list: TrackList,
  paths: Map<string, string>,
): boolean {
  const own = list.tracks.map((id) => paths.get(id) ?? '');
  const name = fold(baseName(folderOf(own[0] ?? '')));
  return (
    model.capabilities.lists === 'folders' &&
    new Set(own.map(folderOf)).size === 1 &&
    fold(legalName(list.name)).endsWith(name)
  );
}

function playlistText(list: TrackList, tracks: Track[], paths: Map<string, string>): string {
  const members = new Set(list.tracks);
  const entries = new Map(
    tracks
      .filter(({ id }) => members.has(id) && paths.has(id))
      .map(({ id, title, durationMs }) => [
        id,
        { location: paths.get(id) ?? '', title, durationMs },
      ]),
  );
  return encodeM3u(
    list.tracks.flatMap((id) => entries.get(id) ?? []),
    { lineEnd: '\n' },
  );
}

/** The covers and lyrics that lie beside these tracks, where the folder has no file of that name. */
function companionsOf(
  { player, volume }: OpenPlayer,
  folder: string,
  tracks: Track[],
  paths: Map<string, string>,
): ExportJob['otherFiles'] {
  const sources = new Map<string, string>();
  const seen = new Set<string>();
  for (const track of tracks) {
    const { pictures = [], lyrics } = player.companionsOf?.(track) ?? {};
    const path = paths.get(track.id) ?? '';
    const folders = `${folderOf(track.path)}\0${folderOf(path)}`;
    const isFirstOfFolder = !seen.has(folders);
    seen.add(folders);
    for (const picture of isFirstOfFolder ? pictures : [])
      sources.set(within(folderOf(path), legalName(baseName(picture))), picture);
    if (lyrics) sources.set(within(folderOf(path), stemOf(path) + extname(lyrics)), lyrics);
  }
  return [...sources]
    .filter(([path]) => !lstatSync(join(folder, path), { throwIfNoEntry: false }))
    .map(([path, source]) => ({ path, chunks: () => streamOf(() => volume.open(source)) }));
}

/** `wanted` or a numbered variant: one that is free, or that holds the same bytes already. */
async function freePath(
  folder: string,
  wanted: string,
  chunks: () => Chunks,
  lastNumbers: Map<string, number>,
): Promise<{ path: string; isThere: boolean }> {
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
