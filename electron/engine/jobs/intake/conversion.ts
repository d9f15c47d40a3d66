import { bitrates, defaultBitrate } from '../../../../shared/audio-format.ts';
import { isLossless } from '../../audio/format.ts';
import type { Player } from '../../players/player.ts';
import type { Source } from './sources.ts';

/** A variable-rate file that averages just over the chosen rate is not worth a generation's loss. */
export function exceeds(bitrate: number, chosen?: number): boolean {
  return chosen !== undefined && bitrate > chosen * 1.05;
}

/** The rate to convert `source` to, or undefined when it goes as it is. */
export function bitrateFor(
  { format, needsConversion }: Source,
  player: Player,
  chosen?: number,
): number | undefined {
  if (player.plays(format) && !needsConversion) {
    return exceeds(format.bitrate, chosen) ? chosen : undefined;
  }
  if (chosen || isLossless(format) || !format.bitrate) return chosen ?? defaultBitrate;
  // Twice a lossy file's rate keeps all it has. More would only make an audiobook huge.
  return Math.min(defaultBitrate, bitrates.find((rate) => rate >= 2 * format.bitrate) ?? Infinity);
}

/** Whether `bitrateFor` or `audioBytes` needs a rate or a length that only counting frames gives. */
export function dependsOnBitrate({ format }: Source, player: Player, chosen?: number): boolean {
  return format.container === 'mpeg' && (chosen !== undefined || !player.plays(format));
}

/** The encoder adds up to this much silence. */
const paddingMs = 80;

export function audioBytes({ bytes, durationMs }: Source, bitrate?: number): number {
  return bitrate && durationMs ? Math.ceil(((durationMs + paddingMs) * bitrate) / 8) : bytes;
}
