import { CradleError } from '../../../shared/errors.ts';
import { hasAscii } from '../../../shared/formats/binary/ascii.ts';
import { Reader } from '../../../shared/formats/binary/reader.ts';
import { id3v2HeaderBytes, id3v2Length } from '../../../shared/formats/mpeg/id3.ts';
import type { Examined } from './examine.ts';
import { checksumOf } from '../storage/checksum.ts';
import { chunksOf, readAt } from '../storage/byte-source.ts';
import type { Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';

const finders: Partial<Record<string, (source: ByteSource) => Promise<Range[]>>> = {
  flac: flacFrames,
  wav: wavData,
  ogg: oggPages,
  asf: async (source) => [{ start: await asfHeaderBytes(source), end: source.size }],
};

/** Equal for two files with the same coded audio, whatever their tags. */
export async function payloadChecksum(source: ByteSource, file: Examined): Promise<string> {
  const { container } = file.format;
  if (container === 'mpeg') return file.fingerprint;
  const ranges = (await finders[container]?.(source))?.map(({ start, end }) => ({
    start,
    end: Math.min(end, source.size),
  }));
  if (!ranges?.some(({ start, end }) => start < end)) {
    throw new CradleError('unsupported', 'Cradle cannot tell its audio from its tags.');
  }
  return String(await checksumOf(chunksOf(source, ranges)));
}

export async function asfHeaderBytes(source: ByteSource): Promise<number> {
  return new Reader(await readAt(source, 16, 4), 'little').u32();
}

async function flacFrames(source: ByteSource): Promise<Range[]> {
  let start = id3v2Length(await readAt(source, 0, id3v2HeaderBytes)) + 'fLaC'.length;
  for (let last = false; !last;) {
    const block = new Reader(await readAt(source, start, 4), 'big');
    last = block.u8() >= 0x80;
    start += 4 + block.u24();
  }
  const id3v1 = Math.max(start, source.size - 128);
  return [{ start, end: hasAscii(await readAt(source, id3v1, 3), 0, 'TAG') ? id3v1 : source.size }];
}

async function wavData(source: ByteSource): Promise<Range[]> {
  for (let start = 12 + 8; ;) {
    const head = await readAt(source, start - 8, 8);
    const size = new Reader(head, 'little').skip(4).u32();
    if (hasAscii(head, 0, 'data')) return [{ start, end: start + size }];
    start += size + (size % 2) + 8;
  }
}

/** The bodies of the pages on which samples end. Their headers are renumbered by an edit. */
async function oggPages(source: ByteSource): Promise<Range[]> {
  const ranges: Range[] = [];
  for (let position = 0; ;) {
    const head = await readAt(source, position, 27 + 255);
    if (head.length < 27 || !hasAscii(head, 0, 'OggS')) return ranges;
    const page = new Reader(head, 'little').seek(6);
    const samples = page.i64();
    const length = page.bytes(page.seek(26).u8()).reduce((sum, segment) => sum + segment, 0);
    const start = position + page.offset;
    position = start + length;
    if (samples > 0) ranges.push({ start, end: position });
  }
}
