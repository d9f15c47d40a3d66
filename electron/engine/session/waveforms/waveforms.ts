import { join } from 'node:path';
import { toFault } from '../../../../shared/errors.ts';
import { frameBytesOf, type PcmHeader } from '../../../../shared/formats/pcm/format.ts';
import { framesPerPeak, measurePeaks, type Peaks } from '../../../../shared/formats/pcm/peaks.ts';
import { decodeChannel } from '../../../../shared/formats/pcm/samples.ts';
import {
  decodeWaveCacheRecord,
  readWaveCacheIndex,
  type WaveCacheIndex,
} from '../../../../shared/formats/wavecache/wavecache.ts';
import { openFile, withSource } from '../../storage/byte-source.ts';
import type { Project } from '../project.ts';
import { withRandomAccess } from '../random-access.ts';
import { withCachedPeaks } from './cache.ts';

const blockPeaks = 1024;
const indexes = new WeakMap<Project, Promise<WaveCacheIndex>>();

/** From the audio, or else from Pro Tools' own cache. Empty when there is neither. */
export async function readWaveform(project: Project, file: number): Promise<Peaks> {
  const { path, header } = project.matches[file] ?? {};
  try {
    if (path && header)
      return await withCachedPeaks(path, header.channels, () => measureFile(path, header));
    return await readFromWaveCache(project, project.session.audioFiles[file]?.id);
  } catch (error) {
    // A clip is drawn without its waveform. Playing or exporting it says what is wrong.
    if (toFault(error).code === 'unexpected') throw error;
    return [];
  }
}

function measureFile(path: string, header: PcmHeader): Promise<Peaks> {
  const { channels, storedFrames, dataStart } = header;
  const frameBytes = frameBytesOf(header);
  const peaks = Array.from(
    { length: channels },
    () => new Int16Array(2 * Math.ceil(storedFrames / framesPerPeak)),
  );
  const block = new Float32Array(blockPeaks * framesPerPeak);
  const buffer = new Uint8Array(block.length * frameBytes);
  return withSource(openFile(path), async (source) => {
    for (let start = 0; start < storedFrames; start += block.length) {
      const wanted = Math.min(block.length, storedFrames - start) * frameBytes;
      const bytes = await source.read(dataStart + start * frameBytes, buffer.subarray(0, wanted));
      const samples = block.subarray(0, bytes.length / frameBytes);
      peaks.forEach((ofChannel, channel) => {
        decodeChannel(bytes, header, channel, { samples, at: 0, step: 1 });
        measurePeaks(samples, ofChannel.subarray((2 * start) / framesPerPeak));
      });
    }
    return peaks;
  });
}

function readFromWaveCache(project: Project, id: string | undefined): Promise<Peaks> {
  return withRandomAccess(join(project.folder, 'WaveCache.wfm'), async (file) => {
    const index = indexes.get(project) ?? readWaveCacheIndex(file);
    indexes.set(project, index);
    const record = (await index).get(id);
    return record ? decodeWaveCacheRecord(await file.read(record.start, record.size)) : [];
  });
}
