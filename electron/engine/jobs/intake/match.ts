import { existsSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { stemOf } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { examineAudio } from '../../audio/examine.ts';
import type { Player } from '../../players/player.ts';
import { isSpoilt } from '../../storage/memory.ts';
import { withSource } from '../../storage/byte-source.ts';
import type { Item, Source } from './sources.ts';

/** Converting makes a track a little longer. */
const sameLengthMs = 150;

export function tagsChecksum({ tags }: Pick<Source, 'tags'>): string {
  const { title, artist, album, albumArtist, genre, year, trackNumber, discNumber, rating } = tags;
  const fields = [title, artist, album, albumArtist, genre, year, trackNumber, discNumber, rating];
  return crc32(JSON.stringify(fields)).toString(16);
}

/** The first release took the number in an ID3v1 tag over ID3v2's, and stored checksums of that. */
function storedChecksums({ tags, lastTrackNumber: trackNumber }: Source): string[] {
  return [tagsChecksum({ tags }), tagsChecksum({ tags: { ...tags, trackNumber } })];
}

/** Tells the sources that some rule of `matchItems` could match, once it has their fingerprint. */
export function mayMatch(
  items: Item[],
  player: Player,
  library?: string,
): (source: Source) => boolean {
  const { tracks } = player.library;
  const claimed = new Set(items.map(({ track }) => track));
  // An orphan is known by its audio alone.
  if (tracks.some((track) => !claimed.has(track) && isOrphan(track, library))) return () => true;
  const knownTags = new Set(tracks.map(({ origin }) => origin?.tags));
  const knownFiles = new Set(tracks.map(({ origin }) => origin?.source));
  const lookalikes = finderOfLookalikes(tracks, player);
  const byTags = groupBy(items, ({ source }) => source && tagsChecksum(source));
  return (source) =>
    storedChecksums(source).some((tags) => knownTags.has(tags)) ||
    knownFiles.has(source.path) ||
    byTags.get(tagsChecksum(source))?.length !== 1 ||
    lookalikes(source).length > 0;
}

/**
 * Finds the track that each item already has on the player. The surest evidence goes first, so
 * that files which swapped names keep their tracks. `library` is set for a sync. It sees only
 * the sources that `mayMatch` lets through, so a new rule here needs a line there.
 */
export async function matchItems(items: Item[], player: Player, library?: string): Promise<void> {
  const read = items.filter((item): item is Item & { source: Source } =>
    Boolean(item.source?.fingerprint),
  );
  const tracks = player.library.tracks.filter((track) => track.bytes > 0 || isSpoilt(track));
  const claimed = new Set(items.map(({ track }) => track));
  const unmatched = (): typeof read => read.filter(({ track, twin }) => !track && !twin);
  const isFree = (track: Track): boolean => !claimed.has(track);
  const claim = (item: Item, track: Track | undefined, outdated = false): void => {
    if (!track) return;
    Object.assign(item, { track, outdated: outdated || (isSpoilt(track) && isFree(track)) });
    claimed.add(track);
  };

  const byContent = groupBy(tracks, ({ origin }) => `${origin?.audio}/${origin?.tags}`);
  const firstItems = new Map<string, Item>();
  for (const item of read) {
    const [content = '', former = ''] = storedChecksums(item.source).map(
      (tags) => `${item.source.fingerprint}/${tags}`,
    );
    claim(item, (byContent.get(content) ?? byContent.get(former))?.[0]);
    if (!item.track) item.twin = firstItems.get(content);
    if (!item.twin) firstItems.set(content, item);
  }

  // The same audio under other tags: its file was retagged, or had none and was renamed.
  const bySource = groupBy(tracks, ({ origin }) => `${origin?.source}/${origin?.part}`);
  const madeFrom = ({ path, part }: Source): Track[] => bySource.get(`${path}/${part}`) ?? [];
  for (const item of unmatched()) {
    const { source } = item;
    const same = (track: Track): boolean =>
      isFree(track) && track.origin?.audio === source.fingerprint;
    claim(item, madeFrom(source).find(same), true);
  }
  const orphans = tracks.filter((track) => isFree(track) && isOrphan(track, library));
  const orphansByAudio = groupBy(orphans, ({ origin }) => origin?.audio);
  for (const item of unmatched()) {
    claim(item, orphansByAudio.get(item.source.fingerprint)?.pop(), !item.source.untitled);
  }
  // Only MPEG audio is fingerprinted apart from its tags. Other files go by name and length.
  const nameOf = ({ title, artist, album }: Tags): string => [title, artist, album].join('\0');
  const orphansByName = groupBy(orphans, nameOf);
  for (const item of unmatched().filter(({ source }) => source.frames === 0 && !source.untitled)) {
    const { tags, durationMs } = item.source;
    const same = (track: Track): boolean =>
      isFree(track) && Math.abs(track.durationMs - durationMs) < sameLengthMs;
    claim(item, orphansByName.get(nameOf(tags))?.find(same), true);
  }

  // Other audio in a file that this library's sync had brought.
  for (const item of library ? unmatched() : []) {
    const ours = (track: Track): boolean => isFree(track) && track.origin?.library === library;
    claim(item, madeFrom(item.source).find(ours), true);
  }

  // A track that another program put there, or that was exported and now comes back.
  const lookalikes = finderOfLookalikes(tracks, player);
  const fingerprints = new Map<Track, string | undefined>();
  for (const item of unmatched()) {
    for (const track of lookalikes(item.source)) {
      if (item.track) break;
      if (!fingerprints.has(track)) fingerprints.set(track, await fingerprintOf(track, player));
      if (fingerprints.get(track) === item.source.fingerprint) claim(item, track);
    }
  }
}

/** A track that this library's sync brought from a file that is gone. */
function isOrphan({ origin }: Track, library?: string): boolean {
  return library !== undefined && origin?.library === library && !existsSync(origin.source);
}

function finderOfLookalikes(tracks: Track[], player: Player): (source: Source) => Track[] {
  const byTitle = groupBy(tracks, ({ title }) => title);
  // A file without tags is titled by its name, to which an export adds the track number.
  const byExport = once(() => groupBy(tracks, (track) => stemOf(player.exportOf(track).path)));
  return (source) => {
    const { title } = source.tags;
    const exported = source.untitled ? byExport().get(title) : undefined;
    return [...(byTitle.get(title) ?? []), ...(exported ?? [])].filter((track) =>
      looksAlike(track, source),
    );
  };
}

function looksAlike(track: Track, { tags, untitled }: Source): boolean {
  const { origin } = track;
  const agree = (field: 'artist' | 'album' | 'trackNumber' | 'discNumber'): boolean =>
    track[field] === tags[field] || untitled || (!origin && !track[field]);
  // Stars given on the player do not make it another track.
  const starsAgree = !origin || tags.rating === origin.rating || tags.rating === track.rating;
  return starsAgree && (['artist', 'album', 'trackNumber', 'discNumber'] as const).every(agree);
}

async function fingerprintOf(track: Track, player: Player): Promise<string | undefined> {
  if (track.origin && !track.origin.converted) return track.origin.audio;
  return withSource(player.openAudio(track), (audio) => examineAudio(audio, track.path)).then(
    ({ fingerprint }) => fingerprint,
    () => undefined,
  );
}
