import type { Speaker } from './speakers.ts';

/** What a container hands to a decoder at one time. */
export interface Packet {
  bytes: Uint8Array;
  /** The least audio that the container says this adds. Absent where it does not say. */
  seconds?: number;
}

export type Coding =
  /** `flac` takes single frames; the others take their container's bytes. */
  | { kind: 'mpeg' | 'flac' | 'vorbis' | 'opus' | 'adts' | 'wma' | 'wav' | 'aiff' }
  /** Single frames, out of MP4. */
  | { kind: 'aac' | 'alac'; setup: Uint8Array };

/** A run of audio for one decoder. Only a chained Ogg file has more than one. */
export interface Stream {
  coding: Coding;
  packets: Iterable<Packet>;
  /** Where the decoded channels are not in the usual order for their number. */
  speakers?: Speaker[];
}

/** Decoded samples from -1 to 1. */
export interface Sound {
  channelData: Float32Array[];
  sampleRate: number;
}
