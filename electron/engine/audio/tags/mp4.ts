import { CradleError } from '../../../../shared/errors.ts';
import { asciiBytes, hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { withinBytes, type TagEdit } from '../../../../shared/formats/tags/edit.ts';
import {
  boxesIn,
  editItemList,
  encodeBox,
  type Box,
} from '../../../../shared/formats/tags/mp4-items.ts';
import { slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { damagedHeaders } from '../errors.ts';
import { chunksIn, listChunks, mp4, type Chunk } from '../payload/chunks.ts';
import { readTag, type Piece } from './pieces.ts';

const spareIds = ['free', 'skip'];
const pathToOffsets = ['trak', 'mdia', 'minf', 'stbl'];
/** The version and flags of a `meta` box, which QuickTime leaves out. */
const metaLead = new Uint8Array(4);
const itunesHandler = encodeBox(
  'hdlr',
  new Uint8Array(8),
  asciiBytes('mdirappl'),
  new Uint8Array(9),
);

export async function editMp4(source: ByteSource, edit: TagEdit): Promise<Piece[]> {
  const boxes = await listChunks(chunksIn(source, mp4, 0));
  const movie = boxes.find(({ id }) => id === 'moov');
  if (!movie) throw damagedHeaders();
  const old = await readTag(source, { start: movie.body, end: movie.end });
  const edited = editMovie(boxesIn(old), edit);
  const sizeOf = ({ start, end }: Chunk): number => end - start;
  const spare = boxes.filter(({ id }) => spareIds.includes(id));
  const kept = new Set(withinBytes(spare, sizeOf, edit.maxBytes));
  const dropped = spare.filter((box) => !kept.has(box));
  if (!edited && dropped.length === 0) return [source];
  if (boxes.some(({ id }) => id === 'moof')) {
    throw new CradleError('unsupported', 'It is stored in fragments, as for streaming.');
  }

  const header = edited ?? encodeBox('moov', old);
  const changes = [
    { ...movie, growth: header.length - sizeOf(movie) },
    ...dropped.map((box) => ({ ...box, growth: -sizeOf(box) })),
  ].sort((a, b) => a.start - b.start);
  moveOffsets(header.subarray(8), 0, (offset) =>
    changes.reduce((sum, { end, growth }) => sum + (end <= offset ? growth : 0), offset),
  );
  return [
    ...changes.flatMap(({ id, start }, index) => [
      slice(source, changes[index - 1]?.end ?? 0, start),
      ...(id === 'moov' ? [header] : []),
    ]),
    slice(source, changes.at(-1)?.end ?? 0),
  ];
}

/** The `moov` box with these children, as `edit` wants it. Undefined where nothing changes. */
function editMovie(children: Box[], edit: TagEdit): Uint8Array | undefined {
  const userData = children.find(({ id }) => id === 'udta');
  const inUserData = userData ? boxesIn(userData.body) : [];
  const meta = inUserData.find(
    (box) => box.id === 'meta' && childrenOfMeta(box).some(isItunesHandler),
  );
  const inMeta = meta ? childrenOfMeta(meta) : boxesIn(itunesHandler);
  const list = inMeta.find(({ id }) => id === 'ilst');
  const edited = editItemList(list?.body ?? new Uint8Array(), edit);
  const isLean = [...children, ...inUserData, ...inMeta].every(
    ({ id, bytes }) => !spareIds.includes(id) || bytes.length <= (edit.maxBytes ?? Infinity),
  );
  if (!edited && isLean) return undefined;
  const without = (boxes: Box[], replaced?: Box): Uint8Array[] =>
    boxes.filter((box) => box !== replaced && !spareIds.includes(box.id)).map(({ bytes }) => bytes);
  const newMeta = encodeBox(
    'meta',
    metaLead,
    ...without(inMeta, list),
    edited ?? list?.bytes ?? encodeBox('ilst'),
  );
  const newUserData = encodeBox('udta', newMeta, ...without(inUserData, meta));
  return encodeBox('moov', ...without(children, userData), newUserData);
}

function childrenOfMeta({ body }: Box): Box[] {
  return boxesIn(body.subarray(hasAscii(body, 4, 'hdlr') ? 0 : metaLead.length));
}

function isItunesHandler({ id, body }: Box): boolean {
  return id === 'hdlr' && hasAscii(body, 8, 'mdir');
}

/** Each track lists where in the file its samples lie. Changes those lists in place. */
function moveOffsets(content: Uint8Array, depth: number, moved: (offset: number) => number): void {
  for (const { id, body } of boxesIn(content)) {
    if (id === pathToOffsets[depth]) moveOffsets(body, depth + 1, moved);
    if (id !== 'stco' && id !== 'co64') continue;
    const view = new DataView(body.buffer, body.byteOffset, body.length);
    const width = id === 'stco' ? 4 : 8;
    for (let at = 8; at + width <= body.length; at += width) {
      const offset = moved(width === 4 ? view.getUint32(at) : Number(view.getBigUint64(at)));
      if (width === 8) view.setBigUint64(at, BigInt(offset));
      else if (offset < 2 ** 32) view.setUint32(at, offset);
      else throw new CradleError('limit', 'With tags it would pass 4 GB.');
    }
  }
}
