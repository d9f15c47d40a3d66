import * as v from 'valibot';
import { describeFault } from '../../../../shared/errors.ts';
import { loadHomeFile, updateHomeFile, type HomeFile } from '../../storage/home-file.ts';

const maxProjects = 500;
const maxFolders = 16;

const schema = v.object({
  /** The most recently changed comes first. */
  projects: v.array(v.object({ project: v.string(), folders: v.array(v.string()) })),
});

const file: HomeFile<v.InferOutput<typeof schema>> = {
  name: 'audio-folders.json',
  kind: 'irreplaceable',
  holds: 'folders to search for the audio of sessions',
  version: 1,
  schema,
  empty: { projects: [] },
};

/** The folders that the user has pointed to for a project's audio. Its backups share them. */
export async function audioFoldersOf(
  project: string,
): Promise<{ folders: string[]; notes: string[] }> {
  const { value, faults } = await loadHomeFile(file);
  const folders = value.projects.find((one) => one.project === project)?.folders ?? [];
  return { folders, notes: faults.map(describeFault) };
}

export async function setAudioFolders(project: string, folders: string[]): Promise<void> {
  const own =
    folders.length > 0 ? [{ project, folders: [...new Set(folders)].slice(0, maxFolders) }] : [];
  await updateHomeFile(file, ({ projects }) => ({
    projects: [...own, ...projects.filter((one) => one.project !== project)].slice(0, maxProjects),
  }));
}
