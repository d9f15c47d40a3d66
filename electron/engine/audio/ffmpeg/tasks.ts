// What a decoder thread can be asked to do with one file, and what passes between the threads.
import type { AudioFormat, Container } from '../../../../shared/audio-format.ts';
import type { Fault } from '../../../../shared/errors.ts';
import type { Range } from '../../storage/byte-source.ts';
import type { Measurement } from '../loudness/meter.ts';

/** Of all sound that comes out of a decoder thread. */
export const outputRate = 44_100;

export interface Decoding {
  format: AudioFormat;
  /** Each is decoded as a file of its own. Only a chained Ogg file has more than one. */
  links: Range[];
  /** The samples to pass over, at `outputRate`. */
  skip: number;
  /** The most samples to give after those. */
  length: number;
  /** What the file's headers say of all its sound, or 0. */
  claimedMs: number;
}

/** Samples from -1 to 1, in one channel or two. */
export type Sound = Float32Array[];

export interface Tasks {
  /**
   * Writes an MP3 file. `bitrate` is in kbit/s. With `gainDb`, the sound is scaled by that on the
   * way, and measured as it was before.
   */
  convert(
    request: Decoding & { output: string; bitrate: number; gainDb?: number },
  ): Measurement | undefined;
  /** Of what can be decoded, also of a damaged file. */
  loudness(request: Decoding): Measurement;
  /** Gives what it can, also of a damaged file or behind its end. */
  decode(request: Decoding): Sound;
  /** ffprobe's report, as JSON. */
  probe(container: Container): string;
  /** The length in milliseconds, from going through all packets. */
  measure(container: Container): number;
  /** The first attached picture, or no bytes. */
  picture(container: Container): Uint8Array;
  /** Makes a JPEG of a picture. */
  scale(request: { demuxer: string; pixels: number }): Uint8Array;
  /** Gives red, green and blue for each point of a black square that a picture is fitted into. */
  raster(request: { demuxer: string; pixels: number }): Uint8Array;
}

export type TaskName = keyof Tasks;
export type RequestOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type ResultOf<Name extends TaskName> = ReturnType<Tasks[Name]>;

/** Where the thread that has the file puts the bytes that a decoder thread waits for. */
export interface SharedWindow {
  bytes: Uint8Array;
  /** How many of them there are, or `pending`. */
  length: Int32Array;
}

export const pending = -1;

export interface Order<Name extends TaskName = TaskName> {
  name: Name;
  request: RequestOf<Name>;
  /** Of the file. */
  size: number;
  window: SharedWindow;
  /** The WebAssembly module, compiled once so that all threads share its code. */
  ffmpeg: object;
}

/** What a decoder thread tells its owner. `working` only shows that it is not stuck. */
export type Report =
  | { kind: 'read'; position: number; length: number }
  | { kind: 'working' }
  /** `hasGrown` says that the thread holds much memory, which only ending it is sure to free. */
  | { kind: 'done'; result: unknown; hasGrown: boolean }
  | { kind: 'failed'; fault: Fault };
