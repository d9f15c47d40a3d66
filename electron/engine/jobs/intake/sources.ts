import { basename } from 'node:path';
import pMap from 'p-map';
import { toFault, type Fault } from '../../../../shared/errors.ts';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { examineAudio, type Examined } from '../../music/examine.ts';
import { isAudioName } from '../../music/walk.ts';
import { checkWrap, readWrapIndex } from '../../music/wrap/index.ts';
import { openFile, slice, withSource } from '../../storage/sources.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { progressReporter, type Task } from '../../task.ts';

/** A file on the computer that a job is to bring. */
export interface Wanted {
  path: string;
  stamp: string;
  /** How it was asked for, which decides the folder it goes to. */
  via: 'folder' | 'file' | 'playlist';
}

/** A file, or a part of an Mp3Wrap file, that has been read. Its ranges count from the file's start. */
export interface Source extends Examined {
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

/** Reads the wanted files, except those that `tracks` were made from and that have not changed. */
export async function readItems(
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

  async function read(file: Wanted, bytes: ByteSource): Promise<Item[]> {
    const { path, stamp } = file;
    const index = await readWrapIndex(bytes);
    if (!index) {
      const examined = await examineAudio(bytes, basename(path), task.signal);
      return [{ file, source: { ...examined, path, stamp } }];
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
        const examined = await examineAudio(
          slice(bytes, start, end),
          name.replaceAll('\\', '/'),
          task.signal,
        );
        const ranges = examined.ranges.map((range) => ({
          start: start + range.start,
          end: start + range.end,
        }));
        items.push({ file, source: { ...examined, ranges, path, stamp, part } });
      } catch (error) {
        if (isAudioName(name)) skipped.push(toFault(error, `${path} (${name})`));
      }
    }
    return items;
  }

  const items = files.map((file) => {
    const item = unchanged(file);
    return item ? [item] : [];
  });
  const unread = [...files.entries()].filter(([position]) => items[position]?.length === 0);
  const report = progressReporter(task);
  let done = 0;
  await pMap(
    unread,
    async ([position, file]) => {
      report({ phase: 'reading', item: basename(file.path), done: done++, total: unread.length });
      try {
        items[position] = await withSource(openFile(file.path), (bytes) => read(file, bytes));
      } catch (error) {
        skipped.push(toFault(error, file.path));
      }
      task.signal?.throwIfAborted();
    },
    { concurrency: parallelReads },
  );
  return items.flat();
}
