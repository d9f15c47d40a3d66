import { hex } from './blocks.ts';

/** The bytes of an id as hex, or nothing if all are zero. */
export function uniqueIdOf(bytes: Uint8Array): string | undefined {
  return bytes.some(Boolean) ? Array.from(bytes, (byte) => hex(byte, 2)).join('') : undefined;
}
