// Even loudness: how each copy is levelled, and which copies are not as the player's owner wants.

import { crc32 } from 'node:zlib';
import type { Container } from '../../../shared/audio-format.ts';
import type { LevelMode, Track } from '../../../shared/model.ts';
import type { Capabilities } from '../../../shared/player-models.ts';
import type { Category, Tags } from '../../../shared/tags.ts';
import { countOf } from '../../../shared/units.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';
import type { Levelling, Transfer } from '../types/job.ts';

/** A track as it is to be written. */
export interface Copy {
  source: CatalogueTrack;
  album: Album;
  category: Category;
  isConverted: boolean;
  /** The track that it replaces. */
  from?: Track;
}

/** No firmware looks for ReplayGain in these. */
const withoutGainTags: Container[] = ['wav', 'rf64', 'ac3'];

/** Undefined for a copy that is not levelled. Without `asked`, an update stays as it was. */
export function levellingOf(
  copy: Copy,
  capabilities: Capabilities,
  asked?: LevelMode,
): Levelling | undefined {
  const { source, album, category, from } = copy;
  const mode = asked ?? from?.origin?.level?.mode ?? 'off';
  if (mode === 'off') return undefined;
  const by = meansOf(copy, capabilities);
  if (!by) return undefined;
  // The episodes of a show come and go, and tracks without an album share only a folder.
  const standsAlone = mode === 'track' || category === 'podcast' || !source.tags.album;
  if (standsAlone) return { by, mode: 'track' };
  return { by, mode, together: album.tracks, album: checksumOf(album.tracks) };
}

function meansOf(
  { source: { format }, isConverted }: Copy,
  { readsGain, tagsInFiles }: Capabilities,
): Levelling['by'] | undefined {
  const takesTags = isConverted || !tagsInFiles || !withoutGainTags.includes(format.container);
  if (readsGain && takesTags) return 'tags';
  return isConverted || (format.codec === 'mp3' && format.container === 'mpeg')
    ? 'audio'
    : undefined;
}

const checksums = new WeakMap<CatalogueTrack[], string>();

function checksumOf(album: CatalogueTrack[]): string {
  const identities = (): string[] => album.map(({ identity }) => identity).sort();
  const checksum = checksums.get(album) ?? crc32(identities().join()).toString(36);
  checksums.set(album, checksum);
  return checksum;
}

/** Why the copy `from` has to be levelled anew, as a sentence. */
export function reasonToLevel(
  copy: Copy & { from: Track },
  capabilities: Capabilities,
  { asked, isSync }: { asked: LevelMode; isSync: boolean },
): string | undefined {
  // A file that is written again can lose its bookmark.
  if (isSpoken(copy.category) || isSpoken(copy.from.category)) return undefined;
  const had = copy.from.origin?.level;
  const levelling = levellingOf(copy, capabilities, asked);
  if (!levelling) return had && 'Its loudness goes back to that of its file.';
  if (had?.mode !== levelling.mode) return `Its loudness is evened out by ${levelling.mode}.`;
  // The player has changed its firmware to one that ignores the tags.
  const { albumGain, trackGain } = copy.from;
  const isLeftToTags = had.gainDb === 0 && Math.abs(albumGain ?? trackGain ?? 0) > maxRestDb;
  if (levelling.by === 'audio' && isLeftToTags)
    return 'This firmware does not follow its ReplayGain.';
  // A drop may hold only part of an album.
  if (!isSync || had.album === levelling.album) return undefined;
  return 'Its album has other tracks now, and so another loudness.';
}

/** A copy whose audio was levelled is within one of an MP3's steps of what its tags ask. */
const maxRestDb = 1.6;

function isSpoken(category: Category): boolean {
  return category === 'podcast' || category === 'audiobook';
}

/** For a track whose tags change in the index alone, while its file stays that of `from`. */
export function levelledLike(from: Track, track: Transfer['track']): Transfer['track'] {
  const level = from.origin?.level;
  return level ? { ...track, ...gainsOf(from), origin: { ...track.origin, level } } : track;
}

export function gainsOf({ trackGain, trackPeak, albumGain, albumPeak }: Tags): Partial<Tags> {
  return { trackGain, trackPeak, albumGain, albumPeak };
}

export function unlevelledNotices(transfers: Transfer[], asked: LevelMode = 'off'): string[] {
  const count = transfers.filter(({ level }) => !level).length;
  if (asked === 'off' || count === 0) return [];
  return [
    `The loudness of ${countOf(count, 'track')} stays as it is: on this player, that format can ` +
      'be levelled only by converting it. Choose a lower bit rate to have it converted.',
  ];
}
