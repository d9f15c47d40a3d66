import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { noTags } from '../../../../shared/tags.ts';
import { fold } from '../../../../shared/names.ts';
import { sansaFirmware } from '../sansa/firmware.ts';
import { rowOf } from '../sansa/models.ts';
import { rockboxFirmware } from '../rockbox/firmware.ts';
import { gminiFirmware } from '../gmini/firmware.ts';
import type { NewTrack } from '../player.ts';
import { makePlacer } from './placer.ts';

const plain: NewTrack = {
  ...noTags,
  title: 'A',
  category: 'music',
  format: { codec: 'mp3', container: 'mpeg' },
};
const blank = { files: [], folders: [] };

describe.each([
  ['Gmini', gminiFirmware],
  ['Clip+', sansaFirmware(rowOf('clip-plus'), [])],
  ['Rockbox player', rockboxFirmware({ root: '' })],
])('placing tracks on a %s', (_, firmware) => {
  it('gives a track the path that it had, if that is free and still true', () => {
    const place = makePlacer(firmware, { files: [], folders: ['old'] }, []);
    const paths = ['Old/é x.MP3', 'Old/é x.MP3', 'Old/b.flac', '../c.mp3'].map(
      (formerPath) => place({ ...plain, formerPath }).path,
    );
    expect(paths.map((path) => /^(old|\.\.)\//i.test(path) && path)).toEqual([
      'old/é x.MP3',
      false,
      false,
      false,
    ]);
  });

  it('gives any tags a path of their own that FAT and the firmware take', () => {
    const text = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 200, size: 'max' }),
      fc.string(),
      fc.constantFrom('..', 'nul', 'AUX.x', 'Music/../..', ''),
    );
    const tags = fc.record({
      title: text,
      artist: text,
      album: text,
      folder: fc.option(text, { nil: undefined }),
    });
    fc.assert(
      fc.property(fc.array(tags, { maxLength: 5 }), (tracks) => {
        const place = makePlacer(firmware, blank, []);
        const placed = [...tracks, ...tracks].map((track) => place({ ...plain, ...track }));
        expect(new Set(placed.map(({ path }) => fold(path))).size).toBe(placed.length);
        expect(new Set(placed.map(({ id }) => id)).size).toBe(placed.length);
        for (const { path } of placed) {
          expect(Buffer.byteLength(path)).toBeLessThan(firmware.maxPathBytes ?? 250);
          expect(path.match(firmware.foreignCharacters)).toBeNull();
          for (const name of path.split('/')) {
            expect(name).not.toMatch(/^$|^[. ]|[. ]$|[<>:"\\|?*\p{Cc}]|^(con|nul|aux)(\.|$)/iu);
          }
        }
      }),
    );
  });

  it('steps around a file that has a folder’s name, and a folder that has a file’s', () => {
    const top = firmware.folders.music;
    const place = makePlacer(
      firmware,
      { files: [`${top}/ash`], folders: [top, `${top}/a.mp3`] },
      [],
    );
    expect(place({ ...plain, artist: 'Ash', album: 'One' }).path).toBe(`${top}/Ash (2)/One/A.mp3`);
    expect(place({ ...plain, folder: top }).path).toBe(`${top}/A (2).mp3`);
  });

  it('refuses a folder that lies too deep', () => {
    const folder = firmware.folders.music + '/a'.repeat(firmware.maxDepth);
    expect(() => makePlacer(firmware, blank, [])({ ...plain, folder })).toThrow(/too deep/);
  });
});
