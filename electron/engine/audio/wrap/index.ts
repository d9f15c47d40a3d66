import { crc32 } from 'node:zlib';
import { CradleError } from '../../../../shared/errors.ts';
import {
  decodeIndex,
  findIndex,
  headerBytes,
  maxIndexBytes,
  type Part,
} from '../../../../shared/formats/mp3wrap/index.ts';
import { id3v2Length } from '../../../../shared/formats/mpeg/id3.ts';
import { decodeNarrow } from '../../../../shared/formats/binary/narrow-text.ts';
import { formatBytes } from '../../../../shared/units.ts';
import { chunksOf, peekAt, readAt, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { progressReporter, type Task } from '../../task.ts';

export interface WrapPart extends Range {
  name: string;
  storedName: Part['name'];
}

/** Offsets count from the start of the file. The range is that of the index and the parts. */
export interface WrapIndex extends Range {
  checksum: number;
  parts: WrapPart[];
}

/** Follows the last part, so that a tagger does not take that part's ID3v1 tag for the file's. */
export const endMark = Uint8Array.of(0);

/** How far behind the tags an index is looked for: taggers leave padding in front of it. */
const searchBytes = 8192;
const maxLeadingTags = 64;

/** Undefined when the file is not wrapped. Only `checkWrap` tells whether the parts are there. */
export async function readWrapIndex(source: ByteSource): Promise<WrapIndex | undefined> {
  const start = await locateIndex(source);
  if (start === undefined) return undefined;
  const { checksum, dataStart, parts } = decodeIndex(await readAt(source, start, maxIndexBytes));
  let end = start + dataStart;
  const placed = parts.map(({ name, bytes }) => ({
    name: decodeNarrow(name),
    storedName: name,
    start: end,
    end: (end += bytes),
  }));
  return { start, end, checksum, parts: placed };
}

/** For a file that the user says is wrapped. */
export async function requireWrapIndex(source: ByteSource): Promise<WrapIndex> {
  const index = await readWrapIndex(source);
  if (!index) throw new CradleError('unsupported', 'It is not an Mp3Wrap file: it has no index.');
  return index;
}

/** Throws when the file is cut short or its checksum is wrong. */
export async function checkWrap(
  source: ByteSource,
  index: WrapIndex,
  task: Task = {},
): Promise<void> {
  const remedy = 'Get a whole copy of the file.';
  const cut = index.parts.findIndex((part) => part.end > source.size);
  if (cut >= 0) {
    const place = `in part ${cut + 1} of ${index.parts.length}`;
    const missing = formatBytes(index.end - source.size);
    const message = `This Mp3Wrap file is cut short ${place}; it lacks ${missing}.`;
    throw new CradleError('damaged', message, { remedy });
  }
  const report = progressReporter(task);
  const covered = { start: index.start + headerBytes, end: index.end };
  let [checksum, bytesDone] = [0, 0];
  for await (const chunk of chunksOf(source, [covered])) {
    task.signal?.throwIfAborted();
    checksum = crc32(chunk, checksum);
    bytesDone += chunk.length;
    report({ phase: 'reading', bytesDone, bytesTotal: covered.end - covered.start });
  }
  if (crc32(endMark, checksum) !== index.checksum) {
    const message = 'This Mp3Wrap file is damaged: its CRC does not match its contents.';
    throw new CradleError('damaged', message, { remedy });
  }
}

async function locateIndex(source: ByteSource): Promise<number | undefined> {
  for (let position = 0, tags = 0; tags <= maxLeadingTags; tags++) {
    const head = await peekAt(source, position, searchBytes);
    const tagBytes = id3v2Length(head);
    if (tagBytes === 0) {
      const offset = findIndex(head);
      return offset < 0 ? undefined : position + offset;
    }
    position += tagBytes;
  }
  return undefined;
}
