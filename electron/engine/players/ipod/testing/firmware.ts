// Stands in for an iPod's firmware: what it would list, and what it writes down.

import { expect } from 'vitest';
import { itemsOf, numberAt } from '../../../../../shared/formats/ipod/chunks.ts';
import {
  decodeDatabase,
  decodeHeader,
  listSets,
  playlistsIn,
  setTypes,
} from '../../../../../shared/formats/ipod/database.ts';
import {
  decodeOnTheGo,
  decodePlayCounts,
  encodeOnTheGo,
  encodePlayCounts,
  noPlays,
  type PlayCount,
} from '../../../../../shared/formats/ipod/play-counts.ts';
import { kindOf, trackIdsOf } from '../../../../../shared/formats/ipod/playlists.ts';
import { typeOf } from '../../../../../shared/formats/ipod/texts.ts';
import { isEpisode } from '../../../../../shared/formats/ipod/tracks.ts';
import { pathOfLocation } from '../contents.ts';
import { paths } from '../device.ts';
import { isSignedFor } from '../signature.ts';

export { testGuid } from './filled.ts';
export const playCountsPath = `${paths.itunes}/Play Counts`;
export const onTheGoPath = `${paths.itunes}/OTGPlaylistInfo`;

type Read = (path: string) => Uint8Array | undefined;

/** The tracks of a database, which must have none of the faults that are known to hide music. */
export function listedBy(bytes: Uint8Array, guid?: string) {
  const { file, tracks } = decodeDatabase(bytes);
  expect(decodeHeader(bytes)).toMatchObject({ packing: 1, scheme: guid ? 1 : 0 });
  if (guid) expect(isSignedFor(bytes, guid), 'signed').toBe(true);
  const order = file.sets.map(({ type }) => type).filter((type) => type <= 3);
  expect(order.join('')).toMatch(/^13?2$/);
  const ids = tracks.map(({ id }) => id);
  for (const set of listSets.filter((set) => itemsOf(file, set))) {
    const [master, ...others] = playlistsIn(file, set).values();
    expect(kindOf(master!)).toBe('master');
    expect(trackIdsOf(master!).sort()).toEqual(ids.toSorted());
    for (const index of master!.details.filter((detail) => typeOf(detail) === 52)) {
      expect(numberAt(index, 28)).toBe(tracks.length);
    }
    expect(others.flatMap(trackIdsOf).filter((id) => !ids.includes(id))).toEqual([]);
    const podcasts = others.filter((list) => kindOf(list) === 'podcasts');
    expect(podcasts.length).toBeLessThan(2);
    const episodes = tracks.filter(isEpisode).map(({ id }) => id);
    expect(podcasts.flatMap(trackIdsOf).sort()).toEqual(episodes.sort());
  }
  for (const item of itemsOf(file, setTypes.tracks)!) expect(numberAt(item, 0x14)).toBe(1);
  for (const { location } of tracks) expect(location.length).toBeLessThan(56);
  return tracks.map((track) => ({ ...track, path: pathOfLocation(track.location) }));
}

/** The files that an iPod would write once its owner has done these things to the named tracks. */
export function afterUse(
  read: Read,
  uses: Record<string, Partial<PlayCount>>,
  onTheGo: string[] = [],
) {
  const { tracks } = decodeDatabase(read(paths.database)!);
  const [counts, list] = [read(playCountsPath), read(onTheGoPath)];
  const before = counts?.length ? decodePlayCounts(counts) : [];
  const after = tracks.map(({ title, rating }, at) => {
    const { plays = 0, ...rest } = uses[title] ?? {};
    const old = before[at] ?? { ...noPlays, rating };
    return { ...old, ...rest, plays: old.plays + plays };
  });
  const positions = onTheGo.map((title) => tracks.findIndex((track) => track.title === title));
  const earlier = list?.length ? decodeOnTheGo(list) : [];
  return {
    [playCountsPath]: encodePlayCounts(after),
    ...(onTheGo.length > 0 && { [onTheGoPath]: encodeOnTheGo([...earlier, ...positions]) }),
  };
}
