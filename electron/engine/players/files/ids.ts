import { crc32 } from 'node:zlib';
import { fold } from '../../../../shared/names.ts';

/** A short id that the same path gets on every computer, unless it is `taken`. Adds it there. */
export function claimId(path: string, taken: Set<string>): string {
  for (let seed = 0; ; seed++) {
    const id = crc32(fold(path), seed).toString(16).padStart(8, '0');
    if (taken.has(id)) continue;
    taken.add(id);
    return id;
  }
}
