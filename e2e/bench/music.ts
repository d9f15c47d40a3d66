import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mp3 } from '../../electron/engine/testing/music.ts';
import { demoMusic } from '../../scripts/paths.ts';
import { frameHeaderAt } from '../../shared/formats/mpeg/header.ts';
import { id3v2Length } from '../../shared/formats/mpeg/id3.ts';
import type { Bench } from './bench.ts';

export const demoTrack = join(demoMusic, 'Night Bus', '01 Last Stop.mp3');
export const demoBytesPerSecond = 12_000;

const demoFile = readFileSync(demoTrack);
const demoFrames = demoFile.subarray(id3v2Length(demoFile));

/** About `bytes` of real MP3 frames: the demo track, over and over. */
export function realFrames(bytes: number) {
  const frames = Buffer.alloc(bytes + 1000, demoFrames);
  let end = 0;
  while (end < bytes) end += frameHeaderAt(frames, end)!.length;
  return frames.subarray(0, end);
}

/** A folder of tagged MP3s, all different, ten to an album and five albums to an artist. */
export function mp3Library(bench: Bench, count: number, bytesEach = 2000) {
  const folder = bench.folder();
  const body = realFrames(bytesEach);
  const files = Array.from({ length: count }, (_, index) => {
    const tags = {
      title: `Track ${index + 1}`,
      album: `Album ${Math.floor(index / 10) + 1}`,
      artist: `Artist ${Math.floor(index / 50) + 1}`,
      trackNumber: (index % 10) + 1,
    };
    const file = join(folder, tags.artist, tags.album, `${tags.title}.mp3`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, mp3({ ...tags, seed: index + 1, frames: 4, bitrate: 96 }));
    writeFileSync(file, body, { flag: 'a' });
    return file;
  });
  return { folder, files };
}

/** The sizes of the MP3s under a folder, to confirm that timed work was done. */
export function mp3Sizes(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.mp3'))
    .map((path) => statSync(join(folder, path)).size);
}
