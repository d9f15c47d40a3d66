import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mp3Frames } from '../../electron/engine/testing/music.ts';
import { demoMusic } from '../../scripts/paths.ts';
import { frameHeaderAt } from '../../shared/formats/mpeg/header.ts';
import { encodeId3v2, id3v2Length } from '../../shared/formats/mpeg/id3.ts';
import { encodeInfoFrame } from '../../shared/formats/mpeg/info-frame.ts';
import { noTags } from '../../shared/tags.ts';
import type { Bench } from './bench.ts';

export const demoTrack = join(demoMusic, 'Night Bus', '01 Last Stop.mp3');
export const demoBytesPerSecond = 12_000;

const demoFile = readFileSync(demoTrack);
const demoFrames = demoFile.subarray(id3v2Length(demoFile));

/** About `bytes` of real MP3 frames: the demo track, over and over. */
function realFrames(bytes: number) {
  const body = Buffer.alloc(bytes + 1000, demoFrames);
  let [end, frames] = [0, 0];
  for (; end < bytes; frames++) end += frameHeaderAt(body, end)!.length;
  return { body: body.subarray(0, end), frames };
}

/** A folder of tagged MP3s, all different, ten to an album and five albums to an artist. */
export function mp3Library(bench: Bench, count: number, bytesEach = 2000) {
  const folder = bench.folder();
  const { body, frames } = realFrames(bytesEach);
  const files = Array.from({ length: count }, (_, index) => {
    const tags = {
      title: `Track ${index + 1}`,
      album: `Album ${Math.floor(index / 10) + 1}`,
      artist: `Artist ${Math.floor(index / 50) + 1}`,
      trackNumber: (index % 10) + 1,
    };
    const file = join(folder, tags.artist, tags.album, `${tags.title}.mp3`);
    mkdirSync(dirname(file), { recursive: true });
    const own = mp3Frames({ seed: index + 1, frames: 4, bitrate: 96 });
    // As an encoder begins a file.
    const facts = { header: own, frames: frames + 4, bytes: own.length + body.length };
    const tag = encodeId3v2({ ...noTags, ...tags });
    writeFileSync(file, Buffer.concat([tag, encodeInfoFrame(facts), own]));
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
