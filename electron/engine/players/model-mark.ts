// A memory card does not say which player it is for, and a pulled cable can empty Cradle's state.
// So the model is also kept as the name of an empty file, which has no contents to lose.
import { modelIds, type ModelId } from '../../../shared/player-models.ts';
import { cradleFolder, removeFiles, replaceFile } from '../storage/durable.ts';
import { statePath } from '../storage/state.ts';
import type { Volume } from '../storage/volume.ts';

const markPathOf = (id: ModelId): string => `${cradleFolder}/model-${id}`;

async function markedModels(volume: Volume): Promise<ModelId[]> {
  const paths = (await volume.list(cradleFolder)).map(({ name }) => `${cradleFolder}/${name}`);
  return modelIds.filter((id) => paths.includes(markPathOf(id)));
}

export async function readModelMark(volume: Volume): Promise<ModelId | undefined> {
  const root = await volume.list('');
  if (!root.some(({ name, kind }) => name === cradleFolder && kind === 'folder')) return undefined;
  const [marked] = await markedModels(volume);
  if (marked) return marked;
  // A Clip+'s card that was set up without a mark has these folders, and Cradle's state.
  const isClipCard =
    ['MUSIC', 'PODCASTS', 'AUDIOBOOKS'].every((folder) =>
      root.some(({ name }) => name === folder),
    ) && (await volume.sizeOf(statePath)) !== undefined;
  return isClipCard ? 'clip-plus' : undefined;
}

/** Without `id`, removes the mark. */
export async function writeModelMark(volume: Volume, id?: ModelId): Promise<void> {
  const marked = await markedModels(volume);
  await removeFiles(volume, marked.filter((other) => other !== id).map(markPathOf));
  if (id && !marked.includes(id)) await replaceFile(volume, markPathOf(id), new Uint8Array());
}
