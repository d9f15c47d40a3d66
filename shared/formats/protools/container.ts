import { CradleError } from '../../errors.ts';
import { formatBytes } from '../../units.ts';
import { Reader } from '../binary/reader.ts';
import { BlockFinder, blockMark, pointerType, type Block } from './blocks.ts';
import { Holes, type Stretch } from './holes.ts';
import { ReadLimits, maxSessionBytes } from './limits.ts';
import { fileHeaderSize, maskTypes, toggleMask } from './mask.ts';
import { findOverwritten } from './overwritten.ts';
import { checkSignature, signature } from './signature.ts';

/** The first block holds only the offset of the last. */
export const pointerBlockSize = 11;

/** A session file with its mask off, split into its top-level blocks. */
export interface Container {
  finder: BlockFinder;
  masked: boolean;
  blocks: Block[];
  /** A file that is cut short has one just past its end. */
  holes: Holes;
}

export function checkSessionSize(size: number): void {
  if (size <= maxSessionBytes) return;
  const most = formatBytes(maxSessionBytes);
  throw new CradleError('limit', `It is larger than ${most}, the most that Cradle reads.`);
}

export function openContainer(file: Uint8Array): Container {
  checkSignature(file);
  checkSessionSize(file.length);
  const header = new Reader(file, 'little').seek(signature.length);
  const order = header.u8() === 0 ? 'little' : 'big';
  const [maskType, seed] = [header.u8(), header.u8()];
  const knownMask = maskType === maskTypes.perByte || maskType === maskTypes.perPage;

  // Unmasking leaves the header as it was, so only the blocks tell whether a mask is on.
  const unmasked = knownMask && split(new BlockFinder(toggleMask(file, maskType, seed), order));
  if (unmasked && unmasked.gaps.length === 0) return withHoles(file, unmasked, true);
  const plain = split(new BlockFinder(file, order));
  if (!unmasked && plain.gaps.length > 0) {
    throw new CradleError('unsupported', `It has a mask of unknown type ${maskType}.`);
  }
  const masked = unmasked && plain.gaps.length > 0 && isNoWorse(unmasked, plain);
  const best = masked ? unmasked : plain;
  if (best.blocks.every((block) => block.type === pointerType)) {
    throw new CradleError('damaged', 'Nothing after its header can be read.');
  }
  return withHoles(file, best, masked);
}

interface Split extends Pick<Container, 'finder' | 'blocks'> {
  /** The stretches that hold no block. */
  gaps: Stretch[];
  /** Where the first block says that the last one begins, or 0. */
  lastOffset: number;
}

function withHoles(file: Uint8Array, found: Split, masked: boolean): Container {
  const { finder, blocks, gaps } = found;
  const holes = new Holes();
  for (const { start, end } of findOverwritten(file, finder, blocks)) holes.add(start, end);
  gaps.forEach((gap, index) => {
    if (gap.start === file.length) holes.add(gap.start, gap.end);
    else holes.addGap(finder, gap, gaps[index - 1]?.end ?? fileHeaderSize);
  });
  const shifted = shiftedPart(found);
  if (shifted) holes.add(shifted.start, shifted.end);
  return { finder, masked, blocks, holes };
}

/**
 * Where bytes have been taken out or put in, as by a poor recovery, the last block has moved. The
 * block that it happened in has false sizes, so one track's settings may seem to be another's.
 */
function shiftedPart({
  finder,
  blocks,
  gaps: [gap, ...later],
  lastOffset,
}: Split): Stretch | undefined {
  const { length } = finder.bytes;
  if (!gap || gap.start === length || lastOffset === 0) return undefined;
  const isInPlace =
    blocks.some(({ offset }) => offset === lastOffset) ||
    [gap, ...later].some(
      ({ start, end }) => start <= lastOffset && lastOffset < Math.min(end, length),
    );
  if (isInPlace) return undefined;
  return {
    start: blocks.findLast(({ end }) => end <= gap.start)?.offset ?? gap.start,
    end: gap.end,
  };
}

const isNoWorse = (one: Split, other: Split): boolean => one.blocks.length >= other.blocks.length;

/** Top-level blocks run back to back to the end of the file. After damage, finds the run again. */
function split(finder: BlockFinder): Split {
  const { length } = finder.bytes;
  const limits = new ReadLimits();
  const blocks: Block[] = [];
  const gaps: Stretch[] = [];
  let offset = fileHeaderSize + pointerBlockSize;
  let lastOffset = 0;
  if (finder.bytes[fileHeaderSize] === blockMark && length >= offset) {
    const reader = new Reader(finder.bytes, finder.order).seek(fileHeaderSize + 1);
    blocks.push({ offset: fileHeaderSize, end: offset, type: pointerType, revision: reader.u16() });
    lastOffset = reader.skip(4).u32();
  }
  const cutShort = { start: length, end: length + 1 };

  while (offset < length) {
    limits.records.spend(1);
    const block = finder.at(offset, Infinity);
    if (block && block.end <= length) {
      blocks.push(block);
      offset = block.end;
    } else if (block && (lastOffset >= length || lastOffset === offset)) {
      blocks.push({ ...block, end: length });
      return { finder, blocks, gaps: [...gaps, cutShort], lastOffset };
    } else {
      const next = nextRun(finder, offset + 1, limits);
      gaps.push({ start: offset, end: next });
      offset = next;
    }
  }
  if (lastOffset >= length || blocks.length < 2) gaps.push(cutShort);
  return { finder, blocks, gaps, lastOffset };
}

/** Where two blocks next follow each other, or one ends the file. */
function nextRun(finder: BlockFinder, start: number, limits: ReadLimits): number {
  const { length } = finder.bytes;
  let block = finder.next(start, length);
  while (block && block.end < length && !finder.at(block.end, length)) {
    limits.records.spend(1);
    block = finder.next(block.offset + 1, length);
  }
  return block?.offset ?? length;
}
