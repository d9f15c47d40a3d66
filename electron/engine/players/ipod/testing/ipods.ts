import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import type { TrackChanges } from '../../../../../shared/formats/ipod/tracks.ts';
import { playerAt } from '../../../testing/players.ts';
import { scratch, writeFiles } from '../../../testing/scratch.ts';
import { paths } from '../device.ts';
import { filledIpod, sysInfos } from './filled.ts';
import { afterUse, listedBy, testGuid } from './firmware.ts';

export { filledIpod, sysInfos };

export function ipodAt(root: string, guid?: string) {
  const read = (path: string) =>
    existsSync(join(root, path)) ? readFileSync(join(root, path)) : undefined;
  return {
    ...playerAt(root),
    has: (path: string) => existsSync(join(root, path)),
    /** The records of its database, checked as the firmware would. */
    records: () => listedBy(read(paths.database)!, guid),
    use: (uses: Parameters<typeof afterUse>[1], onTheGo?: string[]) =>
      writeFiles(root, afterUse(read, uses, onTheGo)),
  };
}

export function usedIpod(
  model: keyof typeof sysInfos = 'video',
  more: TrackChanges[] = [],
  files = {},
) {
  const root = scratch({ ...filledIpod(model, more), ...files });
  return ipodAt(root, model === 'classic' ? testGuid : undefined);
}

/** A PNG of four squares, in these colours from the top left. */
export function squares(colours: number[][], side = 16) {
  const rows = Array.from({ length: side }, (_, y) => [
    0,
    ...Array.from(
      { length: side },
      (_, x) => colours[2 * +(y >= side / 2) + +(x >= side / 2)]!,
    ).flat(),
  ]);
  const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer).reverse();
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([word(side), word(side), Buffer.from([8, 2, 0, 0, 0])])),
    chunk('IDAT', deflateSync(Buffer.from(rows.flat()))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

export const [red, green, blue, white] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
] as [number[], number[], number[], number[]];
