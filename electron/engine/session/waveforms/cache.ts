import { createHash } from 'node:crypto';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Peaks } from '../../../../shared/formats/pcm/peaks.ts';
import { cradleHome } from '../../home.ts';
import { replaceHomeFile } from '../../storage/new-file.ts';

/** The version is in the name, so that each Cradle reads and removes only files of its own. */
const ending = '.v1.peaks';
/** Enough for about 100 GB of audio. */
const maxBytes = 500_000_000;
/** The folder is measured again after this much has been added. */
const trimEveryBytes = 20_000_000;
let addedBytes = trimEveryBytes;

const folderPath = (): string => join(cradleHome(), 'waveforms');

/**
 * Measures an audio file once for as long as its size and time stay. A cache file is the number of
 * peaks in a channel as a u32, then each channel's.
 */
export async function withCachedPeaks(
  audio: string,
  channels: number,
  measure: () => Promise<Peaks>,
): Promise<Peaks> {
  const { size, mtimeMs } = await stat(audio);
  const name = createHash('sha256')
    .update(`${size} ${mtimeMs} ${audio}`)
    .digest('hex')
    .slice(0, 32);
  const path = join(folderPath(), name + ending);
  const cached = await readFile(path).then(
    (bytes) => decode(bytes, channels),
    () => undefined,
  );
  if (cached) return cached;
  const peaks = await measure();
  // Without room for the cache, the waveform is only measured again.
  await store(path, encode(peaks)).catch(() => undefined);
  return peaks;
}

function encode(peaks: Peaks): Uint8Array {
  const count = Uint32Array.of(peaks[0]?.length ?? 0);
  return Buffer.concat([count, ...peaks].map(({ buffer }) => new Uint8Array(buffer)));
}

function decode(bytes: Buffer, channels: number): Peaks | undefined {
  const channelBytes = bytes.length >= 4 ? bytes.readUInt32LE() * 2 : NaN;
  if (bytes.length !== 4 + channelBytes * channels) return undefined;
  return Array.from({ length: channels }, (_, channel) => {
    const start = 4 + channel * channelBytes;
    return new Int16Array(new Uint8Array(bytes.subarray(start, start + channelBytes)).buffer);
  });
}

async function store(path: string, bytes: Uint8Array): Promise<void> {
  await replaceHomeFile(path, bytes);
  if ((addedBytes += bytes.length) < trimEveryBytes) return;
  addedBytes = 0;
  const names = (await readdir(folderPath())).filter((name) => name.endsWith(ending));
  const paths = names.map((name) => join(folderPath(), name));
  const files = await Promise.all(
    paths.map(async (one) => ({ path: one, stats: await stat(one) })),
  );
  let kept = 0;
  for (const file of files.sort((one, other) => other.stats.mtimeMs - one.stats.mtimeMs)) {
    if ((kept += file.stats.size) > maxBytes) await rm(file.path, { force: true });
  }
}
