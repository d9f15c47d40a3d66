import { readMany } from '../binary/fields.ts';
import { Reader } from '../binary/reader.ts';
import { firstSlot, noNode, slotMarker, slotRecord } from './layout.ts';

export const maxResInfoBytes = 4 * 1024 * 1024;

/** The stars in each slot of RES_INFO.SYS; undefined where the bytes are no slot in use. */
export function decodeSlots(bytes: Uint8Array): (number | undefined)[] {
  const reader = new Reader(bytes, 'little').skip(firstSlot);
  const count = Math.min(Math.floor(reader.remaining / slotRecord.size), noNode);
  return readMany(reader, slotRecord, count).map(({ marker, stars }) =>
    marker === slotMarker && stars <= 5 ? stars : undefined,
  );
}

/** The one byte that holds a slot's stars. */
export function starsPosition(slot: number): number {
  return firstSlot + slot * slotRecord.size + 2;
}
