import { describe, expect, it } from 'vitest';
import type { Origin, Track } from '../../../../shared/model.ts';
import { noTags } from '../../../../shared/tags.ts';
import type { Volume } from '../../storage/volume.ts';
import { mp3 } from '../../testing/music.ts';
import {
  bytesFrom,
  everyTag,
  opening,
  taggable,
  tagged,
  tagsOfFile,
} from '../../testing/tagged.ts';
import { exportTrack } from './export.ts';

const origin = {} as Origin;

function exported(file: Uint8Array, track: Partial<Track>) {
  const whole: Track = {
    ...noTags,
    id: '1',
    path: 'MUSIC/a.mp3',
    bytes: 1,
    durationMs: 0,
    category: 'music',
    ...track,
  };
  return exportTrack({ open: opening(file) } as unknown as Volume, whole, 'Music');
}

describe('an export', () => {
  it.each(taggable)('of %s has today’s stars', async (_, plain) => {
    const file = await tagged(plain, everyTag);
    for (const rating of [0, 1, 5]) {
      const { chunks } = exported(file, { ...everyTag, rating, origin });
      expect(await tagsOfFile(await bytesFrom(chunks))).toEqual({ ...everyTag, rating });
    }
  });

  it('takes only the stars from the player for a track that another program brought', async () => {
    const file = mp3({ title: 'A long title', album: 'One' });
    expect(await bytesFrom(exported(file, { title: 'A lo' }).chunks)).toEqual(file);
    const rated = await bytesFrom(exported(file, { title: 'A lo', rating: 4 }).chunks);
    expect(await tagsOfFile(rated)).toEqual({
      ...noTags,
      title: 'A long title',
      album: 'One',
      rating: 4,
    });
  });

  it('gives a damaged file back as it is', async () => {
    const file = Buffer.from('fLaC, or what is left of it');
    expect(await bytesFrom(exported(file, { rating: 4 }).chunks)).toEqual(file);
  });

  it('files albums by their tags, and other tracks by their folder', () => {
    const pathOf = (track: Partial<Track>) =>
      exported(mp3(), { title: '夜', trackNumber: 1, ...track }).path;
    expect(pathOf({ origin, artist: 'Ash', album: 'One?' })).toBe('Ash/One/01 夜.mp3');
    expect(pathOf({ origin, path: 'MUSIC/Book A/01 X.mp3' })).toBe('Book A/01 夜.mp3');
    expect(pathOf({ album: 'One', path: 'Other/x.mp3' })).toBe('Other/x.mp3');
  });
});
