// Covers and lyrics: what each track's are made from, and whose are out of date on the player.

import { isWrittenByCradle } from '../../../shared/claims.ts';
import { maxLyricsBytes } from '../../../shared/formats/lyrics/lrc.ts';
import { bytesOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { folderOf } from '../../../shared/names.ts';
import { countOf } from '../../../shared/units.ts';
import { pathOf } from '../audio/location.ts';
import type { PlayerFacts } from '../players/facts.ts';
import { sizeOfStamp } from '../storage/stamp.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';
import type { Extras, ExtrasUpdate, Transfer } from '../types/job.ts';
import { libraryIdsOf, type Comparison, type Match } from '../types/match.ts';
import type { WantedAlbum } from '../types/wanted.ts';
import { inClusters } from './size.ts';

export function extrasOf(source: CatalogueTrack, album: Album): Required<Extras> {
  const inside = source.picture ? source : holderOf(album);
  const { lyricsFile, lyrics } = source;
  return {
    cover: {
      madeFrom: [inside?.picture, album.coverStamp].filter(Boolean).join(' '),
      inside,
      beside: album.cover,
    },
    lyrics: { madeFrom: [lyricsFile?.stamp, lyrics].filter(Boolean).join(' ') },
  };
}

const holders = new WeakMap<Album, CatalogueTrack | undefined>();

/** Some taggers put the cover into only one file of an album. */
function holderOf(album: Album): CatalogueTrack | undefined {
  if (!holders.has(album))
    holders.set(
      album,
      album.tracks.find(({ picture }) => picture),
    );
  return holders.get(album);
}

/** The room that a track's lyrics take beside it. */
export function lyricsBytesOf({ lyrics, lyricsFile }: CatalogueTrack, facts: PlayerFacts): number {
  if (!facts.extras || !(lyrics ?? lyricsFile)) return 0;
  const bytes = lyricsFile ? 2 * sizeOfStamp(lyricsFile.stamp) : 1;
  return inClusters(Math.min(bytes, maxLyricsBytes), facts.space);
}

/** What a full player keeps free, apart from the room for its state. */
const reserveBytes = 2_000_000;

/**
 * For the tracks that are on the player already. Only a sync takes a cover or lyrics away, since a
 * drop may hold a file without its folder. New lyrics come as far as there is room.
 */
export function extrasUpdatesOf(
  { extras: held, space, stateBytes }: PlayerFacts,
  comparison: Comparison,
  albums: WantedAlbum[],
  transfers: Transfer[],
): ExtrasUpdate[] {
  if (!held) return [];
  const isSync = comparison.libraries.length > 0;
  const written = new Map(transfers.map(({ track }) => [track.id, track]));
  const spareBytes = space.freeBytes - bytesOf([...written.values()]) - 2 * stateBytes;
  let spareFiles = (spareBytes - reserveBytes) / space.clusterBytes;
  const isDue = (had: string | undefined, { madeFrom }: { madeFrom: string }): boolean =>
    had !== undefined && had !== madeFrom && (isSync || madeFrom !== '');

  const updates: ExtrasUpdate[] = [];
  for (const { album, tracks } of albums) {
    for (const source of tracks) {
      const match = comparison.matches.get(source.id);
      if (!match) continue;
      const { id } = match.track;
      const { cover, lyrics } = extrasOf(source, album);
      const hadLyrics = held.lyrics.get(id);
      const [isCoverDue, areLyricsDue] = [
        isDue(held.covers.get(id), cover),
        isDue(hadLyrics, lyrics),
      ];
      if (!(isCoverDue || areLyricsDue) || !isCopyOf(match, source, comparison)) continue;
      const extras = {
        ...(isCoverDue && { cover }),
        ...(areLyricsDue && (hadLyrics || --spareFiles >= 0) && { lyrics }),
      };
      const track = written.get(id) ?? match.track;
      if (extras.cover ?? extras.lyrics) updates.push({ track, source, extras });
    }
  }
  return updates;
}

/** Cradle wrote the track, and it follows this file. Of two libraries, it follows the first. */
export function isCopyOf(
  { track, isSource }: Match,
  source: CatalogueTrack,
  comparison: Comparison,
): boolean {
  if (!isSource || !isWrittenByCradle(track) || track.isAway) return false;
  const own = libraryIdsOf(comparison);
  const claims = Object.keys(track.origin?.libraries ?? {});
  return claims.every((id) => own.includes(id)) || track.origin?.source === pathOf(source.location);
}

export function extrasNotices(updates: ExtrasUpdate[]): string[] {
  const covers = new Set(
    updates.flatMap(({ track, extras }) =>
      extras.cover ? `${track.albumArtist || folderOf(track.path)}\0${track.album}` : [],
    ),
  );
  const lyrics = updates.filter(({ extras }) => extras.lyrics).length;
  const parts = [
    ...(covers.size > 0 ? [`the cover of ${countOf(covers.size, 'album')}`] : []),
    ...(lyrics > 0 ? [`the lyrics of ${countOf(lyrics, 'track')}`] : []),
  ];
  return parts.length > 0 ? [`Cradle brings ${parts.join(' and ')} up to date.`] : [];
}

/** A copy that is not an MP3 keeps its file's cover, which the firmware prefers to any other. */
export function reasonToRenewCover(
  from: Track,
  source: CatalogueTrack,
  { model: { capabilities } }: PlayerFacts,
): string | undefined {
  const { picture, converted } = from.origin ?? {};
  const holdsCover =
    capabilities.showsArt &&
    capabilities.tagsInFiles &&
    from.category === 'music' &&
    !converted &&
    source.format.container !== 'mpeg';
  // If the copy has none, the file beside it serves.
  const hasChanged = picture && picture !== (source.picture ?? '');
  return holdsCover && hasChanged ? 'The cover inside its file has changed.' : undefined;
}
