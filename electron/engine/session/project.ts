import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Fault } from '../../../shared/errors.ts';
import { decodeSession } from '../../../shared/formats/protools/decode.ts';
import { mixerOf, type Mixer } from '../../../shared/formats/protools/mix/mixer.ts';
import type { OpenedSession } from '../../../shared/formats/protools/opened.ts';
import type { Session } from '../../../shared/formats/protools/session.ts';
import { countOf } from '../../../shared/units.ts';
import type { Task } from '../task.ts';
import { findAudio } from './find/find-audio.ts';
import type { Match } from './find/match.ts';
import { projectFolderOf } from './find/places.ts';
import { withSessionFile } from './session-file.ts';

/** A session with the audio that was found for it. */
export class Project {
  private knownMixer?: Mixer;

  constructor(
    readonly session: OpenedSession,
    /** Where its audio and its waveform cache belong. */
    readonly folder: string,
    /** For each of the session's audio files. */
    readonly matches: (Match | undefined)[],
  ) {}

  get mixer(): Mixer {
    return (this.knownMixer ??= mixerOf(this.session));
  }

  /** Whether a file has been moved or deleted since it was found. */
  get hasLostAudio(): boolean {
    return this.matches.some((match) => match && !existsSync(match.path));
  }

  /** Why an audio file will not sound as it did in Pro Tools, if it will not. */
  faultOf(index: number): Fault | undefined {
    const [file, match] = [this.session.audioFiles[index], this.matches[index]];
    if (!file) return undefined;
    if (!match) {
      const aside = file.namesake
        ? ` ${file.namesake} has its name, but is another recording.`
        : '';
      return { code: 'not-found', path: file.name, message: `This audio file is missing.${aside}` };
    }
    const { path, header, fault } = match;
    if (!header) return fault;
    if (header.frames !== file.length) {
      const message = `It has ${countOf(header.frames, 'sample')} where the session expects ${file.length.toLocaleString('en')}, and may be another take.`;
      return { code: 'changed', path, message };
    }
    if (header.storedFrames === header.frames) return undefined;
    return { code: 'damaged', path, message: 'It is cut short, and silent from there on.' };
  }
}

/** `foldersFor` gives more folders to search for audio, when told the project's own. */
export async function openProject(
  file: string,
  foldersFor: (projectFolder: string) => string[] | Promise<string[]> = () => [],
  task: Task = {},
): Promise<Project> {
  const path = resolve(file);
  const session = await withSessionFile(file, (bytes) => ({
    name: basename(path),
    path,
    size: bytes.length,
    ...decodeSession(bytes),
  }));
  const folder = projectFolderOf(path, session);
  return withAudio(session, folder, await foldersFor(folder), task);
}

/** Searches for a session's audio, without reading the session again. */
export async function withAudio(
  session: Session & Pick<OpenedSession, 'name' | 'path' | 'size'>,
  folder: string,
  audioFolders: string[],
  task: Task,
): Promise<Project> {
  const { matches, ...found } = await findAudio(
    session.path,
    session,
    [folder, ...audioFolders],
    task,
  );
  return new Project({ ...session, ...found, audioFolders }, folder, matches);
}
