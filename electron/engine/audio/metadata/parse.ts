import { parseFromTokenizer, type IAudioMetadata } from 'music-metadata';
import {
  AbstractRandomAccessTokenizer,
  EndOfStreamError,
  type INormalizedReadChunkOptions,
  type IRandomAccessFileInfo,
} from 'strtok3';
import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';

const windowBytes = 1 << 14;
/** No single tag field, cover included, is read beyond this. */
const maxFieldBytes = 64 << 20;

// Naming the type keeps music-metadata from going by the file's extension.
const mimeTypes: Record<AudioFormat['container'], string> = {
  mpeg: 'audio/mpeg',
  adts: 'audio/aac',
  flac: 'audio/flac',
  ogg: 'audio/ogg',
  mp4: 'audio/mp4',
  wav: 'audio/wav',
  rf64: 'audio/wav',
  aiff: 'audio/aiff',
  asf: 'audio/ms-wma',
};

export interface Metadata extends IAudioMetadata {
  /** Where the parser stopped reading. */
  end: number;
  /** Several Ogg streams, one behind the other. */
  isChained?: boolean;
  /** The body of FLAC's CUESHEET block. */
  cueBlock?: Uint8Array;
}

/** What music-metadata makes of `source`. */
export async function parse(
  source: ByteSource,
  container: AudioFormat['container'],
): Promise<Metadata> {
  const tokenizer = new SourceTokenizer(source, mimeTypes[container]);
  const metadata = await parseFromTokenizer(tokenizer, {
    skipCovers: true,
    includeChapters: true,
    duration: container === 'ogg' || container === 'adts',
  });
  return { ...metadata, end: tokenizer.position };
}

/** `source` as if it had `bytes` at `offset`. */
export function overlaid(source: ByteSource, offset: number, bytes: Uint8Array): ByteSource {
  return {
    ...source,
    async read(position, into) {
      const read = await source.read(position, into);
      const start = Math.max(position, offset);
      const end = Math.min(position + read.length, offset + bytes.length);
      if (start < end) read.set(bytes.subarray(start - offset, end - offset), start - position);
      return read;
    },
  };
}

/** Serves the parser's many small reads from one window on the source. */
class SourceTokenizer extends AbstractRandomAccessTokenizer {
  readonly fileInfo: IRandomAccessFileInfo;
  private window: Uint8Array = new Uint8Array(0);
  private windowStart = 0;

  constructor(
    private readonly source: ByteSource,
    mimeType: string,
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
