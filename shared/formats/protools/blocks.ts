import type { ByteOrder } from '../binary/reader.ts';
import { CountLimit, maxFalseStarts } from './limits.ts';

export const blockMark = 0x5a;
/** The mark, the revision and the size. */
const blockPrefixSize = 7;
/** The prefix and the content type. */
const blockHeaderSize = 9;
/** Stands for the content type of the first block, which has none. */
export const pointerType = -1;

export interface Block {
  offset: number;
  /** The offset after its last byte. */
  end: number;
  type: number;
  revision: number;
}

export function payloadOf(block: Block): number {
  return block.offset + (block.type === pointerType ? blockPrefixSize : blockHeaderSize);
}

/** Data that only looks like a header seldom has a type in the range that Pro Tools uses. */
export function isUsualType(type: number): boolean {
  return type >= 0x0f00 && type < 0x5000;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, '0');
}

export function typeName(type: number): string {
  return type === pointerType ? 'none' : `0x${hex(type, 4)}`;
}

/** Finds block headers in an unmasked file. Nothing flags them, so each is a guess that fits. */
export class BlockFinder {
  readonly view: DataView;
  readonly little: boolean;
  private readonly falseStarts = new CountLimit(maxFalseStarts, 'false block headers');

  constructor(
    readonly bytes: Uint8Array,
    readonly order: ByteOrder,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.little = order === 'little';
  }

  /** The block that starts at `offset`, if it ends by `limit`. */
  at(offset: number, limit: number): Block | undefined {
    const { bytes, view, little } = this;
    if (bytes[offset] !== blockMark || offset + blockHeaderSize > bytes.length) return undefined;
    const revision = view.getUint16(offset + 1, little);
    const size = view.getUint32(offset + 3, little);
    // In doubles, so a false size near 2^32 cannot wrap round into the parent.
    const end = offset + blockPrefixSize + size;
    if (revision > 255 || size < 2 || end > limit) return undefined;
    return { offset, end, type: view.getUint16(offset + 7, little), revision };
  }

  /** The next block in a range; with a `type`, the next of that type at any depth. */
  next(start: number, end: number, type?: number): Block | undefined {
    const adjacent = this.at(start, end);
    if (adjacent && (type ?? adjacent.type) === adjacent.type) return adjacent;
    const range = this.bytes.subarray(start, end);
    for (let at = range.indexOf(blockMark); at >= 0; at = range.indexOf(blockMark, at + 1)) {
      const block = this.at(start + at, end);
      if (block && (type ?? block.type) === block.type) return block;
      this.falseStarts.spend(1);
    }
    return undefined;
  }

  /** Where the payload of the last header before `offset` starts, or else `earliest`. */
  lastPayloadBefore(offset: number, earliest: number): number {
    for (let at = offset - blockHeaderSize; at >= earliest; at--) {
      if (isUsualType(this.at(at, this.bytes.length)?.type ?? 0)) return at + blockHeaderSize;
    }
    return earliest;
  }

  *all(start: number, end: number, type?: number): Generator<Block> {
    for (let block = this.next(start, end, type); block; block = this.next(block.end, end, type)) {
      yield block;
    }
  }
}
