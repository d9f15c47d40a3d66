import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packFiles, unpackFiles } from './music-library.ts';

// Few values, so that neighbours often share one, also an empty one or 0.
const text = fc.constantFrom('', 'a', '東京', '\ud800');
const number = fc.nat(2);
const track = fc.record({
  ...{ id: text, identity: text, albumId: text, title: text, artist: text, album: text },
  ...{ albumArtist: text, genre: text, composer: text, category: fc.constant('music' as const) },
  ...{ year: number, trackNumber: number, discNumber: number, bytes: number },
  ...{ durationMs: number, addedAt: number, playCount: number, rating: fc.nat(5) },
});

it('brings every track to the page as it was', () => {
  fc.assert(
    fc.property(fc.array(track), (tracks) => {
      const packed = packFiles({ tracks, albums: [], skipped: [], passedOver: [] });
      const ratings = tracks.map(({ rating }) => rating).join('');
      expect(unpackFiles(packed, ratings).tracks).toEqual(
        tracks.map((track, index) => ({ ...track, index, path: track.id })),
      );
    }),
  );
});
