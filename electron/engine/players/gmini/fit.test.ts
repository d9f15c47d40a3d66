import { describe, expect, it } from 'vitest';
import { decodeLibrary } from '../../../../shared/formats/arclib/decode.ts';
import { noTags } from '../../../../shared/tags.ts';
import type { Track } from '../../../../shared/model.ts';
import { libraryBuilder } from './builder.ts';
import { fitLibrary } from './fit.ts';

function libraryOf(count: number) {
  const tracks = Array.from({ length: count }, (_, n): Track => {
    const [title, album, artist] = [
      `Song number ${n}`,
      `Album ${Math.floor(n / 12)}`,
      `Artist ${Math.floor(n / 60)}`,
    ];
    const path = `Music/${artist}/${album}/${n % 12} ${title}.mp3`;
    return {
      ...noTags,
      id: `${n}`,
      path,
      title,
      album,
      artist,
      year: 1990,
      bytes: 1,
      durationMs: 0,
      category: 'music',
    };
  });
  return { tracks, folders: [], playlists: [] };
}

function menusOf(bytes: Uint8Array) {
  const { files, lists } = decodeLibrary(bytes);
  return lists[0]!.entries.map((id) => lists[id - files.length]!.name);
}

describe('the limits of a Gmini’s library', () => {
  const count = 10_000;
  const library = libraryOf(count);
  const spare = 2 ** 20 - fitLibrary(library, 'gmini-220').bytes.length;
  /** Another program's private data takes the library `bytes` past 1 MiB. */
  const over = (bytes: number) => ({
    version: 0x102,
    reserved: new Uint8Array(),
    chunks: [new Uint8Array(spare - 8 + bytes)],
  });

  it('fills 1 MiB to the byte, then drops Years, then Genres, then refuses', () => {
    const fit = (bytes: number) => fitLibrary(library, 'gmini-220', over(bytes));
    expect(fit(0)).toMatchObject({ notices: [], bytes: { length: 2 ** 20 } });
    expect(menusOf(fit(1).bytes)).toEqual(['Artists', 'Albums', 'Songs', 'Genres', 'Playlists']);
    expect(fit(3 * count).notices).toEqual([expect.stringMatching(/1 MiB.*Genres and Years/)]);
    expect(() => fit(5 * count)).toThrow(/limit of 1 MiB/);
  });

  it('gives a 120 twice that, which holds 20,000 tracks', () => {
    const full = libraryOf(20_000);
    expect(decodeLibrary(fitLibrary(full, 'gmini-120').bytes).files).toHaveLength(20_000);
    expect(() => fitLibrary(full, 'gmini-220')).toThrow(/limit of 1 MiB/);
  });

  it('holds at most 65,535 tracks and lists', () => {
    const withLists = (length: number) => ({
      tracks: [],
      playlists: Array.from({ length }, (_, n) => ({ id: `${n}`, name: 'Mix', tracks: [] })),
    });
    expect(decodeLibrary(fitLibrary(withLists(65_530), 'gmini-120').bytes).lists).toHaveLength(
      65_535,
    );
    expect(() => fitLibrary(withLists(65_531), 'gmini-120')).toThrow(/limit of 65,535/);
  });

  it('lets a disk that was overfilled by hand be edited, but takes no more', () => {
    const byHand = new Set(library.tracks.slice(5000).map(({ path }) => path));
    const build = libraryBuilder(library, byHand, 'gmini-220', over(5 * count));
    expect(build(library).notices).toEqual([expect.stringMatching(/leaves out 5,000 tracks/)]);
    expect(() => build(libraryOf(count + 1))).toThrow(/limit of 1 MiB/);
  });
});
