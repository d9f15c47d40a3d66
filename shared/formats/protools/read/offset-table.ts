// The last block of a session says where each top-level block starts, and each playlist, lane and
// track. A whole file is read without it. In a damaged one, it proves which block is which.

import { payloadOf, type Block, type BlockFinder } from '../blocks.ts';
import type { Holes } from '../holes.ts';

export const offsetTableType = 0x0002;

/** An item is u8 1, u16 4, u16 1, and the u32 offset. A name may follow it. */
const itemSize = 9;
/** Before its first item, a row has the u16 type, i32 -1, five more bytes and a u32 count. */
const rowHeadSize = 15;

/** By the type of a top-level block: its offset, then those of its entries. Whole rows only. */
export function readOffsetTable(
  { bytes, view, little }: BlockFinder,
  table: Block,
  holes: Holes,
): Map<number, number[]> {
  const rows = new Map<number, number[]>();
  let row: { start: number; type: number; count: number; offsets: number[] } | undefined;
  for (let at = payloadOf(table) + rowHeadSize; at + itemSize <= table.end; at++) {
    if (bytes[at] !== 1 || view.getUint16(at + 1, little) !== 4) continue;
    if (view.getUint16(at + 3, little) !== 1) continue;
    const start = at - rowHeadSize;
    if (view.getInt32(start + 2, little) === -1) {
      const [type, count] = [view.getUint16(start, little), view.getUint32(at - 4, little)];
      row = { start, type, count, offsets: [] };
    }
    if (!row || row.offsets.push(view.getUint32(at + 5, little)) < row.count) continue;
    if (!holes.overlap(row.start, at + itemSize)) rows.set(row.type, row.offsets);
    row = undefined;
  }
  return rows;
}
