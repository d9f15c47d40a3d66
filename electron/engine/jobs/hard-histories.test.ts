// Random lives of a player among samplers, cue albums, files copied by hand, disks that leave, cut
// and rotten files, damaged files of ours, two computers and pulled cables. They are judged from the
// bytes on the disks alone. `CRADLE_HISTORIES` sets how many there are for each model.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { seededRandom } from '../../../shared/formats/testing/mutate.ts';
import type { Request } from '../../../shared/requests.ts';
import { listBin } from '../bin/bin.ts';
import { FatVolume, systemError } from '../testing/fat-volume.ts';
import { canLink } from '../testing/links.ts';
import { mp3, mp3Frames } from '../testing/music.ts';
import { eachModel, newPlayer, type TestModel } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { filesBelow, holdsAll, marksIn } from '../testing/sounds.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);

const usualHome = process.env.CRADLE_HOME;
afterEach(() => void (process.env.CRADLE_HOME = usualHome));

const frames = 24;
/** Two seconds, so that a sheet can cut at whole ones. */
const cueFrames = 77;
const cueSheet = (second = '00:02:00') =>
  `TITLE "Live"\nPERFORMER "Band"\nFILE "image.mp3" MP3\nTRACK 01 AUDIO\nTITLE "Opening"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nTITLE "Encore"\nINDEX 01 ${second}\n`;

interface Song {
  seed: number;
  album: string;
  title: string;
  path: string;
}

