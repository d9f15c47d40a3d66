import type { Coding, Sound } from './stream.ts';

export interface Decoder {
  decode(bytes: Uint8Array): Sound | Promise<Sound>;
  flush?(): Sound;
  free(): void;
}

/** Each codec is loaded only when a file needs it. */
export async function openDecoder(coding: Coding): Promise<Decoder> {
  switch (coding.kind) {
    case 'flac':
      return openFlacDecoder();
    case 'mpeg':
      return (await import('@audio/decode-mp3')).decoder();
    case 'vorbis':
      return (await import('@audio/decode-vorbis')).decoder();
    case 'opus':
      return (await import('@audio/decode-opus')).decoder();
    case 'adts':
      return (await import('@audio/decode-aac')).decoder();
    case 'aac':
      return (await import('@audio/decode-aac')).decoder({ asc: coding.setup });
    case 'alac':
      return (await import('@audio/decode-aac')).decoder({ alac: coding.setup });
    case 'wma':
      return (await import('@audio/decode-wma')).decoder();
    case 'wav':
      return (await import('@audio/decode-wav')).decoder();
    case 'aiff':
      return (await import('@audio/decode-aiff')).decoder();
  }
}

/** The package hands out its upstream's `FLACDecoder`, but leaves this method out of its types. */
interface FrameDecoder {
  decodeFrames(frames: Uint8Array[]): Promise<Sound & { errors: unknown[] }>;
  free(): void;
}

async function openFlacDecoder(): Promise<Decoder> {
  const flac = (await (await import('@audio/decode-flac')).decoder()) as unknown as FrameDecoder;
  return {
    async decode(frame) {
      const sound = await flac.decodeFrames([frame]);
      // Silence in place of a damaged frame would get past the length check.
      return sound.errors.length > 0 ? { ...sound, channelData: [] } : sound;
    },
    free: () => flac.free(),
  };
}
