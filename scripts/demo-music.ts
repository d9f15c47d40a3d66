// npm run demo-music: synthesises resources/demo/.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createMp3Encoder } from 'wasm-media-encoders';
import { encodeId3v2 } from '../shared/formats/mpeg/id3.ts';
import { noTags } from '../shared/tags.ts';
import { writeWhole } from './build/write.ts';
import { albums } from './demo-music/albums.ts';
import { sampleRate } from './demo-music/instruments.ts';
import { render } from './demo-music/render.ts';
import { demoMusic } from './paths.ts';

const encoder = await createMp3Encoder();

function encode(channels: Float32Array[]): Buffer {
  encoder.configure({ sampleRate, outputSampleRate: sampleRate, channels: 2, bitrate: 96 });
  // The encoder reuses its buffer, so each result is copied at once.
  return Buffer.concat([encoder.encode(channels).slice(), encoder.finalize().slice()]);
}

await rm(demoMusic, { recursive: true, force: true });
for (const { name: album, artist, genre, instrument, pieces } of albums) {
  for (const [index, piece] of pieces.entries()) {
    const { title } = piece;
    const trackNumber = index + 1;
    const tag = encodeId3v2({ ...noTags, title, artist, album, genre, trackNumber, year: 2026 });
    // Plain names check out the same on every system.
    const name = `0${trackNumber} ${title.normalize('NFD').replace(/\p{M}/gu, '')}.mp3`;
    const bytes = Buffer.concat([tag, encode(render(piece, instrument))]);
    await writeWhole(join(demoMusic, album, name), bytes);
  }
}
