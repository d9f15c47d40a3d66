// What a track of the catalogue becomes on a player, and how much room that takes.

import { bitrates, defaultBitrate } from '../../../shared/audio-format.ts';
import { estimateId3v2 } from '../../../shared/formats/mpeg/id3.ts';
import { isLossless } from '../audio/format.ts';
import type { PlayerRules } from '../players/facts.ts';
import { sizeOfStamp } from '../storage/stamp.ts';
import type { Space } from '../storage/volume.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';

export interface Size {
  /** Set when it is converted, to MP3 at this many kbit/s. */
  bitrate?: number;
  /** Of its file on the player. An estimate that is not too small. */
  bytes: number;
}

/** The encoder adds up to this much silence, and a frame that says so. */
const paddingMs = 110;
/** A track that is cut from a longer MP3 gets an Info frame of its own. */
const maxInfoFrameBytes = 1441;
/** A copy in another format than MP3 keeps the tags and covers of its file up to this size. */
const maxKeptTagBytes = 128 << 10;
const tagPaddingBytes = 4096;
/** A track's entries in Cradle's state, old and new, and in its folder. */
const entryBytes = 1600;

export function transferOf(source: CatalogueTrack, rules: PlayerRules, chosen?: number): Size {
  const { format, durationMs, bytes, tags, stamp } = source;
  const bitrate = bitrateFor(source, rules, chosen);
  const ownTag = estimateId3v2(tags);
  if (bitrate && durationMs) {
    return { bitrate, bytes: Math.ceil(((durationMs + paddingMs) * bitrate) / 8) + ownTag };
  }
  const kept = Math.min(maxKeptTagBytes, Math.max(0, sizeOfStamp(stamp) - bytes) + tagPaddingBytes);
  const infoFrame = source.location.span ? maxInfoFrameBytes : 0;
  return {
    bitrate,
    bytes: bytes + ownTag + (format.container === 'mpeg' ? infoFrame : kept),
  };
}

/** A new file's clusters, and its share of Cradle's own files. */
export function bytesOnDisk(bytes: number, space: Space): number {
  return inClusters(bytes, space) + entryBytes;
}

export function inClusters(bytes: number, { clusterBytes }: Space): number {
  return Math.ceil(bytes / clusterBytes) * clusterBytes;
}

/** A variable-rate file that averages just over the chosen rate is not worth converting again. */
export function exceeds(bitrate: number, chosen?: number): boolean {
  return chosen !== undefined && bitrate > chosen * 1.05;
}

function bitrateFor(
  source: CatalogueTrack,
  rules: PlayerRules,
  chosen?: number,
): number | undefined {
  const { format, needsConversion, location } = source;
  // Only MPEG audio can be cut without being decoded.
  const canCopy = !needsConversion && (!location.span || format.container === 'mpeg');
  if (canCopy && rules.plays(format)) return exceeds(format.bitrate, chosen) ? chosen : undefined;
  if (chosen || isLossless(format) || !format.bitrate) return chosen ?? defaultBitrate;
  // Twice a lossy file's rate keeps all it has. More would only make an audiobook huge.
  return Math.min(defaultBitrate, bitrates.find((rate) => rate >= 2 * format.bitrate) ?? Infinity);
}
