import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { describe, expect, it } from 'vitest';
import { framesOf } from '../testing/firmware-view.ts';
import { contentsOf, eachModel, newPlayer } from '../testing/players.ts';
import { corpus, scratch } from '../testing/scratch.ts';

interface Witnesses {
  decodedSeconds: number | null;
  ffprobe: { codec: string | null; sampleRate: number | null; frames: number | null };
  mutagen: { title: string[] | null; duration: number } | null;
}

const maxFrameBytes = 1441;
const folder = join(corpus, 'audio');
const files: [string, Witnesses][] = corpus
  ? Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')))
  : [];

// Where the witnesses see no more than the container, or nothing at all.
const titles: Record<string, string[]> = {
  'tones_MP3WRAP.mp3': ['One', 'Three', 'Two'],
  'ape-only.mp3': ['Title'],
};
const seconds: Record<string, number> = {
  'free-format.mp3': 1.776,
  'wma-full.wma': 1.021,
  'id3v22-itunes10.mp3': 0.05,
};

describe.skipIf(!corpus)('audio that other programs wrote', () => {
  it.each(eachModel)('reaches the %s with its title and length', async (model) => {
    expect(files).toHaveLength(54);
    for (const [name, { mutagen, decodedSeconds }] of files) {
      const player = await newPlayer(model);
      const { skipped } = await player.run({
        kind: 'add',
        paths: [join(folder, name)],
        noSplit: true,
      });
      expect(skipped, name).toEqual([]);
      expect(await player.titles(), name).toEqual(
        titles[name] ?? [mutagen?.title?.[0]?.trim() ?? parse(name).name],
      );
      const length = (await player.tracks()).reduce(
        (sum, track) => sum + track.durationMs / 1000,
        0,
      );
      // Whole frames hold more than a decoder that trims the encoder's padding gives back.
      expect(Math.abs(length - (decodedSeconds ?? seconds[name]!)), name).toBeLessThan(0.25);
    }
  });

  it.each(eachModel)('reaches the %s from the rarer formats too', async (model) => {
    const player = await newPlayer(model);
    const more = join(corpus, 'more-audio');
    const paths = readdirSync(more).filter((name) => !/^(README|SOURCES)/.test(name));
    const { skipped } = await player.done({
      kind: 'add',
      paths: paths.map((name) => join(more, name)),
    });
    const lengths = (await player.tracks()).map(({ durationMs }) => durationMs > 0);
    expect([skipped, lengths]).toEqual([[], Array(6).fill(true)]);
  });

  it('converts free-format MP3 for a Walkman', async () => {
    const player = await newPlayer('nw-s23');
    const { changes } = await player.done({
      kind: 'add',
      paths: [join(folder, 'free-format.mp3')],
    });
    expect(changes).toMatchObject([{ conversion: expect.stringContaining('to MP3') }]);
  });

  it('goes on a Walkman and comes back with the same frames', async () => {
    const playable = files.filter(
      ([name, { ffprobe }]) =>
        name !== 'free-format.mp3' &&
        ffprobe.codec === 'mp3' &&
        ffprobe.sampleRate === 44100 &&
        !name.includes('WRAP'),
    );
    expect(playable.length).toBeGreaterThan(25);
    for (const [name, { ffprobe }] of playable) {
      const source = readFileSync(join(folder, name));
      const player = await newPlayer('nw-s23');
      await player.run({ kind: 'add', paths: [join(folder, name)], noSplit: true });
      const [track] = await player.tracks();
      const stored = readFileSync(join(player.root, track!.path));
      const payload = await player.audio(track!.title);
      expect(source.includes(payload.subarray(-2000)), name).toBe(true);
      expect(
        payload.includes('APETAGEX') || payload.subarray(-128, -125).toString() === 'TAG',
        name,
      ).toBe(false);
      // ffprobe leaves out a Xing frame, and counts a cut last one.
      if (ffprobe.frames)
        expect(Math.abs(stored.readUInt32BE(12) - ffprobe.frames), name).toBeLessThanOrEqual(2);
      const out = scratch();
      await player.run({ kind: 'export', folder: out });
      const [exported] = Object.values(contentsOf(out));
      // A stale Xing frame at the start is mended.
      const sound = (await framesOf(source)).subarray(maxFrameBytes);
      const frames = await framesOf(Buffer.from(exported!, 'latin1'));
      expect(frames.subarray(frames.length - sound.length).equals(sound), name).toBe(true);
      expect(frames.length - sound.length, name).toBeLessThan(3 * maxFrameBytes);
    }
  });
});
