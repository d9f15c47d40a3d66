import { isWrittenByCradle } from '../../../../shared/claims.ts';
import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import { legalName } from '../../../../shared/names.ts';
import type { Chunks } from '../../storage/volume.ts';
import { pathByTags } from '../files/export.ts';

/** Where a track stands in the first folder that lists it, from 1. */
export interface FolderPosition {
  folder: string;
  number: number;
}

export function positionsIn({ folders }: PlayerContents): Map<string, FolderPosition> {
  const positions = new Map<string, FolderPosition>();
  for (const { name, tracks } of folders) {
    for (const [index, id] of tracks.entries()) {
      if (!positions.has(id)) positions.set(id, { folder: name, number: index + 1 });
    }
  }
  return positions;
}

/** A track goes into its album. Where Cradle knows of none, its folder on the Walkman stands in. */
export function exportOf(
  track: Track,
  { folder, number }: FolderPosition = { folder: '', number: 0 },
  audio: Chunks,
): { path: string; chunks: Chunks } {
  const tags = isWrittenByCradle(track)
    ? track
    : { ...track, album: track.album || folder, trackNumber: track.trackNumber || number };
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield encodeId3v2(tags);
    yield* audio;
  }
  const name = legalName(`${String(number).padStart(2, '0')} ${track.title}`);
  const path = track.album ? pathByTags(track, 'mp3') : `${legalName(folder)}/${name}.mp3`;
  return { path, chunks: chunks() };
}
