import { parseFromTokenizer, type IAudioMetadata } from 'music-metadata';
import {
  AbstractRandomAccessTokenizer,
  EndOfStreamError,
  type INormalizedReadChunkOptions,
  type IRandomAccessFileInfo,
} from 'strtok3';
import type { AudioFormat, Container } from '../../../../shared/audio-format.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { containers } from '../containers.ts';

const windowBytes = 1 << 14;
/** No single tag field, cover included, is read beyond this. */
const maxFieldBytes = 64 << 20;

export interface Chapter {
  title: string;
  startMs: number;
}

export interface Metadata extends Pick<IAudioMetadata, 'format' | 'native'> {
  common?: Pick<IAudioMetadata['common'], 'picture'>;
  /** Those of its ID3 tag. */
  chapters?: Chapter[];
  /** What is known of the format beyond, or better than, what music-metadata says. */
  details?: Partial<AudioFormat>;
  /** Several Ogg streams, one behind the other. */
  isChained?: boolean;
  isCutShort?: boolean;
  /** The body of FLAC's CUESHEET block. */
  cueBlock?: Uint8Array;
  /** For each picture, all of it, or bytes that include its length. */
  pictures?: Uint8Array[];
}

export interface ParseOptions {
  withCovers?: boolean;
}

/** What music-metadata makes of `source`. */
export function parse(
  source: ByteSource,
  container: Container,
  { withCovers }: ParseOptions = {},
): Promise<Metadata> {
  // Naming the type keeps music-metadata from guessing.
  const tokenizer = new SourceTokenizer(source, containers[container].mimeType);
  return parseFromTokenizer(tokenizer, {
    skipCovers: !withCovers,
    includeChapters: true,
    duration: container === 'adts',
  });
}

/** Serves the parser's many small reads from one window on the source. */
class SourceTokenizer extends AbstractRandomAccessTokenizer {
  readonly fileInfo: IRandomAccessFileInfo;
  private window: Uint8Array = new Uint8Array(0);
  private windowStart = 0;

  constructor(
    private readonly source: ByteSource,
    mimeType?: string,
  ) {
    super({ maxBufferSize: maxFieldBytes });
    this.fileInfo = { size: source.size, mimeType };
  }

  protected async readAt(
    target: Uint8Array,
    { position, length, mayBeLess }: INormalizedReadChunkOptions,
  ): Promise<number> {
    if (position < this.windowStart || position + length > this.windowStart + this.window.length) {
      this.window = await readAt(this.source, position, Math.max(length, windowBytes));
      this.windowStart = position;
    }
    const bytes = this.window.subarray(position - this.windowStart).subarray(0, length);
    if (bytes.length < length && !mayBeLess) throw new EndOfStreamError();
    target.set(bytes);
    return bytes.length;
  }
}
