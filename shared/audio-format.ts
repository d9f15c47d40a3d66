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
  | 'wma-lossless'
  | 'speex'
  | 'ape'
  | 'wavpack'
  | 'musepack'
  | 'tta'
  | 'dsd'
  | 'ac3'
  /** Anything else that FFmpeg decodes. */
  | 'other';

/** `mpeg` is bare frames, wherever in the file they were found. */
export type Container =
  | 'mpeg'
  | 'adts'
  | 'loas'
  | 'flac'
  | 'ogg'
  | 'mp4'
  | 'wav'
  | 'rf64'
  | 'aiff'
  | 'asf'
  | 'matroska'
  | 'ape'
  | 'wavpack'
  | 'musepack7'
  | 'musepack8'
  | 'dsf'
  | 'dsdiff'
  | 'tta'
  | 'tak'
  | 'caf'
  | 'au'
  | 'wave64'
  | 'shorten'
  | 'ac3'
  | 'dts'
  | 'spdif'
  | 'truehd'
  | 'mlp'
  | 'amr'
  | 'oma'
  | 'voc'
  | 'realmedia'
  | 'avi'
  | 'flv'
  | 'mpeg-ps'
  | 'mpeg-ts';

export interface AudioFormat {
  codec: Codec;
  container: Container;
  sampleRate: number;
  channels: number;
  /** 0 for lossy codecs. */
  bitsPerSample: number;
  /** The average, in kbit/s. */
  bitrate: number;
  /** MPEG frames whose headers name no bit rate. Few decoders take them. */
  freeFormat?: boolean;
  /** The most samples in one FLAC frame. */
  maxBlockSize?: number;
  /** AAC in MP4 that declares spectral band replication. */
  highEfficiency?: boolean;
  /** Its treble was raised when the CD was made, and is to be lowered again in playing. */
  preEmphasis?: boolean;
  /** Its samples are no sound, but surround sound in code: bare DTS, or the bursts of S/PDIF. */
  carries?: 'dts' | 'spdif';
  /** AAC of the profiles Main, SSR or LTP, which few decoders know. */
  aacPrediction?: boolean;
  /** MP4 whose samples come in fragments, each with its own index. */
  fragmented?: boolean;
  /** AIFF-C of the kind `sowt`. */
  littleEndian?: boolean;
  /** Of AAC from iTunes: the length of the recording, behind which the encoder added silence. */
  samples?: number;
  /** With `samples`: the silence that the encoder put before and behind them. */
  gaps?: { delay: number; padding: number };
  /** Of Monkey's Audio, from 1000 (fast) to 5000 (insane). */
  compressionLevel?: number;
}

/** A stretch of a file's sound, in samples at the file's own rate. Without `end`, the rest. */
export interface Span {
  start: number;
  end?: number;
}
