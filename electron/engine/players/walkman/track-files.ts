import { CradleError } from '../../../../shared/errors.ts';
import {
  decodeTrackHeader,
  encodeTrackHeader,
  findKey,
  keyOf,
  scramble,
  trackHeaderBytes,
  type TrackHeader,
} from '../../../../shared/formats/esys/track-file.ts';
import { readAt, slice, withSource } from '../../storage/byte-source.ts';
import type { ByteSource, Volume } from '../../storage/volume.ts';
import type { Audio } from '../player.ts';

const keyProbeBytes = 8192;

export async function* encodeTrackFile(
  id: number,
  serial: number,
  { bytes, durationMs, frames, infoFrame, chunks }: Omit<Audio, 'format' | 'open'>,
): AsyncGenerator<Uint8Array> {
  yield encodeTrackHeader({
    fileBytes: trackHeaderBytes + (infoFrame?.length ?? 0) + bytes,
    durationMs,
    frames: frames + (infoFrame ? 1 : 0),
    serial,
  });
  // Other programs leave this frame in too, and an export needs it to play without gaps.
  if (infoFrame) yield scramble(Uint8Array.from(infoFrame), keyOf(id, serial));
  for await (const chunk of chunks) yield scramble(chunk, keyOf(id, serial));
}

/** Undefined when the file has no whole header. */
export async function readTrackHeader(
  volume: Volume,
  path: string,
): Promise<TrackHeader | undefined> {
  const bytes = await withSource(volume.open(path), (file) => readAt(file, 0, trackHeaderBytes));
  try {
    return decodeTrackHeader(bytes);
  } catch {
    return undefined;
  }
}

/** The key that a track file was really scrambled with. Undefined when it holds no MP3. */
export async function keyInUse(file: ByteSource, expected: number): Promise<number | undefined> {
  return findKey(await readAt(file, trackHeaderBytes, keyProbeBytes), expected);
}

/** A track file's MP3 frames. The key comes from the data, so that a wrong one loses nothing. */
export async function openPayload(
  volume: Volume,
  path: string,
  expectedKey: number,
): Promise<ByteSource> {
  const file = await volume.open(path);
  try {
    if (file.size <= trackHeaderBytes) throw new CradleError('damaged', 'It is empty.', { path });
    const key = (await keyInUse(file, expectedKey)) ?? expectedKey;
    const payload = slice(file, trackHeaderBytes);
    return {
      size: payload.size,
      read: async (position, into) => scramble(await payload.read(position, into), key),
      close: () => payload.close(),
    };
  } catch (error) {
    await file.close();
    throw error;
  }
}
