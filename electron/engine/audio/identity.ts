// What makes two files the same track: their coded sound, whatever their names and tags.
// Identities are stored on players and in libraries, so a change to this rule needs a migration.

import { createHash } from 'node:crypto';
import type { Span } from '../../../shared/audio-format.ts';
import { chunksOf, type Range } from '../storage/byte-source.ts';
import { checksumOf } from '../storage/checksum.ts';
import type { ByteSource } from '../storage/volume.ts';
import { payloadOf } from './payload.ts';
import { oggEnds, pagesFrom } from './payload/ogg.ts';
import type { Layout } from './sniff.ts';

const sampleCount = 5;
const sampleBytes = 4096;
/** Up to here, one read of everything costs no more than the samples. */
const readWholeBytes = 1 << 16;
const oggSampleBytes = 8192;
const digestLength = 16;

/**
 * The length of a file's sound and a digest of samples of it, in about ten short reads. `bytes`
 * is what a copy takes without its tags.
 */
export async function identityOf(
  source: ByteSource,
  layout: Layout,
): Promise<{ identity: string; bytes: number }> {
  const payload = await payloadOf(source, layout);
  const bytes = payload.end - payload.start;
  const ogg = layout.container === 'ogg' && (await oggEnds(source, payload.start, oggSampleBytes));
  const hash = createHash('sha256');
  if (ogg) ogg.ends.forEach((end) => hash.update(end));
  else for await (const chunk of chunksOf(source, samplesOf(payload))) hash.update(chunk);
  const length = ogg ? ogg.samples : bytes;
  return {
    identity: `${length.toString(36)}-${hash.digest('hex').slice(0, digestLength)}`,
    bytes: bytes + (payload.tableBytes ?? 0),
  };
}

/** The length and checksum of all of a file's sound, to settle what samples leave in doubt. */
export async function fingerprintOf(
  source: ByteSource,
  layout: Layout,
  signal?: AbortSignal,
): Promise<string> {
  const payload = await payloadOf(source, layout);
  let bytes = 0;
  async function* sound(): AsyncGenerator<Uint8Array> {
    if (layout.container === 'ogg') {
      for await (const { body } of pagesFrom(source, payload.start, 1 << 20)) {
        bytes += body.length;
        yield body;
      }
    }
    if (bytes > 0) return;
    bytes = payload.end - payload.start;
    yield* chunksOf(source, [payload]);
  }
  const checksum = await checksumOf(sound(), signal);
  return formatFingerprint(bytes, checksum);
}

export function formatFingerprint(bytes: number, checksum: number): string {
  return `${bytes}:${checksum.toString(16)}`;
}

/** The identity of a cue track or a chapter is its file's, then `@` and its first and last sample. */
export function spanOf(identity = ''): { image: string; span: Span } | undefined {
  const [, image, start, end] = /^(.*)@(\d+)-(\d*)$/.exec(identity) ?? [];
  return image === undefined
    ? undefined
    : { image, span: { start: Number(start), end: end ? Number(end) : undefined } };
}

/** Evenly spread from one end to the other, since many tracks start and end in silence. */
function samplesOf(payload: Range): Range[] {
  const bytes = payload.end - payload.start;
  if (bytes <= readWholeBytes) return [payload];
  return Array.from({ length: sampleCount }, (_, index) => {
    const start = payload.start + Math.floor(((bytes - sampleBytes) * index) / (sampleCount - 1));
    return { start, end: start + sampleBytes };
  });
}
