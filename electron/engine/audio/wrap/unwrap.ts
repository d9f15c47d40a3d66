import { resolve } from 'node:path';
import pMap from 'p-map';
import { naming, toFault, type Fault } from '../../../../shared/errors.ts';
import type { Unwrapped, WrapContents } from '../../../../shared/formats/mp3wrap/contents.ts';
import { partPaths } from '../../../../shared/formats/mp3wrap/names.ts';
import { refuseToOverwrite, writeNewFile } from '../../storage/new-file.ts';
import { chunksOf, openFile, withSource } from '../../storage/byte-source.ts';
import { progressReporter, type Task } from '../../task.ts';
import { checkWrap, requireWrapIndex, type WrapPart } from './index.ts';

const partsAtOnce = 3;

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
    const names = partPaths(index.parts.map((part) => part.name));
    const report = progressReporter(task);
    let [done, bytesDone] = [0, 0];
    const bytesTotal = index.parts.reduce((sum, part) => sum + part.end - part.start, 0);
    report({ phase: 'copying', total: names.length, bytesTotal });

    async function* contentOf(part: WrapPart): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunksOf(source, [part])) {
        task.signal?.throwIfAborted();
        yield chunk;
        report({ item: part.name, done, bytesDone: (bytesDone += chunk.length) });
      }
      done++;
    }

    async function extract(part: WrapPart, place: number): Promise<string | Fault> {
      const name = names[place] ?? '';
      const target = resolve(folder, name);
      try {
        if (dryRun) await refuseToOverwrite(target);
        else if (!task.signal?.aborted) await writeNewFile(folder, name, contentOf(part));
        return target;
      } catch (error) {
        return { ...toFault(error), path: target };
      }
    }

    const results = await pMap(index.parts, extract, { concurrency: partsAtOnce });
    task.signal?.throwIfAborted();
    return {
      folder: resolve(folder),
      files: results.filter((result) => typeof result === 'string'),
      skipped: results.filter((result) => typeof result !== 'string'),
    };
  }).catch(naming(path));
}
