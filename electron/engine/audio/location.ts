import type { Span } from '../../../shared/audio-format.ts';
import { openFile, slice, type Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';

/** A file on the computer, or in a zip there. */
export interface FileLocation {
  path: string;
  /** The file's name inside `path`, which is then a zip. */
  entry?: string;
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

export function makeLocal({ path, range, span }: AudioLocation): Promise<LocalAudio> {
  return Promise.resolve({ path, range, span, release: () => Promise.resolve() });
}

/** The whole audio file that a location names, whatever its span. */
export async function openLocation(location: AudioLocation): Promise<ByteSource> {
  const { path, range, release } = await makeLocal(location);
  const file = await openFile(path).catch(async (error: unknown) => {
    await release();
    throw error;
  });
  const source = range ? slice(file, range.start, range.end) : file;
  return { ...source, close: () => file.close().finally(release) };
}
