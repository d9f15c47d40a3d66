// Finds the made-up sounds of `mp3Frames` in any bytes, with no help from the engine: in an MP3, a
// cue image or a Walkman's scrambled track alike.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Where `mp3Frames` puts the bytes that differ from frame to frame. */
const [markStart, markEnd] = [40, 56];

/** A Walkman flips the same bits of every byte, which leaves the differences between them alone. */
export function marksIn(bytes: Uint8Array) {
  const marks = new Set<string>();
  for (let at = 0; at + markEnd <= bytes.length; at++) {
    const key = bytes[at]! ^ 0xff;
    if ((bytes[at + 1]! ^ key) !== 0xfb || (bytes[at + 2]! ^ key) !== 0x90) continue;
    const mark = bytes.subarray(at + markStart, at + markEnd).map((byte) => byte ^ key);
    if (mark.some(Boolean)) marks.add(Buffer.from(mark).toString('hex'));
  }
  return marks;
}

export function filesBelow(folder: string) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => readFileSync(join(parentPath, name)));
}

/** Whether one of `files` has all of `marks`. */
export function holdsAll(files: Set<string>[], marks: string[]) {
  return files.some((file) => marks.every((mark) => file.has(mark)));
}
