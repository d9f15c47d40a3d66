import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { CradleError, toFault } from '../../../../shared/errors.ts';
import { cradleHome } from '../../home.ts';
import { replaceHomeFile } from '../../storage/new-file.ts';
import { decodeVersioned } from '../../storage/versioned.ts';

const version = 1;
const maxProjects = 500;
const maxFolders = 16;

/** The most recently changed project comes first. */
const schema = v.object({
  version: v.literal(version),
  projects: v.array(v.object({ project: v.string(), folders: v.array(v.string()) })),
});
type Projects = v.InferOutput<typeof schema>['projects'];

const filePath = (): string => join(cradleHome(), 'audio-folders.json');

/** Undefined when a newer Cradle wrote the file. One that is absent or damaged remembers nothing. */
async function readProjects(): Promise<Projects | undefined> {
  try {
    return decodeVersioned(await readFile(filePath()), schema, version).projects;
  } catch (error) {
    return toFault(error).code === 'newer-version' ? undefined : [];
  }
}

/** The folders that the user has pointed to for a project's audio. Its backups share them. */
export async function audioFoldersOf(project: string): Promise<string[]> {
  return (await readProjects())?.find((one) => one.project === project)?.folders ?? [];
}

export async function setAudioFolders(project: string, folders: string[]): Promise<void> {
  const known = await readProjects();
  if (!known) {
    const about = {
      path: filePath(),
      remedy: 'Update Cradle to have it remember folders of audio.',
    };
    throw new CradleError('newer-version', 'A newer Cradle wrote it.', about);
  }
  const own =
    folders.length > 0 ? [{ project, folders: [...new Set(folders)].slice(0, maxFolders) }] : [];
  const projects = [...own, ...known.filter((one) => one.project !== project)].slice(
    0,
    maxProjects,
  );
  await replaceHomeFile(filePath(), JSON.stringify({ version, projects }));
}
