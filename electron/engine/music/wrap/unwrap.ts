import { join, resolve } from 'node:path';
import { toFault } from '../../../../shared/errors.ts';
import type { Unwrapped, WrapContents } from '../../../../shared/formats/mp3wrap/contents.ts';
import { partPaths } from '../../../../shared/formats/mp3wrap/names.ts';
import { writeNewFile } from '../../storage/new-file.ts';
import { chunksOf, openFile, withSource } from '../../storage/sources.ts';
import { progressReporter, type Task } from '../../task.ts';
import { checkWrap, requireWrapIndex, type WrapPart } from './index.ts';
import { naming, refuseToOverwrite } from './refusals.ts';

/** Lists the parts and checks the file. Damage behind a readable index is reported, not thrown. */
export function listWrap(path: string, task: Task = {}): Promise<WrapContents> {
  return withSource(openFile(path), async (source): Promise<WrapContents> => {
    const index = await requireWrapIndex(source);
    const parts = index.parts.map(({ name, start, end }) => ({ name, bytes: end - start }));
    try {
      await checkWrap(source, index, task);
      return { path, parts };
    } catch (error) {
      task.signal?.throwIfAborted();
      return { path, parts, damage: toFault(error, path) };
    }
  }).catch(naming(path));
}

/** Writes the parts of a whole file below `folder`. One whose name is taken is left out. */
export function unwrapFile(
  path: string,
  folder: string,
  { dryRun = false } = {},
  task: Task = {},
): Promise<Unwrapped> {
  return withSource(openFile(path), async (source) => {
    const index = await requireWrapIndex(source);
    await checkWrap(source, index, task);
    const report = progressReporter(task);
    report({ phase: 'copying', total: index.parts.length, bytesTotal: index.end });

    async function* contentOf(part: WrapPart): AsyncGenerator<Uint8Array> {
      let bytesDone = part.start;
      for await (const chunk of chunksOf(source, [part])) {
        task.signal?.throwIfAborted();
        yield chunk;
        report({ bytesDone: (bytesDone += chunk.length) });
      }
    }

    const result: Unwrapped = { folder: resolve(folder), files: [], skipped: [] };
    const names = partPaths(index.parts.map((part) => part.name));
    for (const [done, part] of index.parts.entries()) {
      const name = names[done] ?? '';
      const target = join(result.folder, name);
      report({ item: name, done });
      try {
        if (dryRun) await refuseToOverwrite(target);
        else await writeNewFile(result.folder, name, contentOf(part));
        result.files.push(target);
      } catch (error) {
        task.signal?.throwIfAborted();
        result.skipped.push({ ...toFault(error), path: target });
      }
    }
    return result;
  }).catch(naming(path));
}
