import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { existsSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import manifest from '../../../../package.json' with { type: 'json' };
import {
  encodeDawMetadata,
  encodeDawProject,
} from '../../../../shared/formats/protools/export/dawproject.ts';
import { freeName } from '../../../../shared/names.ts';
import type { Project } from '../project.ts';
import { filesOnTracks, mediaFiles, mediaListOf } from './media.ts';
import {
  wholeFile,
  type ExportRequest,
  type Findings,
  type Piece,
  type PlannedExport,
  type PlannedFile,
} from './planned.ts';

/** What a plain zip holds, with room for the project itself. */
const zipLimits = { bytes: 4_000_000_000, files: 65_000 };

const sizeOf = (files: PlannedFile[]): number => files.reduce((sum, { size }) => sum + size, 0);

/** The audio goes into the zip, or if it does not fit, into a folder beside it. */
export function planDawProject(
  project: Project,
  { target }: ExportRequest,
  limits = zipLimits,
): PlannedExport {
  const { session, mixer } = project;
  const media = mediaListOf(project);
  for (const { edits } of mixer.strips) for (const { sources } of edits) media.holding(sources);
  const folderBeside = freeName(`${parse(target).name} audio`, (name) =>
    existsSync(join(dirname(target), name)),
  );
  const audio = mediaFiles(project, media, join(dirname(target), folderBeside));
  const fits = sizeOf(audio) <= limits.bytes && audio.length <= limits.files;
  const xml = encodeDawProject({
    session,
    mixer,
    version: manifest.version,
    mediaOf: ({ sources }) => media.holding(sources),
    placeOf: ({ name, offline }) => ({
      path: `${fits ? 'audio' : folderBeside}/${name}`,
      external: offline || !fits,
    }),
  });
  const entries = [
    wholeFile('project.xml', xml),
    wholeFile('metadata.xml', encodeDawMetadata(session)),
    ...(fits ? audio.map((file) => ({ ...file, path: `audio/${basename(file.path)}` })) : []),
  ];
  const zip = {
    path: target,
    size: sizeOf(entries),
    content: (findings: Findings) => zipped(entries, findings),
  };
  return {
    files: fits ? [zip] : [...audio, zip],
    needs: filesOnTracks(project),
    notes: fits
      ? []
      : [`The audio is too large for a zip. Keep the folder “${folderBeside}” beside it.`],
  };
}

/** Audio hardly shrinks, so it is stored as it is. */
async function* zipped(entries: PlannedFile[], findings: Findings): AsyncGenerator<Piece> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const { path, isMedia, content } of entries) {
    const entry = isMedia ? new ZipPassThrough(path) : new ZipDeflate(path);
    zip.add(entry);
    for await (const piece of content(findings)) {
      entry.push(typeof piece === 'number' ? new Uint8Array(piece) : piece);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
