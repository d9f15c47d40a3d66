// Random lives of two libraries and a small player. `CRADLE_HISTORIES` sets how many for each model.
import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import type { ModelId } from '../../../shared/player-models.ts';
import { cradleHome } from '../home.ts';
import { FatVolume } from '../testing/fat-volume.ts';
import { mp3 } from '../testing/music.ts';
import { eachModel, newPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { sync } from '../testing/synced.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);

const kinds = ['retag', 'rename', 'both', 'delete', 'new', 'share', 'move', 'add', 'rate'] as const;
const step = fc.record({
  kind: fc.constantFrom(...kinds, 'sync', 'sync', 'choose', 'fill'),
  library: fc.nat(1),
  pick: fc.nat(99),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

/** A song is known here by its seed, which every retag keeps as its year. */
interface Song {
  seed: number;
  album: string;
  title: string;
  name: string;
}

const pathOf = ({ album, name }: Song) => `${album}/${name}.mp3`;
const fileOf = ({ seed, album, title }: Song) =>
  mp3({ seed, frames: 60, title, album, artist: 'Band', year: seed, trackNumber: seed });

async function live(model: ModelId, room: number, steps: Step[]) {
  rmSync(join(cradleHome(), 'library'), { recursive: true, force: true });
  const volume = new FatVolume(scratch());
  const player = await newPlayer(model, volume.root);
  volume.totalBytes += room - volume.freeBytes;
  let count = 1900;
  const newSong = (album: string): Song => ({
    seed: ++count,
    album,
    title: `Song ${count}`,
    name: `${count}`,
  });
  const libraries = ['AABBC', 'XXYY'].map((albums) => {
    const songs = [...albums].map(newSong);
    const root = scratch(Object.fromEntries(songs.map((song) => [pathOf(song), fileOf(song)])));
    return { root, songs, only: undefined as string[] | undefined, wants: new Set<number>() };
  });
  const byHand = new Set<number>();
  const stars = new Map<number, number>();
  const seedsOnPlayer = async () => (await player.tracks()).map(({ year }) => year);

  async function synced(library: (typeof libraries)[number], fill?: 'random') {
    const before = await seedsOnPlayer();
    const only = library.only?.filter((album) =>
      library.songs.some((song) => song.album === album),
    );
    const { skipped } = await sync(player, library.root, { only, fill, refill: fill && true });
    const chosen = library.songs.filter(({ album }) => only?.includes(album) ?? !fill);
    const after = await seedsOnPlayer();
    const leftOut = new Set(skipped.map(({ path }) => path));
    expect(skipped.filter(({ code }) => code !== 'no-space')).toEqual([]);
    for (const song of chosen) {
      const isExcused =
        !before.includes(song.seed) && leftOut.has(join(library.root, pathOf(song)));
      expect(isExcused || after.includes(song.seed), `wanted ${song.title}`).toBe(true);
    }
    library.wants = new Set(chosen.map(({ seed }) => seed).filter((seed) => after.includes(seed)));
    const protectedSeeds = [...byHand, ...libraries.flatMap(({ wants }) => [...wants])];
    expect(after).toEqual(expect.arrayContaining(protectedSeeds));
    for (const { year, rating } of await player.tracks()) {
      if (before.includes(year) && stars.has(year)) expect(rating).toBe(stars.get(year));
    }
    for (const seed of stars.keys()) if (!after.includes(seed)) stars.delete(seed);
    expect(new Set(after).size, 'no track is there twice').toBe(after.length);
  }

  for (const { kind, library: which, pick } of [
    { kind: 'sync', library: 0, pick: 0 } as Step,
    ...steps,
  ]) {
    const [library, other] = [libraries[which]!, libraries[1 - which]!];
    const song = library.songs[pick % library.songs.length]!;
    const write = (to: typeof library, one: Song) =>
      writeFiles(to.root, { [pathOf(one)]: fileOf(one) });
    // A song that is in two places under different tags is rightly two tracks.
    const isElsewhere = other.songs.some(({ seed }) => seed === song.seed);
    if (kind === 'retag' || kind === 'rename' || kind === 'both') {
      rmSync(join(library.root, pathOf(song)));
      if (kind !== 'rename' && !isElsewhere) song.title += '+';
      if (kind !== 'retag') song.name += '-';
      write(library, song);
    } else if (kind === 'delete' && library.songs.length > 1) {
      rmSync(join(library.root, pathOf(song)));
      library.songs.splice(library.songs.indexOf(song), 1);
    } else if (kind === 'new') {
      library.songs.push(newSong(song.album));
      write(library, library.songs.at(-1)!);
    } else if (kind === 'share' && !isElsewhere && !existsSync(join(other.root, pathOf(song)))) {
      await synced(library);
      other.songs.push({ ...song });
      write(other, song);
    } else if (kind === 'move') {
      const root = join(scratch(), 'Music');
      renameSync(library.root, root);
      library.root = root;
    } else if (kind === 'add') {
      const { skipped } = await player.done({
        kind: 'add',
        paths: [join(library.root, pathOf(song))],
      });
      if (skipped.length === 0) byHand.add(song.seed);
    } else if (kind === 'rate') {
      const track = (await player.tracks()).find(({ year }) => year === song.seed);
      if (track) await player.edit({ kind: 'rate', tracks: [track.id], rating: 1 + (pick % 5) });
      if (track) stars.set(song.seed, 1 + (pick % 5));
    } else if (kind === 'choose' || kind === 'sync' || kind === 'fill') {
      if (kind === 'choose') library.only = pick % 4 ? [song.album] : undefined;
      await synced(library, kind === 'fill' ? 'random' : undefined);
    }
  }
  for (const library of libraries) await synced(library);
  expect(await player.findings()).toEqual([]);
}

it.each(eachModel)('no history loses a wanted or hand-added track on the %s', async (model) => {
  const history = fc.array(step, { minLength: 8, maxLength: 16 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(230_000, 330_000, 5e6), history, (room, steps) =>
      live(model, room, steps),
    ),
    {
      numRuns: Number(process.env.CRADLE_HISTORIES ?? 6),
      seed: 12 + eachModel.indexOf(model),
      endOnFailure: true,
    },
  );
});
