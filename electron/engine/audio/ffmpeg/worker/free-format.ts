import { CradleError } from '../../../../../shared/errors.ts';
import { frameHeaderAt, sideInfoEnd } from '../../../../../shared/formats/mpeg/header.ts';
import { FrameScanner, lookahead } from '../../../../../shared/formats/mpeg/scanner.ts';
import type { Input } from './input.ts';

const topBitrateBits = 0xe0;
/** How far back a frame's data can begin, in the frames before it. */
const reservoirBytes = 511;

/**
 * Rewrites free-format Layer III, which FFmpeg does not know, as frames of the top standard
 * bit rate. The added room goes where one frame's data ends and the next one's begins, so that
 * every pointer into the bit reservoir stays true and no audio changes.
 */
export function* withStandardBitrate(input: Input): Generator<Uint8Array, void> {
  const unpaddedLength = measureFrames(input);
  const held: { head: Uint8Array; room: number }[] = [];
  const data: number[] = [];
  function* release(keep: number): Generator<Uint8Array> {
    for (let next; (next = held[0]) && data.length - next.room >= keep; held.shift()) {
      yield Uint8Array.of(...next.head, ...data.splice(0, next.room));
    }
  }

  let filler: number[] = [];
  for (let at = 0, header; (header = frameHeaderAt(input.bytes(at, 4), 0));) {
    const frame = input.bytes(at, unpaddedLength + header.length);
    at += frame.length;
    const isMpeg1 = header.samples === 1152;
    const sideStart = (frame[1] ?? 0) & 1 ? 4 : 6;
    const head = frame.slice(0, sideInfoEnd(header) + sideStart - 4);
    head[2] = (head[2] ?? 0) | topBitrateBits;
    const length = frameHeaderAt(head, 0)?.length ?? 0;
    if (length < frame.length) {
      const message =
        'It is free-format MP3 above the highest standard bit rate, which Cradle cannot decode.';
      throw new CradleError('unsupported', message);
    }
    const [high = 0, low = 0] = head.subarray(sideStart);
    const back = isMpeg1 ? (high << 1) | (low >> 7) : high;
    data.splice(Math.max(0, data.length - back), 0, ...filler);
    data.push(...frame.subarray(head.length));
    filler = new Array<number>(length - frame.length).fill(0);
    held.push({ head, room: length - head.length });
    yield* release(reservoirBytes);
  }
  data.push(...filler);
  yield* release(0);
}

/** A padded frame is one byte longer. */
function measureFrames(input: Input): number {
  const scanner = new FrameScanner();
  scanner.scan(input.bytes(0, 2 * lookahead), input.size <= 2 * lookahead);
  const [run] = scanner.runs;
  if (!run?.frames || run.header.layer !== 3) {
    throw new CradleError('unsupported', 'The length of its free-format frames cannot be told.');
  }
  return Math.floor((run.end - run.start) / run.frames);
}
