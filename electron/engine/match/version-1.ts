// Version 1 of the state knew a source by its path and by a checksum of the whole file, tags and
// all, or of an MP3's frames. This finds those sources, and with them their identities.

import { groupBy } from '../../../shared/lists.ts';
import type { Origin, Track } from '../../../shared/model.ts';
import { fileNameOf, isAscii } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { fileTagsChecksum } from '../audio/tag-checksums.ts';
import { chunksOf, withSource } from '../storage/byte-source.ts';
import { checksumOf } from '../storage/checksum.ts';
import { sizeOfStamp } from '../storage/stamp.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { AudioChecksums } from './checksums.ts';

/** Converting makes a track a little longer. */
export const sameLengthMs = 150;
/** How much a tagger changes a file's size, unless it adds a cover. */
const retagBytes = 16_384;

/** `tracks`, with an identity for each origin of version 1 whose source is among `sources`. */
export async function withIdentitiesFromVersion1(
  tracks: Track[],
  sources: CatalogueTrack[],
  checksums: AudioChecksums,
): Promise<Track[]> {
  const byStamp = once(() => groupBy(sources, ({ stamp }) => stamp));
  const byPath = once(() => groupBy(sources, ({ location }) => location.path));
  const byTags = once(() => groupBy(sources, ({ fileTags }) => fileTagsChecksum(fileTags)));

  async function upgraded(track: Track, origin: Origin): Promise<Origin> {
    const stamped = byStamp().get(origin.stamp) ?? [];
    const named = stamped.filter(
      ({ location, part }) =>
        part === origin.part && fileNameOf(location.path) === fileNameOf(origin.source),
    );
    const unchanged =
      named.find(({ location }) => location.path === origin.source) ??
      named.find(({ fileTags }) => fileTagsChecksum(fileTags) === origin.tagsChecksum);
    if (unchanged) return withIdentity(origin, track, unchanged);
    const others = [byPath().get(origin.source), byTags().get(origin.tagsChecksum), stamped];
    for (const source of new Set(others.flatMap((candidates) => candidates ?? []))) {
      if ((await oldFingerprintOf(source, checksums)) === origin.audioChecksum) {
        return withIdentity(origin, track, source);
      }
    }
    return origin;
  }

  const result: Track[] = [];
  for (const track of tracks) {
    const old = track.origin;
    const origin = old && !old.identity ? await upgraded(track, old) : old;
    result.push(origin === old ? track : { ...track, origin });
  }
  return result;
}

function withIdentity(origin: Origin, track: Track, source: CatalogueTrack): Origin {
  const isMpeg = source.format.container === 'mpeg';
  // Cradle reads more of a file's tags than it did then, which is no reason to copy it again.
  const isUntouched = !isMpeg || source.stamp === origin.stamp;
  const keepsTags = origin.stamp !== '' && isUntouched && !isRetagged(track, source);
  return {
    ...origin,
    identity: source.identity,
    audioChecksum: isMpeg ? origin.audioChecksum : '',
    tagsChecksum: keepsTags ? fileTagsChecksum(source.fileTags) : origin.tagsChecksum,
  };
}

/** A plain ASCII title and album are read today as they were then, so other ones mean a retag. */
function isRetagged(track: Track, { fileTags, untitled }: CatalogueTrack): boolean {
  const fields = ['title', 'album'] as const;
  return (
    !untitled &&
    fields.some(
      (field) => track[field] && isAscii(track[field]) && track[field] !== fileTags[field],
    )
  );
}

async function oldFingerprintOf(
  source: CatalogueTrack,
  checksums: AudioChecksums,
): Promise<string | undefined> {
  if (source.format.container === 'mpeg') return checksums.of(source);
  return withSource(
    checksums.open(source),
    async (file) => `${file.size}:${(await checksumOf(chunksOf(file))).toString(16)}`,
  ).catch(() => undefined);
}

/**
 * A track that version 1 converted leaves no trace of its source's audio once that file has been
 * retagged. So it is recognised by track number, length and size.
 */
export function mayBeRetaggedSource(track: Track, source: CatalogueTrack): boolean {
  const { origin } = track;
  const { fileTags: tags, stamp, durationMs } = source;
  if (!origin?.converted || origin.identity) return false;
  const shares = (field: 'title' | 'artist' | 'album'): boolean =>
    track[field] !== '' && track[field] === tags[field];
  return (
    track.trackNumber === tags.trackNumber &&
    (shares('title') || shares('artist') || shares('album')) &&
    Math.abs(track.durationMs - durationMs) < sameLengthMs &&
    Math.abs(sizeOfStamp(origin.stamp) - sizeOfStamp(stamp)) < retagBytes
  );
}
