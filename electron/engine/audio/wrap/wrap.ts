import { existsSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import { CradleError, naming } from '../../../../shared/errors.ts';
import type { WrapContents } from '../../../../shared/formats/mp3wrap/contents.ts';
import { encodeIndex, headerBytes } from '../../../../shared/formats/mp3wrap/index.ts';
import { wrapFileName } from '../../../../shared/formats/mp3wrap/names.ts';
import { encodeWrapTag } from '../../../../shared/formats/mp3wrap/tag.ts';
import { decodeNarrow } from '../../../../shared/formats/binary/narrow-text.ts';
import { refuseToOverwrite, writeWhole } from '../../storage/new-file.ts';
import { openFile, streamOf } from '../../storage/byte-source.ts';
import { progressReporter, type Task } from '../../task.ts';
import { endMark } from './index.ts';
import { layoutOf, partsOf, type WrapLayout, type FileRange } from './layout.ts';

/**
 * Wraps `files` in a new file, whose name gets the conventional ending, or with `append` adds them
 * to an existing one. Either is written beside its place and moved there only when whole.
 */
export async function wrapFiles(
  output: string,
  files: string[],
  { append = false, dryRun = false } = {},
  task: Task = {},
): Promise<WrapContents> {
  const conventional = resolve(dirname(output), wrapFileName(basename(output)));
  const path = append && existsSync(output) ? resolve(output) : conventional;
  const wrap = async (): Promise<WrapContents> => {
    if (files.length === 0) throw new CradleError('invalid', 'There are no files to wrap.');
    const target = await (append ? existingTarget(path, task) : newTarget(path));
    const layout = { ...target.layout, parts: [...target.layout.parts, ...(await partsOf(files))] };
    const index = encodeIndex(layout.parts, 0);
    if (!dryRun) await writeWhole(target.path, (file) => write(file, layout, index, task), target);
    const parts = layout.parts.map(({ name, bytes }) => ({ name: decodeNarrow(name), bytes }));
    return { path, parts };
  };
  return wrap().catch(naming(path));
}

interface Target {
  path: string;
  layout: WrapLayout;
  mode?: number;
  /** Throws when something else has written there meanwhile. */
  confirm(): Promise<void>;
}

async function newTarget(path: string): Promise<Target> {
  const confirm = (): Promise<void> =>
    refuseToOverwrite(path, 'Append to it, or pick another name.');
  await confirm();
  return { path, layout: { parts: [] }, confirm };
}

async function existingTarget(link: string, task: Task): Promise<Target> {
  const path = await fs.realpath(link);
  await fs.access(path, fs.constants.W_OK);
  const { size, mtimeMs, mode } = await fs.stat(path);
  const confirm = async (): Promise<void> => {
    const now = await fs.stat(path);
    if (now.size === size && now.mtimeMs === mtimeMs) return;
    throw new CradleError('changed', 'Another program changed it meanwhile.', {
      remedy: 'Try again.',
    });
  };
  return { path, layout: await layoutOf(path, task), mode, confirm };
}

/** `index` lacks its checksum, which is filled in once the parts have passed. */
async function write(
  file: fs.FileHandle,
  layout: WrapLayout,
  index: Uint8Array,
  task: Task,
): Promise<void> {
  const { before, parts, after } = layout;
  const report = progressReporter(task);
  const bytesTotal = parts.reduce((sum, part) => sum + part.bytes, 0);
  let [checksum, bytesDone] = [crc32(index.subarray(headerBytes)), 0];

  if (before) for await (const chunk of read(before)) await file.writeFile(chunk);
  else await file.writeFile(encodeWrapTag(parts.length));
  const { size: indexStart } = await file.stat();
  await file.writeFile(index);
  for (const [done, { name, from }] of parts.entries()) {
    report({ phase: 'copying', item: decodeNarrow(name), done, total: parts.length, bytesTotal });
    for await (const chunk of read(from)) {
      task.signal?.throwIfAborted();
      const written = file.writeFile(chunk);
      checksum = crc32(chunk, checksum);
      await written;
      report({ bytesDone: (bytesDone += chunk.length) });
    }
  }
  await file.writeFile(endMark);
  if (after) for await (const chunk of read(after)) await file.writeFile(chunk);
  await file.write(encodeIndex(parts, crc32(endMark, checksum)), 0, headerBytes, indexStart);
}

async function* read(piece: FileRange): AsyncGenerator<Uint8Array> {
  try {
    yield* streamOf(() => openFile(piece.path), [piece]);
  } catch (error) {
    naming(piece.path)(error);
  }
}
