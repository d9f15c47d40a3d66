import { frameHeaderAt } from '../../../../../shared/formats/mpeg/header.ts';
import { piecesOf, type Input } from '../input.ts';
import type { Packet, Stream } from '../stream.ts';
import { withStandardBitrate } from './free-format.ts';

const pieceBytes = 1 << 13;

/** `input` is whole frames and nothing else. */
export function mpegStream(input: Input): Stream {
  const isFree = frameHeaderAt(input.bytes(0, 4), 0)?.bitrate === 0;
  function* packets(): Generator<Packet> {
    const all = { start: 0, end: input.size };
    for (const bytes of isFree ? withStandardBitrate(input) : piecesOf(input, all, pieceBytes)) {
      yield { bytes };
    }
  }
  return { coding: { kind: 'mpeg' }, packets: packets() };
}
