import { basename, dirname, resolve } from 'node:path';
import { toFault } from '../../../../shared/errors.ts';
import type { SoughtFile } from '../../../../shared/formats/protools/opened.ts';
import type { AudioFile, Session } from '../../../../shared/formats/protools/session.ts';
import { fold } from '../../../../shared/names.ts';
import { progressReporter, type Task } from '../../task.ts';
import { readHeaderOf } from '../random-access.ts';
import {
  bestMatch,
  flawOf,
  isCertain,
  ofSameChannel,
  splitIdsOf,
  type DiskFile,
  type Match,
} from './match.ts';
import { usualPlaces } from './places.ts';
import { chosenLimits, projectLimits, searchFolder } from './search.ts';

export interface FoundAudio {
  audioFiles: SoughtFile[];
  /** For each of `audioFiles`. */
  matches: (Match | undefined)[];
  searchNotes: string[];
}

/** Looks where Pro Tools keeps audio, and for the rest through `folders`, the project's first. */
export async function findAudio(
  path: string,
  session: Session,
  folders: [project: string, ...chosen: string[]],
  task: Task,
): Promise<FoundAudio> {
  const placesOf = usualPlaces([...new Set([dirname(path), folders[0]])], session);
  const disk = new DiskFiles(task);
  const sought: { file: AudioFile; usual: DiskFile[]; match?: Match }[] = [];
  for (const file of session.audioFiles) {
    const usual = await disk.add(placesOf(file));
    sought.push({ file, usual, match: bestMatch(file, usual, []) });
  }

  const splitIds = splitIdsOf(session.audioFiles);
  // Where the id and the length fit both sides of a pair, only the name tells left from right.
  const candidatesFor = (file: AudioFile): DiskFile[] =>
    splitIds.has(file.id) ? ofSameChannel(file, disk.like(file)) : disk.like(file);
  const searchNotes: string[] = [];
  for (const [index, folder] of folders.entries()) {
    const unsure = sought.filter(({ file, match }) => !isCertain(file, match));
    if (unsure.length === 0) break;
    const names = new Set(unsure.map(({ file }) => fold(file.name)));
    const limits = index === 0 ? projectLimits : chosenLimits;
    const { paths, note } = await searchFolder(resolve(folder), limits, names, task.signal);
    if (note) searchNotes.push(note);
    await disk.add(paths);
    for (const one of unsure) one.match = bestMatch(one.file, one.usual, candidatesFor(one.file));
  }

  const audioFiles = sought.map(({ file, match }): SoughtFile => {
    const namesake = match ? undefined : disk.named(file.name)[0]?.path;
    const flaw = match && flawOf(file, match);
    return { ...file, missing: !match, foundAt: match?.path, foundBy: match?.by, flaw, namesake };
  });
  return { audioFiles, matches: sought.map(({ match }) => match), searchNotes };
}

/** Every id that a file can hold has at least these last eight bytes. */
const endingOf = (id: string): string => id.slice(-16);

/** The files that have been looked at. Each header is read once. */
class DiskFiles {
  private readonly byPath = new Map<string, DiskFile>();
  private readonly byName = new Map<string, DiskFile[]>();
  private readonly byId = new Map<string, DiskFile[]>();

  constructor(private readonly task: Task) {}

  async add(paths: string[]): Promise<DiskFile[]> {
    const report = progressReporter(this.task);
    const files: DiskFile[] = [];
    for (const path of paths) {
      this.task.signal?.throwIfAborted();
      report({ phase: 'reading', item: basename(path), done: files.length, total: paths.length });
      files.push(this.byPath.get(path) ?? (await this.read(path)));
    }
    return files;
  }

  named(name: string): DiskFile[] {
    return this.byName.get(fold(name)) ?? [];
  }

  /** Those with the file's id or its name. */
  like({ id = '', name }: AudioFile): DiskFile[] {
    return [...(this.byId.get(endingOf(id)) ?? []), ...this.named(name)];
  }

  private async read(path: string): Promise<DiskFile> {
    const file: DiskFile = await readHeaderOf(path).then(
      (header) => ({ path, header }),
      (error: unknown) => ({ path, fault: toFault(error, path) }),
    );
    const listUnder = (lists: Map<string, DiskFile[]>, key: string): void => {
      if (!lists.get(key)?.push(file)) lists.set(key, [file]);
    };
    this.byPath.set(path, file);
    listUnder(this.byName, fold(basename(path)));
    if (file.header?.id) listUnder(this.byId, endingOf(file.header.id));
    return file;
  }
}
