import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { sample } from '../../audio/testing/samples.ts';
import { mp3, wav } from '../../testing/music.ts';
import { scratch, writeFiles } from '../../testing/scratch.ts';
import { readDrop, readLibrary } from '../catalogue.ts';
import { outline, titlesOf, tracksOf } from '../testing/summary.ts';

const image = wav({ seconds: 2 });
const sheet = `PERFORMER "Band"\nTITLE "Record"\nFILE "image.ape" WAVE
  TRACK 01 AUDIO\nTITLE "One"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nTITLE "Two"\nINDEX 01 00:01:00`;
const album = { 'image.wav': image, 'image.cue': Buffer.from(sheet) };

describe('albums inside one file', () => {
  it('follow their sheet, though the audio is unchanged and cached', async () => {
    const root = scratch(album);
    const before = tracksOf(await readLibrary(root));
    writeFiles(root, { 'image.cue': sheet.replace('Two', 'Zwo') });
    const retitled = await readLibrary(root);
    expect(titlesOf(retitled)).toEqual(['One', 'Zwo']);
    expect(tracksOf(retitled)[1]!.identity).toBe(before[1]!.identity);
    writeFiles(root, { 'image.cue': sheet.replace('00:01:00', '00:01:01') });
    const [, moved] = tracksOf(await readLibrary(root));
    expect(moved!.location.span).toEqual({ start: 44_688 });
    expect(moved!.identity).not.toBe(before[1]!.identity);
  });

  it.each([['.'], ['image.wav'], ['image.cue'], ['image.cue', 'image.wav']])(
    'are the same when dropped as %s %s',
    async (...names) => {
      const root = scratch(album);
      const catalogue = await readDrop(names.map((name) => join(root, name)));
      expect([outline(catalogue), catalogue.skipped]).toEqual([
        ['Band / Record: 1 One, 2 Two'],
        [],
      ]);
    },
  );

  it.each(['m4b', 'mka', 'opus', 'mp3'])('are cut at the chapters of an %s', async (extension) => {
    const catalogue = await readDrop([
      scratch({ [`a.${extension}`]: sample(`burst.${extension}`) }),
    ]);
    expect(tracksOf(catalogue).map(({ part }) => part)).toEqual([1, 2, 3]);
  });

  it('are found in a zip, with its playlists', async () => {
    const zip = zipSync({
      ...album,
      'Bonus/b.mp3': mp3(),
      'all.m3u': Buffer.from('Bonus/b.mp3\nimage.wav'),
    });
    const { playlists, skipped } = await readLibrary(scratch({ 'a.zip': zip }));
    expect(playlists[0]!.tracks.map(({ tags }) => tags.title)).toEqual(['b', 'One', 'Two']);
    expect(skipped).toEqual([]);
  });
});
