import { CradleError } from '../../../../shared/errors.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName } from '../../../../shared/names.ts';
import { formatDuration } from '../../../../shared/units.ts';
import { removeFiles } from '../../storage/durable.ts';
import { withSource } from '../../storage/sources.ts';
import type { Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';
import type { Shelf } from './shelf.ts';

export interface FileDiagnosis {
  findings: Finding[];
  /** Returns `tracks` with their true lengths. */
  repair(tracks: Track[]): Promise<Track[]>;
}

/** Two ways of measuring one file differ by less than this. */
const lengthToleranceMs = 100;

/** Finds empty files, and tracks that have lost audio since Cradle last saw them. */
export async function diagnoseFiles(context: OpenContext, shelf: Shelf): Promise<FileDiagnosis> {
  const { volume, memory } = context;
  const findings = shelf.emptyFiles.map((path): Finding => ({
    kind: 'cut-track',
    path,
    message: 'The file is empty.',
    repair: 'Delete the empty file.',
  }));
  const lengths = new Map<string, number>();
  const byPath = new Map(shelf.tracks.map((track) => [track.path, track]));
  for (const path of shelf.contents.files) {
    const before = memory.lastAt(path);
    if (!before || memory.movedTo(path) !== undefined) continue;
    const track = byPath.get(path);
    if (!track && (await volume.sizeOf(path))) {
      findings.push({ kind: 'cut-track', path, message: 'The file no longer holds any audio.' });
    }
    if (!track || track.bytes >= before.bytes) continue;
    // A smaller file may only have lost its cover.
    const durationMs = await trueLength(volume, path);
    const intact = durationMs !== undefined && durationMs >= before.durationMs - lengthToleranceMs;
    if (intact) continue;
    if (durationMs !== undefined) lengths.set(track.id, durationMs);
    const left =
      durationMs === undefined
        ? 'Part'
        : `Only ${formatDuration(durationMs)} of ${formatDuration(before.durationMs)}`;
    findings.push({
      kind: 'cut-track',
      path,
      message: `${left} of the track is left. Add it again to get all of it.`,
      repair: 'Keep what is left.',
    });
  }
  return {
    findings,
    async repair(tracks) {
      await removeFiles(volume, shelf.emptyFiles);
      return tracks.map((track) => ({
        ...track,
        durationMs: lengths.get(track.id) ?? track.durationMs,
      }));
    },
  };
}

/** Undefined when the file is too damaged to tell. */
async function trueLength(volume: Volume, path: string): Promise<number | undefined> {
  const { examineAudio } = await import('../../music/examine.ts');
  try {
    const { durationMs } = await withSource(volume.open(path), (source) =>
      examineAudio(source, baseName(path)),
    );
    return durationMs;
  } catch (error) {
    if (error instanceof CradleError && !['io', 'unplugged'].includes(error.code)) return undefined;
    throw error;
  }
}
