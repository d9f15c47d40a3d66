// hash58, without which a classic or a nano 3 or 4 shows no music. See docs/formats/ipod.md.

import { createHash, createHmac } from 'node:crypto';

const keyPrefix = Buffer.from('6723fe304533f890992107c1d012b2a10781', 'hex');
const schemeOffset = 0x30;
const hash = { start: 0x58, end: 0x6c };
/** These count as zeros in what is signed. */
const unsigned = [{ start: 0x18, end: 0x20 }, { start: 0x32, end: 0x46 }, hash];
/** A second signature that iTunes adds, and that no longer fits after an edit. */
const hash72 = { start: 0x70, end: 0xa0 };

/** The substitution table of AES (FIPS 197), from its definition. */
function aesTable(): number[] {
  const powers = [1];
  for (let power = 1; powers.length < 255; powers.push(power)) {
    power ^= (power << 1) ^ (power & 0x80 ? 0x11b : 0);
  }
  return Array.from({ length: 256 }, (_, byte) => {
    const inverse = byte && (powers[(255 - powers.indexOf(byte)) % 255] ?? 0);
    const rotated = (by: number): number => ((inverse << by) | (inverse >> (8 - by))) & 0xff;
    return inverse ^ rotated(1) ^ rotated(2) ^ rotated(3) ^ rotated(4) ^ 0x63;
  });
}

const table = aesTable();

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

/** `guid` is the iPod's FireWire GUID, as 16 hexadecimal digits. */
export function keyOf(guid: string): Buffer {
  const bytes = Buffer.from(guid, 'hex');
  const mixed = [0, 2, 4, 6].flatMap((at) => {
    const [a = 0, b = 0] = bytes.subarray(at);
    const multiple = a && b ? (a * b) / greatestDivisor(a, b) : 1;
    return [multiple >> 8, multiple & 0xff].flatMap((half) => [
      table[half] ?? 0,
      table.indexOf(half),
    ]);
  });
  return createHash('sha1').update(keyPrefix).update(Buffer.from(mixed)).digest();
}

function hashOf(database: Uint8Array, guid: string): Buffer {
  const head = Buffer.from(database.subarray(0, hash.end));
  for (const { start, end } of unsigned) head.fill(0, start, end);
  return createHmac('sha1', keyOf(guid)).update(head).update(database.subarray(hash.end)).digest();
}

/** Whether a database's header is long enough to hold a signature. */
export function canBeSigned(head: Uint8Array): boolean {
  return head.length >= hash.end;
}

export function isSignedFor(database: Uint8Array, guid: string): boolean {
  return hashOf(database, guid).equals(database.subarray(hash.start, hash.end));
}

/** Changes `database`, whose header is `headBytes` long. */
export function sign(database: Uint8Array, headBytes: number, guid: string): void {
  database.subarray(0, headBytes).fill(0, hash72.start, hash72.end).set([1, 0], schemeOffset);
  database.set(hashOf(database, guid), hash.start);
}
