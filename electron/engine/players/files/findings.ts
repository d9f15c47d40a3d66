import { isWrittenByCradle } from '../../../../shared/claims.ts';
import { CradleError } from '../../../../shared/errors.ts';
import type { Finding } from '../../../../shared/jobs.ts';
import type { Track } from '../../../../shared/model.ts';
import { baseName, extensionOf } from '../../../../shared/names.ts';
import { formatBytes, formatDuration } from '../../../../shared/units.ts';
import { removeFiles } from '../../storage/durable.ts';
import { withSource } from '../../storage/byte-source.ts';
import type { ByteSource, Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';
import { isUnusual, type Firmware } from './firmware.ts';
import { isPlayable, type TrackFiles } from './track-files.ts';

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
    return unlessDiskFailed(error);
  }
}

function unlessDiskFailed(error: unknown): undefined {
  if (error instanceof CradleError && !['io', 'unplugged'].includes(error.code)) return undefined;
  throw error;
}

/** The kinds of file that an earlier Cradle took for playable without looking closely enough. */
const doubtfulExtensions = ['m4a', 'm4b', 'mp4', 'aac', 'aif', 'aiff'];

/** Finds the copies that an earlier Cradle wrote and the firmware gets wrong. */
export async function diagnoseCopies(
  volume: Volume,
  firmware: Firmware,
  tracks: Track[],
): Promise<{ findings: Finding[]; rewrites: Track[] }> {
  const { describeAudio } = await import('../../audio/describe.ts');
  const findings: Finding[] = [];
  const rewrites: Track[] = [];
  for (const track of tracks.filter(isWrittenByCradle)) {
    const { path } = track;
    if (!isPlayable(path, firmware)) continue;
    const open = (): Promise<ByteSource> => volume.open(path);
    const described = doubtfulExtensions.includes(extensionOf(path))
      ? await withSource(open(), (file) => describeAudio(file, path)).catch(unlessDiskFailed)
      : undefined;
    if (described && isUnusual(described.format)) {
      const message = 'The player skips this kind of file. It has to be converted from its source.';
      findings.push({ kind: 'wrong-copy', path, message });
      continue;
    }
    const { flaws } = firmware;
    if (!flaws?.mayBeIn(track)) continue;
    const message = await withSource(open(), flaws.inTags).catch(unlessDiskFailed);
    if (!message) continue;
    findings.push({ kind: 'wrong-copy', path, message, repair: 'Write its tags again.' });
    rewrites.push(track);
  }
  return { findings, rewrites };
}
