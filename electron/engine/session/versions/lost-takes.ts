import { stat } from 'node:fs/promises';
import { basename, relative, sep } from 'node:path';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { frameBytesOf, type PcmHeader } from '../../../../shared/formats/pcm/format.ts';
import { readPcmHeader } from '../../../../shared/formats/pcm/header.ts';
import { originator } from '../../../../shared/formats/pcm/wav.ts';
import { Clock } from '../../../../shared/formats/protools/clock.ts';
import type { LostTake } from '../../../../shared/formats/protools/opened.ts';
import type { Session } from '../../../../shared/formats/protools/session.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { fold } from '../../../../shared/names.ts';
import type { Task } from '../../task.ts';
import { bestMatch } from '../find/match.ts';
import { projectLimits, searchFolder } from '../find/search.ts';
import { readHeaderOf, withRandomAccess } from '../random-access.ts';

/** Pro Tools makes what lies in these, so none of it is a recording. */
const renderedFolders = new Set(['Bounced Files', 'Fade Files', 'Rendered Files'].map(fold));
/** Where dates are those of a copy, whatever came with the same copy may be the newer. */
const copyingMs = 3_600_000;

/** The recordings in a project's folder that are newer than a version, and that it does not use. */
export async function findLostTakes(
  project: { folder: string; isProject: boolean; areDatesDoubtful: boolean },
  { session, savedAtMs }: { session?: Session; savedAtMs: number },
  { signal }: Task,
): Promise<LostTake[]> {
  const { folder, isProject, areDatesDoubtful } = project;
  const limits = isProject ? projectLimits : { ...projectLimits, depth: 0 };
  const { paths } = await searchFolder(folder, limits, new Set(), signal);
  const since = savedAtMs - (areDatesDoubtful ? copyingMs : 0);
  const isUsed = usesOf(session);
  // By its stated length, as a session's audio is found.
  const isKnown = async (path: string): Promise<boolean> => isUsed(path, await readHeaderOf(path));
  const takes: LostTake[] = [];
  for (const path of paths) {
    signal?.throwIfAborted();
    const [inside = ''] = relative(folder, path).split(sep);
    if (renderedFolders.has(fold(inside))) continue;
    const stats = await stat(path).catch(() => undefined);
    if (!stats || stats.mtimeMs <= since) continue;
    const header = await readTakeHeader(path).catch(() => undefined);
    if (!header?.frames || header.originator === originator || (await isKnown(path))) continue;
    const { sampleRate, channels, frames: length, timeReference } = header;
    takes.push({
      ...{ path, name: basename(path), recordedAt: stats.mtime.toISOString() },
      ...{ sampleRate, channels, length, timeReference },
      ...(session && placeIn(session, header)),
    });
  }
  return takes.sort((one, other) => one.recordedAt.localeCompare(other.recordedAt));
}

/**
 * A recorder writes a file's length now and then, or only when it stops. So after a crash, what lies
 * past the length that the whole file states is audio too.
 */
export function readTakeHeader(path: string): Promise<PcmHeader> {
  return withRandomAccess(path, async (file) => {
    const header = await readPcmHeader(file);
    const { container, dataStart, storedFrames } = header;
    const order = container === 'wav' ? 'little' : 'big';
    const statedEnd = 8 + new Reader(await file.read(4, 4), order).u32();
    const audioEnd = dataStart + storedFrames * frameBytesOf(header);
    const isUnfinished = header.frames === 0 || statedEnd <= audioEnd;
    const onDisk = Math.max(0, Math.floor((file.size - dataStart) / frameBytesOf(header)));
    const frames = isUnfinished ? onDisk : storedFrames;
    return { ...header, frames, storedFrames: frames };
  });
}

/** A copy of one of the session's files counts as that file. */
function usesOf(session?: Session): (path: string, header: PcmHeader) => boolean {
  const byLength = groupBy(session?.audioFiles ?? [], ({ length }) => length);
  return (path, header) =>
    (byLength.get(header.frames) ?? []).some((file) => bestMatch(file, [], [{ path, header }]));
}

function placeIn(session: Session, header: PcmHeader): Pick<LostTake, 'start' | 'timecode'> {
  const { timecode, sampleRate } = session;
  if (header.timeReference === undefined || !timecode || header.sampleRate <= 0) return {};
  const seconds = header.timeReference / header.sampleRate - timecode.startFrame / timecode.rate;
  const start = Math.round(seconds * sampleRate);
  const label = new Clock(session).position(start, 'timecode');
  return { timecode: label, start: start >= 0 ? start : undefined };
}
