import type { AudioFormat } from '../../../../shared/audio-format.ts';
import type { Category } from '../../../../shared/tags.ts';

/** What a player that keeps ordinary files asks of them. */
export interface Firmware {
  /** The files that it takes for tracks. */
  extensions: string[];
  /** The top folder for each kind of track. */
  folders: { music: string } & Partial<Record<Category, string>>;
  /** Matches each run of characters that a name on its disk should not hold. */
  foreignCharacters: RegExp;
  /** How many folders deep it looks. */
  maxDepth: number;
  plays(format: AudioFormat): boolean;
}

/** The bounds within which players of this age are safe with any codec. */
export function isPlainStereo(format: AudioFormat): boolean {
  const { channels, sampleRate, bitsPerSample, freeFormat } = format;
  return channels <= 2 && sampleRate <= 48_000 && bitsPerSample <= 16 && !freeFormat;
}
