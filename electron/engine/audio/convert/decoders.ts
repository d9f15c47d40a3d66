import type { Coding, Sound } from './stream.ts';

export interface Decoder {
  decode(bytes: Uint8Array): Sound | undefined | Promise<Sound | undefined>;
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
      return openWmaDecoder();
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
  // A bad frame corrupts the decoder's memory, so decoding ends there and the length check tells.
  let isBroken = false;
  return {
    async decode(frame) {
      const sound = isBroken ? undefined : await flac.decodeFrames([frame]).catch(() => undefined);
      isBroken = !sound?.channelData[0]?.length || sound.errors.length > 0;
      return isBroken ? undefined : sound;
    },
    free: () => void (isBroken || flac.free()),
  };
}

async function openWmaDecoder(): Promise<Decoder> {
  const wma = await (await import('@audio/decode-wma')).decoder();
  return {
    decode(packet) {
      try {
        return wma.decode(packet);
      } catch (error) {
        // It also says this of a good packet whose frame goes on in the next one.
        if (String(error).endsWith('failed to decode')) return undefined;
        throw error;
      }
    },
    flush: () => wma.flush(),
    free: () => wma.free(),
  };
}
