import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { CradleError } from '../../../../shared/errors.ts';
import {
  ardourMark,
  encodeArdour,
} from '../../../../shared/formats/protools/export/ardour/session.ts';
import { tolerate } from '../../storage/system-error.ts';
import type { Project } from '../project.ts';
import { refuseFile } from '../refuse-file.ts';
import { filesOnTracks, mediaFiles, mediaListOf } from './media.ts';
import { wholeFile, type ExportRequest, type PlannedExport } from './planned.ts';

/** Ardour names a session, and the folder of its audio, after the folder that holds it. */
export async function planArdour(
  project: Project,
  { target }: ExportRequest,
): Promise<PlannedExport> {
  await refuseFile(target);
  await refuseSavedSession(target);
  const name = basename(target) || 'Session';
  const interchange = join(target, 'interchange', name);
  const media = mediaListOf(project);
  const { xml, midiFiles } = encodeArdour(name, project.session, project.mixer, media);
  return {
    files: [
      ...mediaFiles(project, media, join(interchange, 'audiofiles')),
      ...midiFiles.map((file) => wholeFile(join(interchange, 'midifiles', file.name), file.bytes)),
      wholeFile(join(target, `${name}.ardour`), xml),
    ],
    needs: filesOnTracks(project),
  };
}

async function refuseSavedSession(folder: string): Promise<void> {
  const names = await readdir(folder).catch(tolerate(['ENOENT', 'ENOTDIR'], []));
  for (const name of names.filter((one) => one.endsWith('.ardour'))) {
    const path = join(folder, name);
    if ((await readFile(path)).includes(ardourMark)) continue;
    throw new CradleError(
      'exists',
      'Ardour has saved this session, and Cradle never overwrites one.',
      {
        path,
        remedy: 'Choose another folder for the export.',
      },
    );
  }
}
