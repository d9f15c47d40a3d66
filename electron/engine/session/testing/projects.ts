import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { channelsOfWav } from '../../../../shared/formats/pcm/testing/files.ts';
import type { SessionDraft } from '../../../../shared/formats/protools/build/draft.ts';
import { buildSession } from '../../../../shared/formats/protools/build/session.ts';
import type { SessionExport } from '../../../../shared/formats/protools/opened.ts';
import { scratch } from '../../testing/scratch.ts';
import { exportProject } from '../export/export.ts';
import { openProject, type Project } from '../project.ts';

/** A project on disk, with `audio` in its Audio Files. */
export function projectOf(draft: SessionDraft, audio: Record<string, Uint8Array | string> = {}) {
  const files = Object.entries(audio).map(([name, bytes]) => [`Audio Files/${name}`, bytes]);
  const folder = scratch({ 'Song.ptx': buildSession(draft), ...Object.fromEntries(files) });
  return openProject(join(folder, 'Song.ptx'));
}

export async function openSession(path: string) {
  return (await openProject(path)).session;
}

/** Exports into a new folder. */
export function exportAs(project: Project, kind: SessionExport) {
  return exportProject(project, { kind, target: join(scratch(), `Song.${kind}`) });
}

/** The channels of each stem. */
export async function stemsOf(project: Project) {
  const { stems } = await exportAs(project, 'stems');
  return stems!.map(({ path }) => channelsOfWav(readFileSync(path)));
}

/** Where two runs of samples first differ by more than `tolerance`, or -1. */
export function firstDifference(one: Float32Array, other: Float32Array, tolerance = 0) {
  if (one.length !== other.length) return Math.min(one.length, other.length);
  return one.findIndex((sample, at) => !(Math.abs(sample - other[at]!) <= tolerance));
}
