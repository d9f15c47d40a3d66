import { join } from 'node:path';
import type { Span } from '../../../shared/audio-format.ts';
import { openFile, slice, type Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { cdImageAsWav } from './cd-image.ts';
import { unpackEntry } from './zip/unpack.ts';

/** A file on the computer, or in a zip there. */
export interface FileLocation {
  path: string;
  /** The file's name inside `path`, which is then a zip. */
  entry?: string;
  /** A cue sheet says that it holds a CD's bare samples. It then opens as a WAV file. */
  isRaw?: true;
}

/** Where a track's audio is: a file, or a piece of one. */
export interface AudioLocation extends FileLocation {
  /** The audio file's bytes inside that, as for a part of an Mp3Wrap file. */
  range?: Range;
  /** The track's stretch of that audio file's sound, as for a cue track or a chapter. */
  span?: Span;
}

/** A location that another thread can read by itself. */
export interface LocalAudio extends Omit<AudioLocation, 'entry'> {
  /** Deletes whatever had to be unpacked. */
  release(): Promise<void>;
}

/** For messages, and for comparing places: a zip stands in it as a folder. */
export function pathOf({ path, entry }: FileLocation): string {
  return entry === undefined ? path : join(path, entry);
}

export async function makeLocal(
  { path, entry, range, span, isRaw }: AudioLocation,
  signal?: AbortSignal,
): Promise<LocalAudio> {
  if (entry === undefined) return { path, range, span, isRaw, release: () => Promise.resolve() };
  const file = await unpackEntry(path, entry, signal);
  const offset = file.range?.start ?? 0;
  const inner = range && { start: offset + range.start, end: offset + range.end };
  return { ...file, range: inner ?? file.range, span, isRaw };
}

/** The whole audio file that a location names, whatever its span. */
export async function openLocation(
  location: AudioLocation,
  signal?: AbortSignal,
): Promise<ByteSource> {
  const { path, range, release } = await makeLocal(location, signal);
  const file = await openFile(path).catch(async (error: unknown) => {
    await release();
    throw error;
  });
  const source = range ? slice(file, range.start, range.end) : file;
  const close = (): Promise<void> => file.close().finally(release);
  if (!location.isRaw) return { ...source, close };
  try {
    return { ...(await cdImageAsWav(source)), close };
  } catch (error) {
    await close();
    throw error;
  }
}
