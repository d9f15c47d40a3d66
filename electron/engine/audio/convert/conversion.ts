import type { Fault } from '../../../../shared/errors.ts';
import type { AudioFormat, Span } from '../../../../shared/audio-format.ts';
import type { Range } from '../../storage/byte-source.ts';

export interface Conversion {
  path: string;
  /** Of bare MPEG audio, exactly its frames. Else the whole file, or one Mp3Wrap part. */
  ranges: Range[];
  format: AudioFormat;
  /** 0 when unknown. */
  durationMs: number;
  /** The stretch to convert. Without it, everything. */
  span?: Span;
  /** The file to write. After a failure it is removed. */
  output: string;
  /** In kbit/s. */
  bitrate: number;
}

/** What a worker tells the pool. `working` only shows that it is not stuck. */
export type Report = { kind: 'working' } | { kind: 'done' } | { kind: 'failed'; fault: Fault };
