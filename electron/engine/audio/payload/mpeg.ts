import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { frameHeaderAt } from '../../../../shared/formats/mpeg/header.ts';
import { FrameScanner, lookahead } from '../../../../shared/formats/mpeg/scanner.ts';
import { trailerBytes, trailingTagLength } from '../../../../shared/formats/mpeg/trailer.ts';
import { peekAt, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';

const windowBytes = lookahead + 4096;
/** How far into junk the first and the last frame are looked for. */
const searchBytes = 1 << 20;
const maxTrailingTags = 16;
const maxInfoFrames = 4;
/** Behind a frame's header and side information, which has one of three lengths. */
const xingOffsets = [13, 21, 36];
const vbriOffset = 36;

/** The ID3, APE and Lyrics3 tags that `range` ends with, in the order of the file. */
export async function trailingTags(source: ByteSource, { start, end }: Range): Promise<Range[]> {
  const tags: Range[] = [];
  while (tags.length < maxTrailingTags) {
    const tailStart = Math.max(start, end - trailerBytes);
    const length = trailingTagLength(await peekAt(source, tailStart, end - tailStart));
    if (length === 0 || length > end - start) break;
    tags.unshift({ start: end - length, end });
    end -= length;
  }
  return tags;
}

export async function withoutTrailingTags(source: ByteSource, range: Range): Promise<Range> {
  const [first] = await trailingTags(source, range);
  return { start: range.start, end: first?.start ?? range.end };
}

/**
 * From the first frame of sound to the end of the last whole one. Reads only the two ends.
 * `tableBytes` are those of the Info frame before it.
 */
export async function mpegPayload(
  source: ByteSource,
  range: Range,
): Promise<Range & { tableBytes: number }> {
  const untagged = await withoutTrailingTags(source, range);
  const info = await infoFramesOf(source, untagged);
  const end = await endOfLastFrame(source, { start: info.end, end: untagged.end });
  return { start: info.end, end, tableBytes: info.end - info.start };
}

/** It ends where the sound begins, and is empty in a file that has no Info frame. */
async function infoFramesOf(source: ByteSource, { start, end }: Range): Promise<Range> {
  const scanner = new FrameScanner(start);
  for (let searched = 0; searched < searchBytes && scanner.position < end;) {
    const position = scanner.position;
    const window = await peekAt(source, position, Math.min(windowBytes, end - position));
    const isLast = window.length < windowBytes || position + window.length === end;
    scanner.scan(window, isLast);
    const run = scanner.runs.find(({ frames }) => frames > 0);
    if (run)
      return { start: run.start, end: position + behindInfoFrames(window, run.start - position) };
    if (isLast) break;
    searched += windowBytes - lookahead;
  }
  return { start, end: start };
}

/** A Xing, Info or VBRI frame holds no sound, and programs add, drop and rewrite it. */
function behindInfoFrames(window: Uint8Array, start: number): number {
  let offset = start;
  for (let count = 0; count < maxInfoFrames; count++) {
    const header = frameHeaderAt(window, offset);
    const has = (text: string, at: number): boolean => hasAscii(window, offset + at, text);
    const isInfo =
      xingOffsets.some((at) => has('Xing', at) || has('Info', at)) || has('VBRI', vbriOffset);
    if (!header || !isInfo) break;
    offset = header.bitrate > 0 ? offset + header.length : nextHeader(window, offset);
  }
  return offset;
}

/** A free-format frame does not state its length. */
function nextHeader(window: Uint8Array, start: number): number {
  const stream = frameHeaderAt(window, start)?.stream;
  for (let offset = start + 1; offset < window.length; offset++) {
    if (frameHeaderAt(window, offset)?.stream === stream) return offset;
  }
  return start;
}

async function endOfLastFrame(source: ByteSource, { start, end }: Range): Promise<number> {
  for (let length = 8192; length <= searchBytes; length *= 8) {
    const position = Math.max(start, end - length);
    const scanner = new FrameScanner(position);
    scanner.scan(await peekAt(source, position, end - position), true);
    // One or two frames at the very end may be chance bytes in junk.
    const run = scanner.runs.findLast(({ frames }) => frames >= 3);
    if (run) return run.end;
    if (position === start) break;
  }
  return end;
}
