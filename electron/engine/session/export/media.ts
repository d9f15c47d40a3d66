import { statSync } from 'node:fs';
import { join } from 'node:path';
import { naming } from '../../../../shared/errors.ts';
import { MediaList, type Media } from '../../../../shared/formats/protools/export/media.ts';
import { filesOf, plainEdit } from '../../../../shared/formats/protools/mix/edits.ts';
import { openFile, streamOf } from '../../storage/byte-source.ts';
import type { Project } from '../project.ts';
import { TrackSound } from '../render/track.ts';
import type { PlannedFile } from './planned.ts';
import { wavFile } from './wav-file.ts';

export function mediaListOf({ session, matches }: Project): MediaList {
  return new MediaList(session.audioFiles, (file) => matches[file]?.header !== undefined);
}

/** Every audio file on an active playlist: a project can unmute what is muted. */
export function filesOnTracks({ mixer }: Project): number[] {
  return filesOf(mixer.strips.flatMap(({ edits }) => edits));
}

/** The audio that goes with a project, as files in `folder`. */
export function mediaFiles(project: Project, list: MediaList, folder: string): PlannedFile[] {
  return list.all
    .filter(({ offline }) => !offline)
    .map((media) => ({ ...mediaFile(project, media, join(folder, media.name)), isMedia: true }));
}

function mediaFile(project: Project, media: Media, path: string): PlannedFile {
  const { sources, frames, sampleRate, copyOf = -1 } = media;
  const original = project.matches[copyOf]?.path;
  if (original === undefined) {
    const sound = new TrackSound([plainEdit(sources, frames)], sources.length);
    return wavFile(project, { path, sound, frames, sampleRate });
  }
  const content = (): AsyncIterable<Uint8Array> =>
    streamOf(() => openFile(original).catch(naming(original)));
  return { path, size: statSync(original).size, content };
}
