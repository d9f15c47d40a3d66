// Has libgpod, the library behind gtkpod and Rhythmbox, read what Cradle wrote.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { encodeId3v2 } from '../../../../shared/formats/mpeg/id3.ts';
import { encodeInfoFrame } from '../../../../shared/formats/mpeg/info-frame.ts';
import { noTags } from '../../../../shared/tags.ts';
import { mp3, mp3Frames } from '../../testing/music.ts';
import { scratch } from '../../testing/scratch.ts';
import { paths } from './device.ts';
import { sign } from './signature.ts';
import { testGuid } from './testing/firmware.ts';
import { blue, green, red, squares, usedIpod, white } from './testing/ipods.ts';

const flags = spawnSync('pkg-config', ['--cflags', '--libs', 'libgpod-1.0', 'gdk-pixbuf-2.0']);

function gaplessSong() {
  const audio = mp3Frames({ seed: 7, frames: 20 });
  const gaps = { delay: 576, padding: 1000 };
  const info = encodeInfoFrame({
    header: audio.subarray(0, 4),
    frames: 20,
    bytes: audio.length,
    gaps,
  });
  const tags = { title: 'Größe 🎵', artist: 'Émile', album: 'New', rating: 4, trackGain: -6 };
  return Buffer.concat([encodeId3v2({ ...noTags, ...tags }), info, audio]);
}

describe.skipIf(flags.status !== 0)('libgpod', () => {
  let gpod: (...args: string[]) => string[][];

  beforeAll(() => {
    const program = join(scratch(), 'gpod');
    const source = join(import.meta.dirname, 'testing/gpod.c');
    execFileSync('cc', ['-w', source, '-o', program, ...String(flags.stdout).trim().split(/\s+/)]);
    gpod = (...args) => {
      const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
      expect([status, stderr]).toEqual([0, '']);
      return stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => line.split('\t'));
    };
  });

  it.each([
    ['video', 200],
    ['classic', 320],
  ] as const)('reads the tracks, lists, plays and covers on a %s', async (model, side) => {
    const ipod = usedIpod(model);
    ipod.use({ A: { plays: 3, rating: 100 } }, ['C', 'A']);
    await ipod.add({
      'New/1.mp3': gaplessSong(),
      'New/cover.png': squares([red, green, blue, white]),
    });
    const episode = mp3({ seed: 2, title: 'Episode', artist: 'Host', album: 'Show' });
    await ipod.add({ 'e.mp3': episode }, { category: 'podcast' });
    await ipod.makeList('Twice', 'Größe 🎵', 'A', 'Größe 🎵');
    await ipod.done({ kind: 'remove', tracks: await ipod.ids('B') });

    const file = async (title: string) => {
      const { path, bytes } = await ipod.track(title);
      return [`:${path.replaceAll('/', ':')}`, String(bytes)];
    };
    const gaps = `576 ${20 * 1152 - 1576} 1000 ${12 * 417}`;
    expect(gpod('read', ipod.root)).toEqual([
      ['track', 'A', 'Band', 'Old', ...(await file('A')), '1', '0', '100', '3', '0', '0 0 0 0', ''],
      ['track', 'C', 'Band', 'Old', ...(await file('C')), '1', '0', '0', '0', '0', '0 0 0 0', ''],
      [
        'track',
        'Größe 🎵',
        'Émile',
        'New',
        ...(await file('Größe 🎵')),
        '1',
        '0',
        '80',
        '0',
        '3981',
        gaps,
        `${side} 100 010 001 111`,
      ],
      [
        'track',
        'Episode',
        'Host',
        'Show',
        ...(await file('Episode')),
        '4',
        '1',
        '0',
        '0',
        '0',
        '0 0 0 0',
        '',
      ],
      ['list', 'Pod', 'A', 'C', 'Größe 🎵', 'Episode'],
      ['list', 'Mix', 'C', 'A'],
      ['list', 'On-The-Go 1', 'C', 'A'],
      ['list', 'Podcasts', 'Episode'],
      ['list', 'Twice', 'Größe 🎵', 'A', 'Größe 🎵'],
    ]);
  });

  it('signs as Cradle does, and Cradle goes on from what it wrote', async () => {
    const ipod = usedIpod('classic');
    await ipod.rate('A', 3);
    const ours = ipod.read(paths.database);
    gpod('rewrite', ipod.root);
    const theirs = ipod.read(paths.database);
    const signedAgain = Buffer.from(theirs).fill(0, 0x58, 0x6c);
    sign(signedAgain, 244, testGuid);
    expect([theirs.equals(ours), theirs.equals(signedAgain)]).toEqual([false, true]);
    await ipod.rate('B', 5);
    expect(ipod.records().map(({ rating }) => rating)).toEqual([60, 100, 0]);
  });
});
