/** The constant bit rates, in kbit/s, that every supported player is reported to play. */
export const bitrates = [64, 96, 128, 160, 192, 256, 320] as const;
export const defaultBitrate = 192;

export type Codec =
  | 'mp1'
  | 'mp2'
  | 'mp3'
  | 'flac'
  | 'vorbis'
  | 'opus'
  | 'aac'
  | 'alac'
  | 'pcm'
  | 'float'
  | 'g711'
  | 'adpcm'
  | 'wma'
  | 'wma-pro'
  | 'wma-lossless';

export interface AudioFormat {
  codec: Codec;
  /** `mpeg` is bare frames, wherever in the file they were found. */
  container: 'mpeg' | 'flac' | 'ogg' | 'mp4' | 'adts' | 'wav' | 'rf64' | 'aiff' | 'asf';
  sampleRate: number;
  channels: number;
  /** 0 for lossy codecs. */
  bitsPerSample: number;
  /** The average, in kbit/s. */
  bitrate: number;
  /** MPEG frames whose headers name no bit rate. Few decoders take them. */
  freeFormat?: boolean;
}

/** A stretch of a file's sound, in samples at the file's own rate. Without `end`, the rest. */
export interface Span {
  start: number;
  end?: number;
}
