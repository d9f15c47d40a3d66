import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import type { Origin, Track } from '../../../../shared/model.ts';
import type { Category, Tags } from '../../../../shared/tags.ts';
import { extensionOf } from '../../../../shared/names.ts';
import { once } from '../../../../shared/once.ts';
import { formatBytes } from '../../../../shared/units.ts';
import type { OpenPlayer } from '../../players/open.ts';
import type { NewTrack } from '../../players/player.ts';
import type { Steps, Transfer } from '../job.ts';
import { audioBytes, bitrateFor } from './conversion.ts';
import type { Group } from './groups.ts';
import { tagsChecksum } from './match.ts';
import { Room } from './room.ts';
import type { Source } from './sources.ts';

export interface Terms {
  bitrate?: number;
  folder?: string;
  category?: Category;
  /** The library that is being synced. */
  library?: string;
  /** Tracks whose room the job may count on. */
  removals?: Track[];
}

const mp3: NewTrack['format'] = { codec: 'mp3', container: 'mpeg' };
const maxFatFileBytes = 2 ** 32 - 1;
const tagBytes = 1024;

/** Gives each item that needs writing a place on the player, in order, for as long as they fit. */
export async function admit(
  opened: OpenPlayer,
  groups: Group[],
  terms: Terms,
  skipped: Fault[],
): Promise<Pick<Steps, 'tracks' | 'writes' | 'present' | 'notices' | 'overBytes' | 'tight'>> {
  const { player, volume } = opened;
  let leftoverBytes = 0;
  for (const path of opened.leftovers) leftoverBytes += (await volume.sizeOf(path)) ?? 0;
  const room = new Room(opened, leftoverBytes);
  for (const track of terms.removals ?? []) room.release(track);
  const tracks = new Map(player.library.tracks.map((track) => [track.id, track]));
  const writes: Transfer[] = [];
  const present: string[] = [];
  const placer = once(() => player.placer());

  function transferOf(source: Source, tags: Tags, album: string, old?: Track): Transfer {
    const bitrate = bitrateFor(source, player, terms.bitrate);
    const bytes = audioBytes(source, bitrate) + tagBytes;
    if (bytes > maxFatFileBytes) {
      throw new CradleError('limit', 'A player cannot hold a file of 4 GiB or more.');
    }
    if (!room.take(bytes)) {
      const message = `It needs ${formatBytes(bytes)}, and there is not that much free space left.`;
      throw new CradleError('no-space', message);
    }
    const category = old?.category ?? terms.category ?? 'music';
    const format = bitrate ? mp3 : source.format;
    const fresh = placer()({
      ...tags,
      album,
      format,
      category,
      folder: terms.folder,
    });
    const keepsPath = old && extensionOf(old.path) === extensionOf(fresh.path);
    const ratedOnPlayer = old && old.rating !== old.origin?.rating;
    const track: Track = {
      ...tags,
      id: old?.id ?? fresh.id,
      path: keepsPath ? old.path : fresh.path,
      rating: ratedOnPlayer ? old.rating : tags.rating,
      bytes,
      durationMs: source.durationMs,
      category,
      origin: originOf(source, bitrate, old ? old.origin?.library : terms.library),
    };
    room.takeFoldersOf(track.path);
    if (old) room.release(old);
    return { action: old ? 'update' : 'add', track, source, bitrate, replacesMs: old?.durationMs };
  }

  for (const { name, items } of groups) {
    // Untagged files get numbers, or a player that sorts by name would play 10 before 2.
    const needsNumbers =
      opened.model.capabilities.tagsInFiles &&
      items.length > 1 &&
      items.every(({ source }) => !source || (source.untitled && !source.tags.trackNumber));
    for (const [position, item] of items.entries()) {
      const { source, file } = item;
      if (!source || item.twin || (item.track && !item.outdated)) {
        present.push(file.path);
        continue;
      }
      const tags =
        needsNumbers && name ? { ...source.tags, trackNumber: position + 1 } : source.tags;
      try {
        const write = transferOf(
          source,
          tags,
          tags.album || (file.via === 'folder' ? name : ''),
          item.track,
        );
        writes.push(write);
        tracks.set(write.track.id, write.track);
        item.track = write.track;
      } catch (error) {
        if (!(error instanceof CradleError)) throw error;
        skipped.push(toFault(error, file.path));
      }
    }
  }

  const { overBytes } = room;
  const notices = overBytes
    ? [`Not everything fits: it is ${formatBytes(overBytes)} over the free space.`]
    : [];
  return { tracks: [...tracks.values()], writes, present, notices, overBytes, tight: room.isTight };
}

export function originOf(source: Source, bitrate?: number, library?: string): Origin {
  return {
    source: source.path,
    part: source.part,
    stamp: source.stamp,
    // The run fills this in for a source that the plan only skimmed.
    audio: source.fingerprint ?? '',
    tags: tagsChecksum(source),
    rating: source.tags.rating,
    bitrate: bitrate ?? source.format.bitrate,
    converted: bitrate ? true : undefined,
    library,
  };
}
