// A copy of MP3 audio that is louder or quieter, with an Info frame that is still true of it.

import { crc16 } from '../../../../shared/formats/mpeg/crc.ts';
import { shiftFrames } from '../../../../shared/formats/mpeg/gain.ts';
import { frameHeaderAt } from '../../../../shared/formats/mpeg/header.ts';
import { readInfoFrame, withOtherSound } from '../../../../shared/formats/mpeg/info-frame.ts';
import { readAt, streamOf, withSource, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';

const longestFrame = 1441;

/** The frames in `ranges`, shifted by `steps`. As many bytes come out as went in. */
export async function* shiftedChunks(
  open: () => Promise<ByteSource>,
  [first, ...others]: Range[],
  steps: number,
): AsyncGenerator<Uint8Array> {
  if (!first) return;
  const head = await withSource(open(), (source) => readAt(source, first.start, longestFrame));
  const infoBytes = readInfoFrame(head) ? (frameHeaderAt(head, 0)?.length ?? 0) : 0;
  const ranges = [{ ...first, start: first.start + infoBytes }, ...others];
  if (infoBytes > 0) {
    // It stands in front of the sound whose checksum it holds, so the sound is shifted twice.
    let checksum = 0;
    for await (const chunk of shifted(streamOf(open, ranges), steps)) {
      checksum = crc16(chunk, checksum);
    }
    yield withOtherSound(head.subarray(0, infoBytes), checksum);
  }
  yield* shifted(streamOf(open, ranges), steps);
}

async function* shifted(
  chunks: AsyncIterable<Uint8Array>,
  steps: number,
): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = shiftFrames(bytes, steps);
    rest = bytes.subarray(end);
    if (end > 0) yield bytes.subarray(0, end);
  }
  if (rest.length > 0) yield rest;
}
