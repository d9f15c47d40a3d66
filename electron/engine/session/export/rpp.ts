import { dirname, isAbsolute, relative, sep } from 'node:path';
import { audioFileName } from '../../../../shared/formats/protools/export/media.ts';
import { encodeRpp } from '../../../../shared/formats/protools/export/rpp.ts';
import type { AudioFile } from '../../../../shared/formats/protools/session.ts';
import type { Project } from '../project.ts';
import { filesOnTracks } from './media.ts';
import { wholeFile, type ExportRequest, type PlannedExport } from './planned.ts';

/** It plays the audio where it is. Audio below the project is named from there, to move with it. */
export function planRpp(project: Project, { target }: ExportRequest): PlannedExport {
  const { session, mixer, matches } = project;
  const pathOf = (file: number): string => {
    const found = matches[file]?.path;
    if (found === undefined) {
      const { stem, extension } = audioFileName(session.audioFiles[file] as AudioFile);
      return `Audio Files/${stem}.${extension}`;
    }
    const way = relative(dirname(target), found);
    return isAbsolute(way) || way.split(sep)[0] === '..' ? found : way.replaceAll(sep, '/');
  };
  return {
    files: [wholeFile(target, encodeRpp(session, mixer, pathOf))],
    needs: filesOnTracks(project),
  };
}
