import { describe, expect, it } from 'vitest';
import type { Menu } from '../../../../shared/formats/arclib/tree.ts';
import type { Track } from '../../../../shared/model.ts';
import { noTags } from '../../../../shared/tags.ts';
import { menusOf } from './menus.ts';

/** The lists in one of the first menu's, each with the titles of its tracks. */
function menu(name: string, given: Partial<Track>[]) {
  const tracks = given.map((track, index): Track => {
    const place = { id: `${index}`, path: `Music/${index}.mp3`, bytes: 1, durationMs: 0 };
    return { ...noTags, ...place, category: 'music', ...track };
  });
  const titlesIn = (list: Menu) =>
    'files' in list ? list.files.map((id) => tracks[id]!.title) : [];
  const top = menusOf(tracks, []).menus.find((list) => list.name === name)!;
  return 'menus' in top
    ? top.menus.map((list) => [list.name, ...titlesIn(list)].join(' '))
    : titlesIn(top);
}

describe('a Gmini’s menus', () => {
  it('follow sort tags, even of one track, and pass over a leading "The"', () => {
    const artists = [
      { artist: 'Cats' },
      { artist: 'The Bees' },
      { artist: 'Al Zed' },
      { artist: 'Al Zed', artistSort: 'Zed, Al' },
      { artist: 'Therapy' },
      { artist: 'Guest', artistSort: 'Zz', albumArtist: 'Dogs' },
    ];
    expect(menu('Artists', artists)).toEqual(['The Bees', 'Cats', 'Dogs', 'Therapy', 'Al Zed']);
    const albums = [
      { album: 'Moon', title: 'b' },
      { album: 'The Lake', title: 'The c' },
      { album: 'IX', albumSort: 'Nine', title: 'z', titleSort: 'a' },
    ];
    expect(menu('Albums', albums)).toEqual(['The Lake The c', 'Moon b', 'IX z']);
    expect(menu('Songs', albums)).toEqual(['z', 'b', 'The c']);
  });

  it('play an album by disc and number, and else by file name', () => {
    const tracks = [
      { title: 'd', discNumber: 2, trackNumber: 1 },
      { title: 'c', trackNumber: 9 },
      { title: 'a', path: '10.mp3' },
      { title: 'b', path: '2.mp3' },
    ];
    expect(menu('Albums', tracks)).toEqual(['Unknown Album b a c d']);
  });

  it('keep apart two albums of one name, but not the years of one sampler', () => {
    const album = (marks: (copy: number, number: number) => Partial<Track>) =>
      [1, 2].flatMap((copy) =>
        [1, 2].map((number) => ({
          album: 'Self',
          title: `${copy}.${number}`,
          trackNumber: number,
          ...marks(copy, number),
        })),
      );
    expect(
      menu(
        'Albums',
        album((copy) => ({ year: 2000 + copy })),
      ),
    ).toEqual(['Self (2001) 1.1 1.2', 'Self (2002) 2.1 2.2']);
    expect(
      menu(
        'Albums',
        album((copy, number) => ({ path: `CD${copy}/${number}.mp3` })),
      ),
    ).toEqual(['Self (CD1) 1.1 1.2', 'Self (CD2) 2.1 2.2']);
    expect(
      menu(
        'Albums',
        album((copy, number) => ({ discNumber: copy, year: 2000 + number })),
      ),
    ).toEqual(['Self 1.1 1.2 2.1 2.2']);
  });
});
