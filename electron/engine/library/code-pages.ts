// The code pages that the user has named for folders whose old tags Cradle reads wrongly.
import { join, relative, sep } from 'node:path';
import * as v from 'valibot';
import { codePages, type CodePage } from '../../../shared/formats/text/code-page-names.ts';
import { groupBy } from '../../../shared/lists.ts';
import { folderOf } from '../../../shared/names.ts';
import { updateHomeFile, type HomeFile } from '../storage/home-file.ts';
import type { LibraryCatalogue, LibraryFolder } from '../types/catalogue.ts';
import { folderOfId, tracksOf } from '../types/tracks-of.ts';
import { isBelow } from './paths.ts';

export const namedFolderSchema = v.object({
  codePage: v.picklist(codePages),
  /** Where the folder was. */
  path: v.string(),
  /** Some of its tracks, which show where it has moved: the identity, and how deep each lay. */
  sample: v.array(v.tuple([v.string(), v.number()])),
});
export type NamedFolder = v.InferOutput<typeof namedFolderSchema>;

export const codePagesFile: HomeFile<{ folders: NamedFolder[] }> = {
  name: 'library/code-pages.json',
  kind: 'irreplaceable',
  holds: 'code pages for old tags',
  keepsBackups: true,
  version: 1,
  schema: v.object({ folders: v.array(namedFolderSchema) }),
  empty: { folders: [] },
};

interface KnownFile {
  id: string;
  identity: string;
}

const sampleSize = 16;

/** Returns a function that gives the id that a named folder has in this library, if it is there. */
export function folderFinder(
  files: KnownFile[],
  folders: LibraryFolder[],
): (named: NamedFolder) => string | undefined {
  const idsOf = groupBy(files, ({ identity }) => identity);
  return ({ path, sample }) => {
    const atPath = idOfFolder(folders, path);
    const votes = groupBy(
      sample.flatMap(([identity, depth]) =>
        (idsOf.get(identity) ?? []).map(({ id }) => above(id, depth)),
      ),
      (id) => id,
    );
    const likely = [...votes].flatMap(([id, { length }]) => (length > sample.length / 2 ? id : []));
    return likely.find((id) => id === atPath) ?? likely[0] ?? atPath;
  };
}

/** `ids` are of folders, and none stands for the whole library. No `codePage` means automatic. */
export async function nameCodePage(
  catalogue: LibraryCatalogue,
  ids: string[],
  codePage?: CodePage,
): Promise<void> {
  const tracks = tracksOf(catalogue);
  const chosen =
    ids.length > 0 ? ids : catalogue.folders.map(({ idPrefix }) => idPrefix.slice(0, -1));
  const added = chosen.flatMap((id): NamedFolder | [] => {
    const folder = folderOfId(catalogue, `${id}/`);
    if (!codePage || !folder) return [];
    const inside = tracks.filter((track) => !id || track.id.startsWith(`${id}/`));
    const step = Math.ceil(inside.length / sampleSize);
    const sample = inside
      .filter((_, place) => place % step === 0)
      .map((track): [string, number] => [track.identity, depthOf(track.id) - depthOf(id)]);
    return { codePage, path: join(folder.root, id.slice(folder.idPrefix.length)), sample };
  });
  const find = folderFinder(tracks, catalogue.folders);
  const isReplaced = (named: NamedFolder): boolean => chosen.some((id) => id === find(named));
  await updateHomeFile(codePagesFile, ({ folders }) => ({
    folders: [...folders.filter((named) => !isReplaced(named)), ...added],
  }));
}

/** `path` passes through no link. Undefined if it lies outside the library. */
export function idOfFolder(folders: LibraryFolder[], path: string): string | undefined {
  const folder = folders.find(({ root }) => isBelow(path, root));
  const id = folder && folder.idPrefix + relative(folder.root, path).replaceAll(sep, '/');
  return id?.replace(/\/$/, '');
}

function depthOf(id: string): number {
  return id ? id.split('/').length : 0;
}

function above(id: string, depth: number): string {
  return depth > 0 && id ? above(folderOf(id), depth - 1) : id;
}
