// What Rockbox gets wrong in the files of an earlier Cradle. See docs/formats/rockbox.md.

import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { Writer } from '../../../../shared/formats/binary/writer.ts';
import { hasLatin1Accents } from '../../../../shared/formats/mpeg/id3.ts';
import { decodeId3v2 } from '../../../../shared/formats/tags/id3v2.ts';
import type { Track } from '../../../../shared/model.ts';
import { extensionOf } from '../../../../shared/names.ts';
import { pickTags } from '../../../../shared/tags.ts';
import type { ByteSource } from '../../storage/volume.ts';
import type { Flaws } from '../files/firmware.ts';

export const rockboxFlaws: Flaws = {
  mayBeIn(track) {
    const extension = extensionOf(track.path);
    return (
      /^aif[fc]?$/.test(extension) || (/^(mp[23]|aac|tta)$/.test(extension) && hasAccents(track))
    );
  },
  inTags: flawInTag,
  mendCover: withColourTable,
};

function hasAccents(track: Track): boolean {
  const texts = Object.values(pickTags(track));
  return texts.some((text) => typeof text === 'string' && /[\x80-\xff]/.test(text));
}

async function flawInTag(source: ByteSource): Promise<string | undefined> {
  const [{ sniff }, { iffChunksIn }, { readTag }] = await Promise.all([
    import('../../audio/sniff.ts'),
    import('../../audio/payload/chunks.ts'),
    import('../../audio/tags/pieces.ts'),
  ]);
  const { container, leadingTags } = await sniff(source);
  let range = { start: 0, end: leadingTags[0] ?? 0 };
  if (container === 'aiff') {
    let previous = '';
    for await (const { id, body, end } of iffChunksIn(source, 'aiff')) {
      if (id.toUpperCase() === 'ID3 ') {
        if (previous !== 'SSND' || id !== 'ID3 ') return 'Rockbox does not find its tags.';
        range = { start: body, end };
      }
      previous = id;
    }
  }
  if (range.end === 0) return undefined;
  const { frames } = decodeId3v2(await readTag(source, range));
  return frames.some(hasLatin1Accents) ? 'Rockbox garbles the accents in its tags.' : undefined;
}

const markers = { start: 0xffd8, tables: 0xffdb, frame: 0xffc0, scan: 0xffda };
/** Its number, and 64 values of one byte. */
const tableBytes = 65;

/**
 * Rockbox takes quantisation table 1 for colour, whatever the JPEG says. One that has only table 0
 * gets a copy of it as table 1, which changes no pixel for any other reader.
 */
function withColourTable(jpeg: Uint8Array): Uint8Array | undefined {
  const reader = new Reader(jpeg, 'big');
  if (reader.remaining < 2 || reader.u16() !== markers.start) return undefined;
  const tables: Uint8Array[] = [];
  let frame: { start: number; body: Uint8Array } | undefined;
  while (reader.remaining >= 4) {
    const [start, marker, length] = [reader.offset, reader.u16(), reader.u16() - 2];
    if (marker === markers.scan || length < 0 || length > reader.remaining) break;
    const body = reader.bytes(length);
    if (marker === markers.tables) tables.push(body);
    if (marker === markers.frame) frame = { start, body };
  }
  const [table, other] = tables;
  const isInColour = frame?.body[5] === 3 && frame.body.length === 15;
  if (!frame || !isInColour || other || table?.length !== tableBytes || table[0] !== 0) {
    return undefined;
  }
  const rest = Uint8Array.from(jpeg.subarray(frame.start));
  // The last byte of the second and third component names its table.
  for (const at of [11, 14]) rest[4 + at] = 1;
  const mended = new Writer('big').bytes(jpeg.subarray(0, frame.start));
  mended.u16(markers.tables).u16(2 + tableBytes);
  return mended.u8(1).bytes(table.subarray(1)).bytes(rest).finish();
}
