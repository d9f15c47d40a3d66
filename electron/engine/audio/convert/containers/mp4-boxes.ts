import { CradleError } from '../../../../../shared/errors.ts';
import { Reader } from '../../../../../shared/formats/binary/reader.ts';
import type { Input } from '../input.ts';

/** `start` and `end` are those of its body. */
export interface Box {
  input: Input;
  type: string;
  headStart: number;
  start: number;
  end: number;
}

/** The sample sizes of a hundred hours of AAC. */
const maxTableBytes = 64_000_000;

export function wholeFile(input: Input): Box {
  return { input, type: '', headStart: 0, start: 0, end: input.size };
}

/** `skip` passes over fields that stand in front of the boxes. */
export function* boxesIn({ input, start, end }: Box, skip = 0): Generator<Box> {
  for (let at = start + skip; at + 8 <= end;) {
    const head = new Reader(input.bytes(at, 16), 'big');
    let size = head.u32() || end - at;
    const type = String.fromCharCode(...head.bytes(4));
    if (size === 1 && head.remaining === 8) size = Number(head.i64());
    if (size < head.offset) return;
    yield { input, type, headStart: at, start: at + head.offset, end: Math.min(end, at + size) };
    at += size;
  }
}

export function findBox(parent: Box | undefined, type: string, skip = 0): Box | undefined {
  if (parent) for (const box of boxesIn(parent, skip)) if (box.type === type) return box;
  return undefined;
}

/** The box at the end of a path of types. */
export function boxAt(parent: Box, ...types: string[]): Box {
  const box = types.reduce<Box | undefined>((outer, type) => findBox(outer, type), parent);
  if (!box) throw new CradleError('damaged', `Its MP4 structure lacks the ${types.at(-1)} box.`);
  return box;
}

export function readerOf({ input, type, start, end }: Box): Reader {
  if (end - start > maxTableBytes)
    throw new CradleError('limit', `Its MP4 ${type} box is too large.`);
  return new Reader(input.bytes(start, end - start), 'big');
}

/** The field behind the two dates of `tkhd` and `mdhd`, which are twice as wide in version 1. */
export function fieldAfterDates(box: Box): number {
  const reader = readerOf(box);
  return reader.seek(reader.u8() === 1 ? 20 : 12).u32();
}
