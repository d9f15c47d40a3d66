import { dirname, relative, resolve, sep } from 'node:path';
import { CradleError, naming } from '../../../../shared/errors.ts';
import type { Part } from '../../../../shared/formats/mp3wrap/index.ts';
import { isPlainWrapTag, maxPlainTagBytes } from '../../../../shared/formats/mp3wrap/tag.ts';
import { openFile, readAt, withSource, type Range } from '../../storage/byte-source.ts';
import type { Task } from '../../task.ts';
import { checkWrap, endMark, requireWrapIndex } from './index.ts';

/** Bytes of a file on the computer. */
export interface FileRange extends Range {
  path: string;
}

/** Where everything in a wrapped file will come from. */
export interface WrapLayout {
  /** Tags of the user's in front of the index. Absent: the conventional tag. */
  before?: FileRange;
  parts: (Part & { from: FileRange })[];
  /** Tags of the user's behind the end mark. */
  after?: FileRange;
}

/** Parts named by their paths from the deepest folder that holds them all. */
export async function partsOf(files: string[]): Promise<WrapLayout['parts']> {
  const base = commonFolder(files.map((file) => resolve(file)));
  const parts: WrapLayout['parts'] = [];
  for (const path of files) {
    const bytes = await withSource(openFile(path), async ({ size }) => size).catch(naming(path));
    if (bytes === 0) throw new CradleError('not-audio', 'The file is empty.', { path });
    const name = new TextEncoder().encode(relative(base, path).replaceAll(sep, '/'));
    parts.push({ name, bytes, from: { path, start: 0, end: bytes } });
  }
  return parts;
}

/** It is checked first, since a new checksum over damaged parts would hide the damage for good. */
export function layoutOf(path: string, task: Task): Promise<WrapLayout> {
  return withSource(openFile(path), async (source) => {
    const index = await requireWrapIndex(source);
    await checkWrap(source, index, task);
    const tag = await readAt(source, 0, Math.min(index.start, maxPlainTagBytes + 1));
    const [mark] = await readAt(source, index.end, endMark.length);
    return {
      before: isPlainWrapTag(tag) ? undefined : { path, start: 0, end: index.start },
      parts: index.parts.map(({ storedName, start, end }) => ({
        name: storedName,
        bytes: end - start,
        from: { path, start, end },
      })),
      after: { path, start: index.end + Number(mark === endMark[0]), end: source.size },
    };
  });
}

function commonFolder(paths: string[]): string {
  let folder = dirname(paths[0] ?? '');
  while (folder !== dirname(folder) && !paths.every((path) => path.startsWith(folder + sep))) {
    folder = dirname(folder);
  }
  return folder;
}
