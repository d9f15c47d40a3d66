// Writing Ogg's pages: https://www.rfc-editor.org/rfc/rfc3533#section-6

import { pageHeadBytes, type OggPage } from '../payload/ogg.ts';

const offsets = { flags: 5, granule: 6, serial: 14, number: 18, checksum: 22, pieces: 26 };
const continuesPacket = 1;
const fullPiece = 255;
const maxPieces = 255;

/** Ogg's CRC-32 shifts the other way than zlib's. */
const crcTable = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

export function numberOf(page: OggPage): number {
  return page.bytes.readUInt32LE(offsets.number);
}

/** Gives `page` a number, and with it a new checksum. */
export function renumber(page: Buffer, number: number): void {
  page.writeUInt32LE(number >>> 0, offsets.number);
  page.writeUInt32LE(0, offsets.checksum);
  let crc = 0;
  for (let index = 0; index < page.length; index++) {
    crc = (crc << 8) ^ (crcTable[(crc >>> 24) ^ (page[index] ?? 0)] ?? 0);
  }
  page.writeInt32LE(crc, offsets.checksum);
}

/** Header packets on as few pages as hold them. */
export function paginate(packets: Uint8Array[], serial: number, firstNumber: number): Buffer[] {
  const bodies = Buffer.concat(packets);
  const lacing = packets.flatMap(({ length }) => [
    ...new Array<number>(Math.floor(length / fullPiece)).fill(fullPiece),
    length % fullPiece,
  ]);
  const pages: Buffer[] = [];
  for (let [index, start] = [0, 0]; index < lacing.length; index += maxPieces) {
    const pieces = lacing.slice(index, index + maxPieces);
    const end = pieces.reduce((sum, piece) => sum + piece, start);
    const page = Buffer.concat([
      Buffer.alloc(pageHeadBytes),
      Buffer.from(pieces),
      bodies.subarray(start, end),
    ]);
    page.write('OggS');
    page.writeUInt8(lacing[index - 1] === fullPiece ? continuesPacket : 0, offsets.flags);
    page.writeBigInt64LE(pieces.some((piece) => piece < fullPiece) ? 0n : -1n, offsets.granule);
    page.writeUInt32LE(serial, offsets.serial);
    page.writeUInt8(pieces.length, offsets.pieces);
    renumber(page, firstNumber + pages.length);
    pages.push(page);
    start = end;
  }
  return pages;
}
