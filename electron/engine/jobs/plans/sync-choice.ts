import { join } from 'node:path';
import { CradleError } from '../../../../shared/errors.ts';
import type { SyncChoice } from '../../../../shared/model.ts';
import type { FoundFile, Walk } from '../../catalogue/walk.ts';
import { Wants } from '../intake/wants.ts';

export interface Chosen {
  wants: Wants;
  /** A chosen folder or playlist gave nothing, so what is no longer wanted cannot be known. */
  isInDoubt: boolean;
}

/** The library's files that a choice stands for. */
export async function readChoice(choice: SyncChoice, walk: Walk): Promise<Chosen> {
  const { library, only } = choice;
  const chosen = new Set(only);
  const fruitful = new Set<string>();
  const choosers = (file: FoundFile): string[] => namesOf(file).filter((name) => chosen.has(name));
  const isChosen = (file: FoundFile): boolean => !only || choosers(file).length > 0;
  const wants = new Wants();
  for (const fault of walk.skipped) wants.skipped.push(fault);
  for (const file of walk.audio.filter(isChosen)) {
    wants.addFile(file, 'folder');
    if (only) for (const name of choosers(file)) fruitful.add(name);
  }
  for (const file of walk.playlists.filter(isChosen)) {
    await wants.addPlaylist(file.path);
    const playlist = wants.playlists.at(-1);
    if (playlist?.path !== file.path || playlist.files.length === 0) continue;
    for (const name of choosers(file)) fruitful.add(name);
  }

  const isEmpty = only?.length === 0 ? walk.audio.length === 0 : wants.files.length === 0;
  if (choice.delete && isEmpty) {
    throw new CradleError('not-found', 'It holds no music, so a sync with delete is refused.', {
      path: library,
      remedy: 'Check that its disk is mounted.',
    });
  }
  const barren = [...chosen].filter((name) => !fruitful.has(name));
  for (const name of barren) {
    const message = `It was chosen, but gives no music${choice.delete ? ', so nothing is removed' : ''}.`;
    const remedy = 'Correct the choice, or leave it out.';
    wants.skipped.push({ code: 'not-found', message, remedy, path: join(library, name) });
  }
  return { wants, isInDoubt: barren.length > 0 };
}

/** Each name by which a file can be chosen: its own and its folders'. The library's own is `/`. */
function namesOf({ relative }: FoundFile): string[] {
  const folders = [...relative.matchAll(/\//g)].map(({ index }) => relative.slice(0, index));
  return [relative, ...(folders.length > 0 ? folders : ['/'])];
}
