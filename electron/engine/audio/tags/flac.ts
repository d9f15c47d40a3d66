import { CradleError } from '../../../../shared/errors.ts';
import { Writer } from '../../../../shared/formats/binary/writer.ts';
import { withinBytes, type TagEdit } from '../../../../shared/formats/tags/edit.ts';
import { editVorbisComment, emptyComment } from '../../../../shared/formats/tags/vorbis-comment.ts';
import { checkedCount } from '../../../../shared/formats/tags/item.ts';
import { slice } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { damagedHeaders } from '../errors.ts';
import { flacBlockIds, flacBlocks, type Chunk } from '../payload/chunks.ts';
import { readTag, sizeOf, type Piece } from './pieces.ts';

const isLastBlock = 0x80;
const maxBlockBytes = 0xffffff;
/** What the first frame reads as, where no block is marked as the last. */
const frameSyncId = '127';

export async function editFlac(source: ByteSource, edit: TagEdit): Promise<Piece[]> {
  const [streamInfo, ...blocks] = await flacBlocks(source, 0);
  const framesStart = (blocks.at(-1) ?? streamInfo)?.end ?? source.size;
  const runsIntoSound = blocks.some(({ id }) => id === frameSyncId);
  if (!streamInfo || framesStart >= source.size || runsIntoSound) throw damagedHeaders();
  checkedCount(blocks.length);
  const old = blocks.find(({ id }) => id === flacBlockIds.comment);
  const stored = old ? await readTag(source, { start: old.body, end: old.end }) : emptyComment;
  const { comment } = editVorbisComment(stored, edit);
  const others = blocks.filter(({ id }) => id !== flacBlockIds.comment);
  const weightOf = ({ id, start, end }: Chunk): number =>
    id === flacBlockIds.seekTable ? 0 : end - start;
  const kept = withinBytes(others, weightOf, edit.maxBytes);
  if (!comment && kept.length === others.length) return [source];

  const contentOf = ({ id, body, end }: Chunk): [string, Piece] => [id, slice(source, body, end)];
  const contents: [string, Piece][] = [
    contentOf(streamInfo),
    [flacBlockIds.comment, comment ?? stored],
    ...kept.map(contentOf),
  ];
  return [
    slice(source, 0, streamInfo.start),
    ...contents.flatMap(([id, content], index) => [
      flacBlockHead(
        Number(id) | (index === contents.length - 1 ? isLastBlock : 0),
        sizeOf(content),
      ),
      content,
    ]),
    slice(source, framesStart),
  ];
}

export function flacBlockHead(type: number, size: number): Uint8Array {
  if (size > maxBlockBytes) throw new CradleError('limit', 'Its tags would take more than 16 MB.');
  return new Writer('big').u8(type).unsigned(size, 3).finish();
}
