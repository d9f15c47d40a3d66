// Learns what a file on a player is from a few short reads, since the cable is slow.

import { CradleError } from '../../../shared/errors.ts';
import type { FrameHeader } from '../../../shared/formats/mpeg/header.ts';
import { FrameScanner, type FrameRun } from '../../../shared/formats/mpeg/scanner.ts';
import { aacSearchBytes, findAac } from '../audio/adts.ts';
import { describeAudio, type Description } from '../audio/describe.ts';
import { formatOfFrames } from '../audio/frames.ts';
import { identityOf } from '../audio/identity.ts';
import { boxesAt, topBox } from '../audio/metadata/mp4-boxes.ts';
import { measureExcerpts, measureFrames, type Measure } from '../audio/mpeg/measure.ts';
import { withoutTrailingTags } from '../audio/payload/mpeg.ts';
import { pagesFrom, type OggPage } from '../audio/payload/ogg.ts';
import { sniff, type Layout } from '../audio/sniff.ts';
import { joinRanges } from '../audio/views.ts';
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
/** Holds the last page of an Ogg file at a usual bit rate. */
const oggWindowBytes = 1 << 14;

/** Throws only if the file cannot be read: whatever it holds is a fact. */
export async function readFacts(file: ByteSource, name: string): Promise<FileFacts> {
  const source = readingOnce(file);
  let isLengthEstimated: true | undefined;
  async function measure(source: ByteSource, range: Range): Promise<Measure> {
    const audio = await withoutTrailingTags(source, range);
    const exact = await measureExcerpts(source, audio);
    const sampled = exact ? undefined : await sampleFrames(source, audio);
    if (sampled?.hasManyRates) isLengthEstimated = true;
    return exact ?? sampled ?? measureFrames(source, range);
  }

  async function describe(): Promise<Description> {
    const layout = await sniff(source);
    const aac = await excerptOfAac(source, layout);
    if (!aac) return describeAudio(await outlineOf(source, layout), name, measure);
    isLengthEstimated = true;
    const excerpt = await describeAudio(aac.file, name);
    return { ...excerpt, durationMs: Math.round(excerpt.durationMs / aac.share) };
  }

  const described = await describe().catch(faultOfContent);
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

/** The file without the large parts that say nothing of its tags and length. */
async function outlineOf(source: ByteSource, { container, start }: Layout): Promise<ByteSource> {
  if (container === 'mp4' && start === 0) return withBlankCover(source);
  return container === 'ogg' ? withoutMiddlePages(source, start) : source;
}

/** Bare AAC states no length. This gives its tags around some frames, and their share of all. */
async function excerptOfAac(
  source: ByteSource,
  { container, leadingTags }: Layout,
): Promise<{ file: ByteSource; share: number } | undefined> {
  if (container !== 'adts') return undefined;
  const start = leadingTags.reduce((sum, length) => sum + length, 0);
  const { end } = await withoutTrailingTags(source, { start, end: source.size });
  if (end - start <= countedBytes) return undefined;
  const middle = Math.floor((start + end - aacSearchBytes) / 2);
  const found = findAac(await readAt(source, middle, aacSearchBytes));
  if (!found) return undefined;
  const frames = { start: middle + found.offset, end: middle + aacSearchBytes };
  return {
    file: joinRanges(source, [{ start: 0, end: start }, frames, { start: end, end: source.size }]),
    share: (frames.end - frames.start) / (end - start),
  };
}

async function withBlankCover(source: ByteSource): Promise<ByteSource> {
  const moov = await topBox(source, 'moov');
  const [meta] = moov ? await boxesAt(source, moov, 'udta', 'meta') : [];
  // Four bytes of flags stand in front of its boxes.
  const [cover] = meta
    ? await boxesAt(source, { ...meta, body: meta.body + 4 }, 'ilst', 'covr', 'data')
    : [];
  if (!cover || cover.end - cover.body < 2 * sectorBytes) return source;
  const [start, end] = [cover.body + sectorBytes, cover.end];
  return {
    size: source.size,
    async read(position, into) {
      const wanted = into.subarray(0, Math.max(0, source.size - position)).fill(0);
      await source.read(position, wanted.subarray(0, Math.max(0, start - position)));
      const behind = Math.max(position, end);
      await source.read(behind, wanted.subarray(behind - position));
      return wanted;
    },
    close: () => source.close(),
  };
}

/** The first pages have the tags, and the last has the length, unless it is of another stream. */
async function withoutMiddlePages(source: ByteSource, start: number): Promise<ByteSource> {
  let first: OggPage | undefined;
  for await (const page of pagesFrom(source, start, 4096)) {
    first = page;
    if (page.granule > 0) break;
  }
  for (const tailBytes of [oggWindowBytes, 4 * oggWindowBytes]) {
    const tailStart = source.size - tailBytes;
    if (!first || first.granule <= 0 || first.end >= tailStart) break;
    const found = Buffer.from(await readAt(source, tailStart, tailBytes)).indexOf('OggS\0');
    if (found < 0) continue;
    const next = await pagesFrom(source, tailStart + found, tailBytes).next();
    if (next.done || next.value.serial !== first.serial) break;
    const tail = { start: next.value.start, end: source.size };
    return joinRanges(source, [{ start: 0, end: first.end }, tail]);
  }
  return source;
}

/** The length of frames that no header counts, from their rate at some places. */
async function sampleFrames(
  source: ByteSource,
  audio: Range,
): Promise<(Measure & { hasManyRates: boolean }) | undefined> {
  const bytes = audio.end - audio.start;
  if (bytes <= countedBytes) return undefined;
  const wanted = Math.round((bytes * sampledShare) / sampleBytes);
  const count = Math.max(minSamples, Math.min(maxSamples, wanted));
  const rates = new Set<number>();
  async function runAt(position: number, length: number): Promise<FrameRun | undefined> {
    const scanner = new FrameScanner(position, (_, { bitrate }) => rates.add(bitrate));
    scanner.scan(await readAt(source, position, length), true);
    return scanner.runs.find(({ frames }) => frames >= 2);
  }
  let header: FrameHeader | undefined;
  let framesPerByte = 0;
  for (let index = 0; index < count; index++) {
    const position = audio.start + Math.floor(((bytes - sampleBytes) * (index + 0.5)) / count);
    const run = (await runAt(position, sampleBytes)) ?? (await runAt(position, 3 * sampleBytes));
    header ??= run?.header;
    // Only counting can tell the length of a file with a hole, as an unfinished download has.
    if (!run || run.header.stream !== header?.stream) return undefined;
    framesPerByte += run.frames / (run.end - run.start) / count;
  }
  if (!header) return undefined;
  const durationMs = Math.round(
    (bytes * framesPerByte * header.samples * 1000) / header.sampleRate,
  );
  const format = formatOfFrames(header, Math.round((bytes * 8) / durationMs));
  return { format, durationMs, isCutShort: false, hasManyRates: rates.size > 1 };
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
      if (length <= 0) return into.subarray(0, 0);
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
