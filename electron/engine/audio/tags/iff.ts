// WAV and AIFF. Firmware reads a WAV's INFO list, while taggers read the ID3 chunk of either.

import { CradleError } from '../../../../shared/errors.ts';
import { asciiBytes, hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import type { ByteOrder } from '../../../../shared/formats/binary/reader.ts';
import { Writer } from '../../../../shared/formats/binary/writer.ts';
import { withinBytes, type TagEdit } from '../../../../shared/formats/tags/edit.ts';
import { editId3v2 } from '../../../../shared/formats/tags/id3v2.ts';
import { checkedCount } from '../../../../shared/formats/tags/item.ts';
import { entriesOf } from '../../../../shared/formats/tags/properties.ts';
import { editInfo, fitsInfo } from '../../../../shared/formats/tags/riff-info.ts';
import { readAt, slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { damagedHeaders } from '../errors.ts';
import { iffChunksIn, type Chunk } from '../payload/chunks.ts';
import { readTag, sizeOf, type Piece } from './pieces.ts';

interface Dialect {
  order: ByteOrder;
  soundId: string;
  id3Id: string;
}

const waveDialect: Dialect = { order: 'little', soundId: 'data', id3Id: 'id3 ' };
const aiffDialect: Dialect = { order: 'big', soundId: 'SSND', id3Id: 'ID3 ' };
const firstChunk = 12;
const listNameBytes = 4;
const maxFileBytes = 2 ** 32 - 1;
const maxJunkBytes = 4096;
const nothing = new Uint8Array();

export async function editWav(source: ByteSource, edit: TagEdit): Promise<Piece[]> {
  const chunks = await chunksOfFile(source, 'wav');
  let list: Chunk | undefined;
  for (const chunk of chunks.filter(({ id }) => id === 'LIST')) {
    if (hasAscii(await readAt(source, chunk.body, listNameBytes), 0, 'INFO')) list ??= chunk;
  }
  const stored = list
    ? await readTag(source, { start: list.body + listNameBytes, end: list.end })
    : nothing;
  const entries = editInfo(stored, edit);
  const info = entries === stored ? undefined : Buffer.concat([asciiBytes('INFO'), entries]);
  const needsId3 =
    info !== undefined ||
    entriesOf(edit.tags).some(([property, text]) => text && !fitsInfo(property));
  const others = info ? chunks.filter((chunk) => chunk !== list) : chunks;
  return editChunks(source, waveDialect, others, edit, { info, needsId3 });
}

export async function editAiff(source: ByteSource, edit: TagEdit): Promise<Piece[]> {
  const chunks = await chunksOfFile(source, 'aiff');
  return editChunks(source, aiffDialect, chunks, edit, { needsId3: true });
}

/** Bytes that are no chunk may be sound that a wrong size left out, so only a few may be dropped. */
async function chunksOfFile(source: ByteSource, container: 'wav' | 'aiff'): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  for await (const chunk of iffChunksIn(source, container)) {
    if (!/^[ -~]{4}$/.test(chunk.id)) break;
    checkedCount(chunks.push(chunk));
  }
  if (source.size - (chunks.at(-1)?.end ?? 0) > maxJunkBytes) {
    throw new CradleError('damaged', 'It holds more than its headers say.');
  }
  return chunks;
}

/** `info` is the content of a new INFO list, which goes in front of the sound. */
async function editChunks(
  source: ByteSource,
  { order, soundId, id3Id }: Dialect,
  chunks: Chunk[],
  edit: TagEdit,
  { info, needsId3 }: { info?: Uint8Array; needsId3: boolean },
): Promise<Piece[]> {
  const sound = chunks.find(({ id }) => id === soundId);
  if (!sound) throw damagedHeaders();
  const old = chunks.find(({ id }) => id.toUpperCase() === 'ID3 ');
  const stored = old ? await readTag(source, { start: old.body, end: old.end }) : nothing;
  const id3 = old || needsId3 ? editId3v2(stored, edit) : stored;
  const others = chunks.filter((chunk) => chunk !== old);
  const kept = withinBytes(
    others,
    (chunk) => (chunk === sound ? 0 : chunk.end - chunk.start),
    edit.maxBytes,
  );
  // Rockbox looks for an AIFF's tag only directly behind the sound, and only under this name.
  const followsSound = soundId === aiffDialect.soundId;
  const isMisplaced =
    followsSound && old && (old.id !== id3Id || chunks[chunks.indexOf(sound) + 1] !== old);
  if (!info && id3 === stored && kept.length === others.length && !isMisplaced) return [source];

  const headOf = (id: string, size: number): Uint8Array => {
    if (size > maxFileBytes) throw new CradleError('limit', 'With tags it would pass 4 GB.');
    return new Writer(order).bytes(asciiBytes(id)).u32(size).finish();
  };
  const chunkOf = (id: string, content: Piece): Piece[] => [
    headOf(id, sizeOf(content)),
    content,
    new Uint8Array(sizeOf(content) % 2),
  ];
  const tag = id3.length > 0 ? chunkOf(followsSound ? id3Id : (old?.id ?? id3Id), id3) : [];
  const content = [
    slice(source, 8, firstChunk),
    ...kept.flatMap((chunk) => [
      ...(chunk === sound && info ? chunkOf('LIST', info) : []),
      ...chunkOf(chunk.id, slice(source, chunk.body, chunk.end)),
      ...(chunk === sound && followsSound ? tag : []),
    ]),
    ...(followsSound ? [] : tag),
  ];
  return [headOf(order === 'little' ? 'RIFF' : 'FORM', sizeOf(...content)), ...content];
}
