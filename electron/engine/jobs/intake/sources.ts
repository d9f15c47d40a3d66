import { basename } from 'node:path';
import pMap from 'p-map';
import { toFault, type Fault } from '../../../../shared/errors.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { examineAudio, readThrough, skimAudio, type Skimmed } from '../../audio/examine.ts';
import { isAudioName } from '../../catalogue/walk.ts';
import { checkWrap, readWrapIndex } from '../../audio/wrap/index.ts';
import { withEndsAtHand } from '../../storage/ends.ts';
import { openFile, slice, withSource, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { progressReporter, type Task } from '../../task.ts';

/** A file on the computer that a job is to bring. */
export interface Wanted {
  path: string;
  stamp: string;
  /** How it was asked for, which decides the folder it goes to. */
  via: 'folder' | 'file' | 'playlist';
}

/** A file, or a part of an Mp3Wrap file, that has been looked at. Its ranges count from the file's start. */
export interface Source extends Skimmed {
  path: string;
  stamp: string;
  part?: number;
}

/** One track's worth of a wanted file. It has a `source`, a `track`, or both. */
export interface Item {
  file: Wanted;
  /** Absent when the file is unchanged since `track` was made from it, and so was not read. */
  source?: Source;
  /** Its track on the player, once there is one. */
  track?: Track;
  /** `track` has to be written again. */
  outdated?: boolean;
  /** An earlier item of this job with the same audio and tags. */
  twin?: Item;
}

const parallelReads = 4;

/** Skims the wanted files, except those that `tracks` were made from and that have not changed. */
export async function skimItems(
  files: Wanted[],
  tracks: Track[],
  skipped: Fault[],
  task: Task,
): Promise<Item[]> {
  const madeFrom = groupBy(tracks, (track) => track.origin?.source);
  const unchanged = (file: Wanted, part?: number): Item | undefined => {
    const track = madeFrom
      .get(file.path)
      ?.find(({ origin }) => origin?.stamp === file.stamp && origin.part === part);
    return track && { file, track };
  };

  async function skim(file: Wanted, bytes: ByteSource): Promise<Item[]> {
    const { path, stamp } = file;
    const index = await readWrapIndex(bytes);
    if (!index) {
      const skimmed = await skimAudio(bytes, basename(path), task.signal);
      return [{ file, source: { ...skimmed, path, stamp } }];
    }
    const items: Item[] = [];
    let checked: Promise<void> | undefined;
    for (const [place, { name, start, end }] of index.parts.entries()) {
      const part = place + 1;
      const known = unchanged(file, part);
      if (known) {
        items.push(known);
        continue;
      }
      await (checked ??= checkWrap(bytes, index, { signal: task.signal }));
      try {
        const examined = await examinePart(bytes, { start, end }, name, task.signal);
        items.push({ file, source: { ...examined, path, stamp, part } });
      } catch (error) {
        if (isAudioName(name)) skipped.push(toFault(error, `${path} (${name})`));
      }
    }
    return items;
  }

  return readSome(
    files.map((file) => unchanged(file) ?? { file }),
    ({ track }) => !track,
    ({ file }) =>
      withSource(openFile(file.path), (opened) =>
        withEndsAtHand(opened, (bytes) => skim(file, bytes)),
      ),
    skipped,
    task,
  );
}

/** `items`, with those that were only skimmed and whose source `isPicked` read through. */
export function readItemsThrough(
  items: Item[],
  isPicked: (source: Source) => boolean,
  skipped: Fault[],
  task: Task,
): Promise<Item[]> {
  return readSome(
    items,
    ({ source }) => source !== undefined && !source.fingerprint && isPicked(source),
    async ({ file, source }) => [
      { file, source: source && (await readSourceThrough(source, task.signal)) },
    ],
    skipped,
    task,
  );
}

export async function readSourceThrough(source: Source, signal?: AbortSignal): Promise<Source> {
  if (source.fingerprint) return source;
  const read = withSource(openFile(source.path), (bytes) => readThrough(bytes, source, signal));
  return { ...source, ...(await read) };
}

async function examinePart(
  wrap: ByteSource,
  { start, end }: Range,
  name: string,
  signal?: AbortSignal,
): Promise<Skimmed> {
  const examined = await examineAudio(slice(wrap, start, end), name.replaceAll('\\', '/'), signal);
  const ranges = examined.ranges.map((range) => ({
    start: start + range.start,
    end: start + range.end,
  }));
  return { ...examined, ranges };
}

/** Replaces each item that `needsReading` with what `read` makes of it. One that fails is skipped. */
async function readSome(
  items: Item[],
  needsReading: (item: Item) => boolean,
  read: (item: Item) => Promise<Item[]>,
  skipped: Fault[],
  task: Task,
): Promise<Item[]> {
  const unread = items.filter(needsReading);
  if (unread.length === 0) return items;
  const report = progressReporter(task);
  const results = new Map<Item, Item[]>();
  const readOne = async (item: Item, done: number): Promise<void> => {
    const { path } = item.file;
    report({ phase: 'reading', item: basename(path), done, total: unread.length });
    try {
      results.set(item, await read(item));
    } catch (error) {
      results.set(item, []);
      skipped.push(toFault(error, path));
    }
    task.signal?.throwIfAborted();
  };
  await pMap(unread, readOne, { concurrency: parallelReads });
  return items.flatMap((item) => results.get(item) ?? item);
}
