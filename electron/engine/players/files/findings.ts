import { CradleError } from '../../../../shared/errors.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName } from '../../../../shared/names.ts';
import { formatBytes, formatDuration } from '../../../../shared/units.ts';
import { removeFiles } from '../../storage/durable.ts';
import { withSource } from '../../storage/byte-source.ts';
import type { Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';
import type { TrackFiles } from './track-files.ts';

interface FileDiagnosis {
  findings: Finding[];
  /** Returns `tracks` with their true lengths. */
  repair(tracks: Track[]): Promise<Track[]>;
}

/** Two ways of measuring one file differ by less than this. */
const lengthToleranceMs = 60;

/** Finds empty files, and tracks that have lost audio since Cradle last saw them. */
export async function diagnoseFiles(
  { volume, storedTracks }: OpenContext,
  onDisk: TrackFiles,
): Promise<FileDiagnosis> {
  const cut = (path: string, message: string, repair?: string): Finding => ({
    kind: 'cut-track',
    path,
    message,
    repair,
  });
  const findings = [
    ...onDisk.emptyFiles.map((path) => cut(path, 'The file is empty.', 'Delete the empty file.')),
    ...onDisk.notAudio
      .filter((path) => storedTracks.lastAt(path))
      .map((path) =>
        cut(path, 'The file no longer holds any audio.', 'Forget the track and leave the file.'),
      ),
  ];
  const lengths = new Map<string, number>();
  for (const { id, path, bytes } of onDisk.tracks) {
    const before = storedTracks.lastAt(path);
    if (!before || bytes >= before.bytes) continue;
    const durationMs = await countedLength(volume, path);
    if (durationMs !== undefined) lengths.set(id, durationMs);
    const loss = lossOf(before, bytes, durationMs);
    if (loss)
      findings.push(cut(path, `${loss} Add it again to get all of it.`, 'Keep what is left.'));
  }
  return {
    findings,
    async repair(tracks) {
      await removeFiles(volume, onDisk.emptyFiles);
      return tracks.map((track) => ({
        ...track,
        durationMs: lengths.get(track.id) ?? track.durationMs,
      }));
    },
  };
}

/** A smaller file may only have lost its cover. Counting frames can tell. */
function lossOf(before: Track, bytes: number, durationMs?: number): string | undefined {
  if (durationMs === undefined || before.durationMs === 0) {
    return `It has shrunk by ${formatBytes(before.bytes - bytes)} and may be cut short.`;
  }
  if (durationMs >= before.durationMs - lengthToleranceMs) return undefined;
  return `Only ${formatDuration(durationMs)} of its ${formatDuration(before.durationMs)} is left.`;
}

/** Undefined for a file without MPEG frames, whose header goes on claiming the whole length. */
async function countedLength(volume: Volume, path: string): Promise<number | undefined> {
  const { examineAudio } = await import('../../audio/examine.ts');
  try {
    const { durationMs, frames } = await withSource(volume.open(path), (source) =>
      examineAudio(source, baseName(path)),
    );
    return frames > 0 ? durationMs : undefined;
  } catch (error) {
    if (error instanceof CradleError && !['io', 'unplugged'].includes(error.code)) return undefined;
    throw error;
  }
}
