// Learns what a file on a player is from a few short reads, since the cable is slow.

import { CradleError } from '../../../shared/errors.ts';
import { FrameScanner } from '../../../shared/formats/mpeg/scanner.ts';
import { describeAudio } from '../audio/describe.ts';
import { formatOfFrames } from '../audio/frames.ts';
import { identityOf } from '../audio/identity.ts';
import { measureExcerpts, measureFrames, type Measure } from '../audio/mpeg/measure.ts';
import { withoutTrailingTags } from '../audio/payload/mpeg.ts';
import { sniff } from '../audio/sniff.ts';
import { readAt, type Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import type { FileFacts } from './file-facts.ts';

const sectorBytes = 512;
/** A longer read is a table or a picture, which nobody asks for twice. */
const maxKeptBytes = 1 << 16;
/** Holds two whole frames of the highest bit rate at 44.1 kHz, wherever it starts. */
const sampleBytes = 3200;
/** The samples of a file take this share of it, within these numbers. */
const sampledShare = 0.008;
const [minSamples, maxSamples] = [6, 64];
/** Up to here, counting every frame costs little more than sampling. */
const countedBytes = 1 << 16;

/** Throws only if the file cannot be read: whatever it holds is a fact. */
export async function readFacts(file: ByteSource, name: string): Promise<FileFacts> {
  const source = readingOnce(file);
  let isLengthEstimated: true | undefined;
  async function measure(source: ByteSource, range: Range): Promise<Measure> {
    const audio = await withoutTrailingTags(source, range);
    const exact = await measureExcerpts(source, audio);
    const sampled = exact ? undefined : await sampleFrames(source, audio);
    if (sampled) isLengthEstimated = true;
    return exact ?? sampled ?? measureFrames(source, range);
  }

  const described = await describeAudio(source, name, measure).catch(faultOfContent);
  if (described === 'not-audio') return { durationMs: 0, isRead: true, isNotAudio: true };
  const found = await sniff(source)
    .then((layout) => identityOf(source, layout))
    .catch(faultOfContent);
  const identity = typeof found === 'string' ? undefined : found.identity;
  if (described === 'unusable') return { durationMs: 0, isRead: true, identity };
  const { tags, untitled, durationMs } = described;
  const title = untitled ? '' : tags.title;
  return { durationMs, isRead: true, identity, isLengthEstimated, tags: { ...tags, title } };
}

/** A failing disk must stop the opening, or the next commit would drop good tracks. */
function faultOfContent(error: unknown): 'not-audio' | 'unusable' {
  if (!(error instanceof CradleError)) throw error;
  if (error.code === 'not-audio') return error.code;
  if (['protected', 'unsupported', 'damaged', 'limit'].includes(error.code)) return 'unusable';
  throw error;
}

/** The length of frames of many bit rates that no header counts, from their rate at some places. */
async function sampleFrames(source: ByteSource, audio: Range): Promise<Measure | undefined> {
  const bytes = audio.end - audio.start;
  if (bytes <= countedBytes) return undefined;
  const wanted = Math.round((bytes * sampledShare) / sampleBytes);
  const count = Math.max(minSamples, Math.min(maxSamples, wanted));
  const runs = [];
  for (let index = 0; index < count; index++) {
    const position = audio.start + Math.floor(((bytes - sampleBytes) * (index + 0.5)) / count);
    const scanner = new FrameScanner(position);
    scanner.scan(await readAt(source, position, sampleBytes), true);
    const run = scanner.runs.find(({ frames }) => frames >= 2);
    if (run) runs.push(run);
  }
  const header = runs[0]?.header;
  const alike = runs.filter((run) => run.header.stream === header?.stream);
  if (!header || alike.length <= count / 2) return undefined;
  const framesPerByte =
    alike.reduce((sum, { frames, start, end }) => sum + frames / (end - start), 0) / alike.length;
  const durationMs = Math.round(
    (bytes * framesPerByte * header.samples * 1000) / header.sampleRate,
  );
  const format = formatOfFrames(header, Math.round((bytes * 8) / durationMs));
  return { format, durationMs, isCutShort: false };
}

/** Tags, length and identity all look at the two ends of a file. This fetches each sector once. */
function readingOnce(file: ByteSource): ByteSource {
  const sectors = new Map<number, Uint8Array>();
  async function fetchSectors(first: number, end: number): Promise<void> {
    for (let start = first; start < end; start++) {
      if (sectors.has(start)) continue;
      let count = 1;
      while (start + count < end && !sectors.has(start + count)) count++;
      const bytes = await readAt(file, start * sectorBytes, count * sectorBytes);
      for (let at = 0; at < count; at++) {
        sectors.set(start + at, bytes.subarray(at * sectorBytes, (at + 1) * sectorBytes));
      }
    }
  }
  return {
    size: file.size,
    async read(position, into) {
      if (into.length > maxKeptBytes) return file.read(position, into);
      const length = Math.min(into.length, file.size - position);
      const first = Math.floor(position / sectorBytes);
      await fetchSectors(first, Math.ceil((position + length) / sectorBytes));
      let filled = 0;
      for (let sector = first; filled < length; sector++) {
        const start = position + filled - sector * sectorBytes;
        const part = sectors.get(sector)?.subarray(start, start + length - filled);
        if (!part?.length) break;
        into.set(part, filled);
        filled += part.length;
      }
      return into.subarray(0, filled);
    },
    close: () => file.close(),
  };
}
