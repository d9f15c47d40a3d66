import type { AudioFormat } from '../../../../shared/audio-format.ts';
import type { Track } from '../../../../shared/model.ts';
import type { FormatName } from '../../../../shared/player-models.ts';
import type { Category } from '../../../../shared/tags.ts';
import type { ByteSource } from '../../storage/volume.ts';

/** What a player that keeps ordinary files asks of them. */
export interface Firmware {
  /** The files that it takes for tracks. */
  extensions: string[];
  /** The folder for each kind of track, from the root. The root itself is empty. */
  folders: { music: string } & Partial<Record<Category, string>>;
  /** Matches each run of characters that a name on its disk should not hold. */
  foreignCharacters: RegExp;
  /** How many folders deep it looks. */
  maxDepth: number;
  /** Set where it looks less deep below a track's folder of `folders` than artist and album. */
  albumDepth?: number;
  /** Set where it takes shorter paths than the usual 255 bytes. */
  maxPathBytes?: number;
  showsArt: boolean;
  /** Set where it shows a picture file that lies beside the tracks. */
  cover?: { fileName: string; pixels: number; otherNames?: RegExp };
  /** Set where it shows a track's `.lrc` file. `untimed` is the extension for lyrics without times. */
  lyrics?: { withMark: boolean; untimed?: string };
  /** It reads Latin-1 in an ID3 tag as something else, so accents have to be in UTF-16. */
  needsUnicode?: boolean;
  /** Set where an earlier Cradle wrote files that it gets wrong. */
  flaws?: Flaws;
  plays(format: AudioFormat): boolean;
}

export interface Flaws {
  /** False where what is known of a copy clears it, so that it need not be read. */
  mayBeIn(track: Track): boolean;
  /** What is wrong with a copy that writing its tags again would mend, if anything. */
  inTags(file: ByteSource): Promise<string | undefined>;
  /** The cover as it should have been, unless it is right. */
  mendCover(jpeg: Uint8Array): Uint8Array | undefined;
}

export const beyondAscii = /[^\0-\x7f]+/g;
/** Emoji and other characters that take two UTF-16 units. */
export const beyondBasicPlane = /[^\0-\uffff]+/gu;

const plainFormats: Record<FormatName, { extensions: string[]; kind: string }> = {
  mp3: { extensions: ['mp3'], kind: 'mp3 in mpeg' },
  wma: { extensions: ['wma'], kind: 'wma in asf' },
  ogg: { extensions: ['ogg'], kind: 'vorbis in ogg' },
  flac: { extensions: ['flac'], kind: 'flac in flac' },
  aac: { extensions: ['m4a', 'm4b'], kind: 'aac in mp4' },
  wav: { extensions: ['wav'], kind: 'pcm in wav' },
};

/** For a firmware of which only the names of its formats are known. */
export function playing(formats: FormatName[]): Pick<Firmware, 'extensions' | 'plays'> {
  const kinds = formats.map((name) => plainFormats[name].kind);
  return {
    extensions: formats.flatMap((name) => plainFormats[name].extensions),
    plays: (format) => kinds.includes(kindOf(format)) && isPlainStereo(format),
  };
}

/** Such as "aac in mp4". */
export function kindOf({ codec, container }: AudioFormat): string {
  return `${codec} in ${container}`;
}

/** Kinds of AAC and AIFF that even Rockbox skips. */
export function isUnusual({ fragmented, aacPrediction, littleEndian }: AudioFormat): boolean {
  return Boolean(fragmented || aacPrediction || littleEndian);
}

/** The bounds within which players of this age are safe with any codec. */
export function isPlainStereo(format: AudioFormat): boolean {
  const { channels, sampleRate, bitsPerSample, freeFormat, highEfficiency } = format;
  if (freeFormat || highEfficiency || isUnusual(format)) return false;
  return channels <= 2 && sampleRate <= 48_000 && bitsPerSample <= 16;
}