async function live(model: TestModel, seed: number) {
  const random = seededRandom(seed);
  const pick = <Item>(items: Item[]) => items[random(items.length)];
  const [library, disk, downloads, elsewhere] = [scratch(), scratch(), scratch(), scratch()];
  const homes = [scratch(), scratch()];
  process.env.CRADLE_HOME = homes[0];
  let volume = new FatVolume(scratch());
  const player = await newPlayer(model, volume.root);
  const hasDirectories = (await player.view()).model.capabilities.layout === 'directories';
  const told: string[] = [];

  /** Each sound that was ever made, as the marks of its frames. A cut may take a frame or two. */
  const sounds = new Map<number, string[]>();
  function newSound(length = frames) {
    const next = 1000 + sounds.size;
    sounds.set(next, [...marksIn(mp3Frames({ seed: next, frames: length }))].slice(3, -3));
    return next;
  }
  const fileOf = ({ seed, album, title }: Omit<Song, 'path'>) =>
    mp3({ seed, frames, title, album, artist: 'Band', trackNumber: seed - 999 });
  const songs: Song[] = [];
  function newSong(folder: string, album: string, from?: Song) {
    const seed = from?.seed ?? newSound();
    const song = {
      seed,
      album,
      title: from?.title ?? `Song ${seed}`,
      path: join(folder, album, `${seed}.mp3`),
    };
    mkdirSync(join(folder, album), { recursive: true });
    writeFileSync(song.path, fileOf(song));
    return song;
  }
  for (const album of 'AAABB') songs.push(newSong(library, album));
  const onDisk = [newSong(disk, 'Far'), newSong(disk, 'Far')];
  if (canLink) symlinkSync(disk, join(library, 'Disk'), 'junction');
  const image = Buffer.concat(
    [newSound(cueFrames), newSound(cueFrames)].map((seed) =>
      mp3Frames({ seed, frames: cueFrames }),
    ),
  );
  writeFiles(library, { 'Live/image.mp3': image, 'Live/Live.cue': cueSheet() });

  const onPlayer = () =>
    [...volume.live].flatMap(([path, node]) =>
      typeof node === 'symbol' || path.startsWith('.cradle') ? [] : marksIn(node),
    );
  const foreign = new Map<string, Uint8Array>();
  const stars = new Map<string, number>();
  const nameOf = ({ album, title }: { album: string; title: string }) =>
    `${album}/${title.replace(/\+*$/, '')}`;
  let isDiskAway = false;
  let choice: { albums?: string[] } = {};

  /** Runs a job, perhaps with the cable pulled, and then judges what it has left. */
  async function job(request: Request, cutAt = Infinity) {
    const before = onPlayer();
    const held = [...sounds].filter(([, marks]) => holdsAll(before, marks));
    const farHeld = held.filter(
      ([seed]) => isDiskAway && onDisk.some((song) => song.seed === seed),
    );
    let [operations, remains] = [0, undefined as FatVolume['live'] | undefined];
    volume.before = () => {
      if (++operations === cutAt) remains = pick(volume.remains());
      if (remains) throw systemError('ENODEV');
    };
    const outcome = await player.run(request).catch((error: unknown) => {
      if (!remains) told.push(`refused: ${String(error)}`);
      if (!remains && (error as Error).name !== 'CradleError') throw error;
    });
    volume.before = () => undefined;
    if (remains) volume = new FatVolume(volume.root, remains);
    else expect(outcome?.status ?? 'done', outcome?.fault?.message).toBe('done');

    const after = onPlayer();
    const lost = held.filter(([, marks]) => !holdsAll(after, marks));
    const folders = [
      library,
      disk,
      downloads,
      elsewhere,
      ...homes.map((home) => join(home, 'bin')),
    ];
    const atHome = lost.length > 0 ? folders.flatMap(filesBelow).map(marksIn) : [];
    for (const [seed, marks] of lost)
      expect(holdsAll(atHome, marks), `sound ${seed} is lost`).toBe(true);
    for (const [seed, marks] of request.kind === 'sync' ? farHeld : []) {
      expect(holdsAll(after, marks), `sound ${seed} of the disk that is away`).toBe(true);
    }
    if (request.kind === 'remove')
      for (const path of foreign.keys()) if (!volume.read(path)) foreign.delete(path);
    for (const [path, bytes] of foreign)
      expect(volume.read(path), `foreign file ${path}`).toEqual(bytes);
    if (remains) return undefined;

    const tracks = await player.tracks();
    for (const [name, rating] of stars) {
      const ratings = tracks.filter((track) => nameOf(track) === name).map((track) => track.rating);
      if (ratings.length > 0) expect(ratings, `stars of ${name}`).toContain(rating);
      else stars.delete(name);
    }
    return outcome;
  }

  async function sync(cutAt?: number) {
    const request = { kind: 'sync' as const, library, delete: true, ...choice };
    const outcome = (await job(request, cutAt)) ?? (cutAt && (await job(request)));
    if (!outcome) return;
    const { changes, listChanges, ratings, idle } = await player.plan(request);
    expect(idle, `a second sync would do ${JSON.stringify([changes, listChanges, ratings])}`).toBe(
      true,
    );
  }
  const present = () => songs.filter(({ path }) => existsSync(path));
  const withSong = (change: (song: Song) => void) => () => {
    const song = pick(present());
    if (song) change(song);
  };

  const steps: Record<string, () => unknown> = {
    sync: () => sync(),
    'pull the cable': () => sync(1 + random(160)),
    choose() {
      choice = random(3)
        ? { albums: [pick(present())?.album ?? 'Live', 'Live'].slice(0, 1 + random(2)) }
        : {};
      return sync();
    },
    'other computer': () =>
      void (process.env.CRADLE_HOME = homes.find((home) => home !== process.env.CRADLE_HOME)),
    retag: withSong((song) =>
      writeFileSync(song.path, fileOf({ ...song, title: (song.title += '+') })),
    ),
    rename: withSong((song) =>
      renameSync(song.path, (song.path = song.path.replace('.mp3', '-.mp3'))),
    ),
    delete: withSong(({ path }) => rmSync(path)),
    'new song': () => songs.push(newSong(library, pick(['A', 'B', 'C'])!)),
    sampler: withSong((song) =>
      songs.push(
        newSong(library, `Hits ${told.length}`, song),
        newSong(library, `Hits ${told.length}`),
      ),
    ),
    'other audio': withSong((song) =>
      writeFileSync(song.path, fileOf({ ...song, seed: (song.seed = newSound()) })),
    ),
    cut: withSong(({ path }) => truncateSync(path, 3000 + random(4000))),
    rot: withSong(({ path }) =>
      writeFileSync(
        path,
        readFileSync(path).fill(0, 2500, Math.min(2500 + random(3000), readFileSync(path).length)),
      ),
    ),
    'cut image': () =>
      truncateSync(
        join(library, 'Live/image.mp3'),
        Math.min(readFileSync(join(library, 'Live/image.mp3')).length, 20_000 + random(40_000)),
      ),
    'edit sheet': () =>
      writeFiles(library, {
        'Live/Live.cue': pick([cueSheet(), cueSheet('00:02:01'), cueSheet('00:0x:00'), ''])!,
      }),
    'disk comes or goes'() {
      isDiskAway = canLink && !isDiskAway;
      if (!canLink) return;
      renameSync(
        join(isDiskAway ? disk : elsewhere, 'Far'),
        join(isDiskAway ? elsewhere : disk, 'Far'),
      );
      if (random(2)) writeFiles(disk, { '.DS_Store': 'stray' });
    },
    async download() {
      const song = newSong(
        downloads,
        `Download ${told.length}`,
        random(2) ? pick(present()) : undefined,
      );
      await job({ kind: 'add', paths: [song.path] });
      if (random(2)) rmSync(song.path);
    },
    async 'copy by hand'() {
      if (!hasDirectories) return;
      const song = random(2) ? pick(present()) : undefined;
      const [album, path] = [pick([song?.album ?? 'Tape', 'Tape'])!, `by hand ${told.length}.mp3`];
      foreign.set(
        path,
        fileOf({ seed: song?.seed ?? newSound(), title: `Hand ${told.length}`, album }),
      );
      for (const files of [volume.live, volume.flushed]) files.set(path, foreign.get(path)!);
    },
    async rate() {
      const [track, rating] = [pick(await player.tracks()), 1 + random(5)];
      if (!track) return;
      stars.set(nameOf(track), rating);
      await job({ kind: 'edit', edits: [{ kind: 'rate', tracks: [track.id], rating }] });
    },
    async remove() {
      const track = pick(await player.tracks());
      if (track) stars.delete(nameOf(track));
      if (track)
        await job({ kind: 'remove', tracks: [track.id] }, random(3) ? undefined : 1 + random(80));
    },
    async restore() {
      const track = pick((await listBin()).tracks);
      // An older version of a song comes back with the stars that it had then.
      if (track) stars.delete(nameOf(track));
      if (track) await job({ kind: 'restore-tracks', ids: [track.id] });
    },
    'damage the state'() {
      const state = volume.read('.cradle/state.json');
      for (const files of [volume.live, volume.flushed])
        if (state) files.set('.cradle/state.json', state.subarray(0, -9));
      stars.clear();
    },
    'damage the stars'() {
      const folder = join(process.env.CRADLE_HOME!, 'library');
      const newest =
        existsSync(folder) &&
        readdirSync(folder)
          .filter((name) => /^ratings.*json$/.test(name))
          .sort()
          .at(-1);
      if (newest) truncateSync(join(folder, newest), 30);
    },
  };

  const names = [...Object.keys(steps), 'sync', 'sync', 'sync', 'sync', 'rate', 'choose'];
  try {
    for (const name of ['sync', ...Array.from({ length: 14 }, () => pick(names)!), 'sync']) {
      told.push(name);
      await steps[name]!();
    }
  } catch (error) {
    throw new Error(`History ${seed} failed after: ${told.join(', ')}`, { cause: error });
  } finally {
    for (const folder of [library, disk, downloads, elsewhere, ...homes])
      rmSync(folder, { recursive: true });
  }
}

const count = Number(process.env.CRADLE_HISTORIES ?? 3);
const firstSeed = Number(process.env.CRADLE_FIRST_HISTORY ?? 1);

it.each(eachModel)(
  'no history loses a sound, a foreign file or a star on the %s',
  { timeout: 30_000 * count },
  async (model) => {
    const failures: unknown[] = [];
    for (let seed = firstSeed; seed < firstSeed + count && failures.length < 5; seed++) {
      await live(model, seed + 10_000 * eachModel.indexOf(model)).catch((error: Error) =>
        failures.push(`${error.message}\n${String(error.cause)}`),
      );
    }
    expect(failures).toEqual([]);
  },
);
