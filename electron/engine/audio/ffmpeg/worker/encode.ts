import { closeSync, openSync, writeSync } from 'node:fs';
import { createMp3Encoder, type WasmMediaEncoder } from 'wasm-media-encoders';
import { naming } from '../../../../../shared/errors.ts';
import { crc16 } from '../../../../../shared/formats/mpeg/crc.ts';
import { encodeInfoFrame } from '../../../../../shared/formats/mpeg/info-frame.ts';
import { once } from '../../../../../shared/once.ts';
import { outputRate, type Sound } from '../tasks.ts';

type Bitrate = Parameters<WasmMediaEncoder<'audio/mpeg'>['configure']>[0]['bitrate'];

const frameSamples = 1152;
/** The silence that LAME puts in front of the sound. */
const delay = 576;

const loadLame = once(createMp3Encoder);

/** Writes what `produce` gives to the MP3 file `path`. `bitrate` is in kbit/s. */
export async function encodeMp3(
  path: string,
  bitrate: number,
  produce: (onSound: (sound: Sound) => void) => Promise<void>,
): Promise<void> {
  const lame = await loadLame();
  const file = new Mp3File(path, bitrate);
  try {
    let samples = 0;
    await produce((sound) => {
      if (samples === 0) {
        const rates = { sampleRate: outputRate, outputSampleRate: outputRate } as const;
        lame.configure({ ...rates, channels: sound.length as 1 | 2, bitrate: bitrate as Bitrate });
      }
      samples += sound[0]?.length ?? 0;
      file.add(lame.encode(sound));
    });
    file.add(lame.finalize());
    file.finish(samples);
  } finally {
    file.close();
  }
}

/** Frames of one bit rate, behind an Info frame that is written last. */
class Mp3File {
  private readonly descriptor: number;
  private header?: Uint8Array;
  private infoBytes = 0;
  private bytes = 0;
  private checksum = 0;

  constructor(
    private readonly path: string,
    private readonly bitrate: number,
  ) {
    this.descriptor = openSync(path, 'w');
  }

  add(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    if (!this.header) {
      this.header = bytes.slice(0, 4);
      this.infoBytes = encodeInfoFrame({ header: this.header, frames: 0, bytes: 0 }).length;
    }
    this.write(bytes, this.infoBytes + this.bytes);
    this.bytes += bytes.length;
    this.checksum = crc16(bytes, this.checksum);
  }

  finish(samples: number): void {
    const { header = new Uint8Array(), bytes, checksum } = this;
    const frames = Math.round((bytes * outputRate) / (frameSamples * this.bitrate * 125));
    const gaps = { delay, padding: frames * frameSamples - delay - samples };
    this.write(encodeInfoFrame({ header, frames, bytes, gaps, checksum }), 0);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private write(bytes: Uint8Array, position: number): void {
    try {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
      }
    } catch (error) {
      naming(this.path)(error);
    }
  }
}
