// Entries of the bin as a catalogue, so that they reach a player as any other files do.

import { realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { extensionOf } from '../../../shared/names.ts';
import { noTags, pickTags } from '../../../shared/tags.ts';
import { stampOf } from '../storage/stamp.ts';
import type { Album, Catalogue, CatalogueTrack, ReadOptions } from '../types/catalogue.ts';
import { tracksOf } from '../types/tracks-of.ts';
import { findInBin, type BinEntry } from './bin.ts';
import { findSource } from './sources.ts';

type Reader = (paths: string[], options: ReadOptions) => Promise<Catalogue>;

/** The entries' ids are their tracks' ids in the catalogue. */
export async function readBinned(
  ids: string[],
  read: Reader,
): Promise<{ catalogue: Catalogue; binned: Map<string, BinEntry> }> {
  const { entries, skipped } = await findInBin(ids);
  const own = await read(
    entries.flatMap(({ file }) => file ?? []),
    { keepWhole: () => true },
  );
  const places = entries.flatMap(({ file, record }) => {
    const { source, track } = record ?? {};
    const path = !file && source && track?.origin && findSource({ ...track.origin, source })?.path;
    // A cue track needs the sheet that lies beside its image.
    return path ? (track?.origin?.part ? dirname(path) : path) : [];
  });
  const sources = await read([...new Set(places)], {});
  const byPath = new Map(tracksOf(own).map((track) => [track.location.path, track]));
  const faults = own.skipped.filter(({ code }) => code !== 'protected');
  const locked = new Set(
    own.skipped.flatMap(({ code, path }) => (code === 'protected' ? path : [])),
  );
  const byIdentity = new Map(tracksOf(sources).map((track) => [track.identity, track]));

  const albums = entries.flatMap((entry): Album[] => {
    const { id, file, record } = entry;
    const path = file && realpathSync(file);
    const found = path
      ? locked.has(path)
        ? lockedTrack(path, entry)
        : byPath.get(path)
      : byIdentity.get(record?.track.origin?.identity ?? '');
    if (found) {
      const track = asRecorded(found, entry);
      return [
        { id, name: track.tags.album, artist: track.tags.artist, addedAt: 0, tracks: [track] },
      ];
    }
    const message = 'The file that it was made from is gone, so it cannot be brought back.';
    if (!file) skipped.push({ code: 'not-found', message, path: record?.source ?? id });
    return [];
  });
  return {
    catalogue: {
      albums,
      playlists: [],
      links: [],
      skipped: [...skipped, ...faults],
      passedOver: [],
    },
    binned: new Map(entries.map((entry) => [entry.id, entry])),
  };
}

/** A file with DRM cannot be read, but it can go back onto its player byte for byte. */
function lockedTrack(path: string, { id, record }: BinEntry): CatalogueTrack {
  const stats = statSync(path);
  const kind =
    extensionOf(path) === 'wma'
      ? ({ codec: 'wma', container: 'asf' } as const)
      : ({ codec: 'aac', container: 'mp4' } as const);
  return {
    id,
    location: { path },
    stamp: stampOf(stats),
    identity: record?.track.fileIdentity ?? id,
    tags: noTags,
    fileTags: noTags,
    untitled: true,
    category: 'music',
    // As the shops sold them.
    format: { ...kind, sampleRate: 44_100, channels: 2, bitsPerSample: 0, bitrate: 128 },
    needsConversion: false,
    durationMs: record?.track.durationMs ?? 0,
    bytes: stats.size,
  };
}

function asRecorded(found: CatalogueTrack, { id, file, record }: BinEntry): CatalogueTrack {
  if (!record) return { ...found, id };
  const { origin, category } = record.track;
  const tags = pickTags(record.track);
  // It is known by the audio that it was made from, as it was on the player.
  const source =
    file && origin?.identity
      ? { identity: origin.identity, fingerprint: origin.audioChecksum }
      : {};
  return { ...found, ...source, id, tags, fileTags: tags, untitled: false, category };
}
