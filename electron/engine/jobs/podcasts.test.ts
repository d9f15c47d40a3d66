import { appendFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { repeatOf } from '../../../shared/choice.ts';
import { albumOrder } from '../../../shared/lists.ts';
import { listBin } from '../bin/bin.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { TrackIndex } from '../match/references.ts';
import { infoFile } from '../players/rockbox/testing/simulator.ts';
import { markEpisodes } from '../podcasts/heard.ts';
import { OpenChoice } from '../service/choice.ts';
import { podcastsOf } from '../service/podcasts.ts';
import { mp3 } from '../testing/music.ts';
import {
  contentsOf,
  eachModel,
  findsFiles,
  newPlayer,
  type TestPlayer,
} from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { move, sync } from '../testing/synced.ts';

beforeEach(() => void vi.stubEnv('CRADLE_HOME', scratch()));
afterEach(() => void vi.unstubAllEnvs());

/** The titles sort against the dates, and the publisher's other tags differ every time. */
const titleOf = (number: number) => `Topic ${90 - number}`;
const dateOf = (number: number) =>
  new Date(Date.UTC(2026, 0, 3 * number)).toISOString().slice(0, 10);
const episodes = (numbers: number[], folder = 'Podcasts/Show') =>
  Object.fromEntries(
    numbers.map((number) => {
      const tags = { artist: `Guest ${number}`, album: `Part ${number}`, trackNumber: 1 };
      const file = mp3({ seed: number, frames: 100, title: titleOf(number), ...tags });
      return [`${folder}/${dateOf(number)}.mp3`, file];
    }),
  );
const numbersOn = async (player: TestPlayer) =>
  (await player.tracks()).sort(albumOrder).map(({ title }) => 90 - Number(title.slice(6)));
const newest = (count: number) => ({ episodes: { order: 'newest' as const, count } });

async function logPlay(player: TestPlayer, title: string, part: number, day = 1) {
  const { path, durationMs } = await player.track(title);
  const line = `${Math.floor(Date.now() / 1000) + 60 * (day - 30)}:${Math.round(part * durationMs)}:${durationMs}:/${path}\n`;
  appendFileSync(join(player.root, '.rockbox/playback.log'), line);
}

async function pageOf(library: string, player?: TestPlayer) {
  const catalogue = await readLibrary(library);
  const players = new Map(player && [[player.root, await OpenChoice.of(player.root, catalogue)]]);
  const index = new TrackIndex(catalogue);
  const witnesses = [...players.values()].map(({ compared }) => compared.witness);
  const mark = (number: number, status: 'new' | 'heard') =>
    markEpisodes(
      index.tracks.filter(({ tags }) => tags.title === titleOf(number)),
      status,
      index,
      witnesses,
    );
  return { ...(await podcastsOf(catalogue, players)), mark };
}

const models = process.env.CRADLE_SIMULATED
  ? eachModel
  : [...new Set([...eachModel, 'ipod' as const])];

describe.each(models)('podcasts on the %s', (model) => {
  it('live through six weeks, with no file written again and none heard twice', async () => {
    const player = await newPlayer(model, model === 'rockbox' ? infoFile() : {});
    const library = scratch(episodes([1, 2]));
    await sync(player, library, newest(3));
    const heard = new Set<number>();
    const files = new Map<string, unknown>();

    for (let week = 1; week <= 6; week++) {
      for (const { title, path, trackNumber } of await player.tracks()) {
        const file = [path, trackNumber, statSync(join(player.root, path)).mtimeMs];
        expect(file, title).toEqual(files.get(title) ?? file);
        files.set(title, file);
      }
      // The newest is heard, each week in another way.
      const latest = 2 * week;
      const { id, path } = await player.track(titleOf(latest));
      if (week % 3 === 0) await (await pageOf(library)).mark(latest, 'heard');
      else if (model === 'rockbox' && week % 3 === 1)
        await logPlay(player, titleOf(latest), 1, week);
      else if (findsFiles(model) && week % 3 === 1) rmSync(join(player.root, path));
      else await player.done({ kind: 'remove', tracks: [id] });
      heard.add(latest);
      if (week > 1) rmSync(join(library, `Podcasts/Show/${dateOf(2 * week - 3)}.mp3`));
      writeFiles(library, episodes([latest + 1, latest + 2]));

      const before = contentsOf(library);
      const { changes, skipped } = await player.done(
        repeatOf((await player.view()).settings.sync!),
      );
      expect(skipped).toEqual([]);
      expect(changes.filter(({ action }) => !['add', 'remove'].includes(action))).toEqual([]);
      expect(await numbersOn(player), `week ${week}`).toEqual([latest + 1, latest + 2]);
      expect(Object.values(await player.folders())).toEqual([
        [titleOf(latest + 1), titleOf(latest + 2)],
      ]);
      expect(contentsOf(library)).toEqual(before);
    }
    const [show] = (await pageOf(library)).shows;
    expect(show!.episodes.filter(({ status }) => status === 'heard')).toHaveLength(heard.size);
  });

  it('put an episode that is downloaded late in its place', async () => {
    const player = await newPlayer(model);
    const library = scratch(episodes([2, 4]));
    await sync(player, library);
    writeFiles(library, episodes([1, 3]));
    expect((await sync(player, library)).did).toEqual([`add ${titleOf(3)}`, `add ${titleOf(1)}`]);
    expect(await numbersOn(player)).toEqual([1, 2, 3, 4]);
    expect(Object.values(await player.folders())).toEqual([[1, 2, 3, 4].map(titleOf)]);
  });
});

it('keeps a begun episode, also once it is deleted at home, and bins no heard one', async () => {
  const player = await newPlayer('rockbox', infoFile());
  const library = scratch(episodes([1, 2]));
  await sync(player, library, newest(2));
  await logPlay(player, titleOf(1), 0.3);
  await logPlay(player, titleOf(2), 1);
  expect((await pageOf(library, player)).shows[0]!.episodes.map(({ status }) => status)).toEqual([
    'heard',
    'begun',
  ]);
  writeFiles(library, episodes([3, 4]));
  rmSync(join(library, `Podcasts/Show/${dateOf(2)}.mp3`));
  await sync(player, library, newest(2));
  expect(await numbersOn(player)).toEqual([1, 3, 4]);
  rmSync(join(library, `Podcasts/Show/${dateOf(1)}.mp3`));
  expect((await sync(player, library, newest(2))).notices.join()).toContain('you have begun');
  expect((await listBin()).tracks).toEqual([]);
});

it('does not bring back an episode that was finished while its file was away', async () => {
  const [player, library] = [await newPlayer('rockbox', infoFile()), scratch(episodes([1, 2]))];
  await sync(player, library);
  await logPlay(player, titleOf(1), 1);
  rmSync(join(library, `Podcasts/Show/${dateOf(1)}.mp3`));
  await sync(player, library);
  writeFiles(library, episodes([1]));
  expect([(await sync(player, library)).did, await numbersOn(player)]).toEqual([[], [2]]);
});

it('does not bring back an episode that was added by hand and deleted', async () => {
  const [player, library] = [await newPlayer('clip-plus'), scratch(episodes([1, 2]))];
  await player.done({ kind: 'add', paths: [library] });
  rmSync(join(player.root, (await player.track(titleOf(1))).path));
  await sync(player, library);
  expect(await numbersOn(player)).toEqual([2]);
});

it.each(['rockbox', 'clip-plus'] as const)(
  'takes other audio under a heard episode’s name for a new episode on the %s',
  async (model) => {
    const latest = (seed: number) => ({
      'Podcasts/News/latest.mp3': mp3({ seed, frames: 100, title: 'News' }),
    });
    const player = await newPlayer(model, model === 'rockbox' ? infoFile() : {});
    const library = scratch(latest(1));
    await sync(player, library);
    if (model === 'rockbox') await logPlay(player, 'News', 1);
    else await player.done({ kind: 'remove', tracks: await player.ids('News') });
    await sync(player, library, { delete: false });
    writeFiles(library, latest(2));
    expect((await sync(player, library)).did).toContain('add News');
    expect((await player.tracks()).map(({ heard }) => heard)).toEqual([undefined]);
  },
);

it('takes nothing for heard when the whole player has been wiped', async () => {
  const player = await newPlayer('clip-plus');
  const library = scratch({ ...episodes([1]), 'Music/a.mp3': mp3({ seed: 9, title: 'Song' }) });
  await sync(player, library);
  for (const { path } of await player.tracks()) rmSync(join(player.root, path));
  expect((await sync(player, library)).did).toEqual(['add Song', `add ${titleOf(1)}`]);
});

it('bins the last copy of a finished track whose folder is marked as music', async () => {
  const player = await newPlayer('rockbox', infoFile());
  const talk = (seed: number) => mp3({ seed, frames: 100, title: `T${seed}`, genre: 'Podcast' });
  const library = scratch({ '1.mp3': talk(1), '2.mp3': talk(2) });
  await sync(player, library, { category: 'music' });
  await logPlay(player, 'T1', 1);
  rmSync(join(library, '1.mp3'));
  await sync(player, library);
  expect((await listBin()).tracks).toMatchObject([{ title: 'T1' }]);
});

it('takes the oldest unheard ones, and leaves a heard one until it may remove', async () => {
  const player = await newPlayer('clip-plus');
  const library = scratch(episodes([1, 2, 3, 4]));
  const oldest = { episodes: { order: 'oldest' as const, count: 2 } };
  await sync(player, library, oldest);
  await (await pageOf(library)).mark(1, 'heard');
  await sync(player, library, { ...oldest, delete: false });
  expect(await numbersOn(player)).toEqual([1, 2, 3]);
  await sync(player, library, oldest);
  expect(await numbersOn(player)).toEqual([2, 3]);
});

it('keeps a heard episode from another player and another computer, until it is marked as new', async () => {
  const [player, other] = [await newPlayer('rockbox', infoFile()), await newPlayer('clip-plus')];
  const library = scratch(episodes([1, 2]));
  await sync(player, library);
  await logPlay(player, titleOf(1), 1);
  await sync(player, library);
  await sync(other, library);
  expect([await numbersOn(player), await numbersOn(other)]).toEqual([[2], [2]]);

  vi.stubEnv('CRADLE_HOME', scratch());
  expect((await sync(player, library)).did).toEqual([]);
  await (await pageOf(library)).mark(1, 'new');
  // The player's log still says that it was finished.
  await player.done({ kind: 'sync', library, delete: true });
  expect([(await sync(player, library)).did, await numbersOn(player)]).toEqual([[], [1, 2]]);
  await logPlay(player, titleOf(1), 1, 40);
  expect((await sync(player, library)).did).toEqual([`remove ${titleOf(1)}`]);
});

it('marks a folder for good, also through a rename, but not in a dry run', async () => {
  const player = await newPlayer('clip-plus');
  const library = scratch({
    ...episodes([1], 'Talks/Show'),
    'Song.mp3': mp3({ seed: 50, title: 'Song' }),
  });
  const marking = { category: 'podcast' as const, only: ['Talks'] };
  await player.plan({ kind: 'sync', library, delete: true, ...marking });
  expect((await pageOf(library)).shows).toEqual([]);
  await sync(player, library, marking);
  expect(await player.paths()).toEqual([
    expect.stringMatching(/^PODCASTS\/.*Show\/2026-01-03 Topic 89.mp3$/),
  ]);
  // Following a rename takes a file system that knows when a folder was made.
  if (statSync(library).birthtimeMs) move(library, 'Talks', 'Radio');
  expect((await sync(player, library)).did).toEqual(['add Song']);
  expect((await pageOf(library)).shows).toMatchObject([{ name: 'Show' }]);
});

it('tells shows in one folder apart by their tags, and dates them by their files', async () => {
  const of = (seed: number, album: string) => mp3({ seed, title: `${album}${seed}`, album });
  const library = scratch({
    'Podcasts/a.mp3': of(1, 'X'),
    'Podcasts/b.mp3': of(2, 'X'),
    'Podcasts/c.mp3': of(3, 'Y'),
  });
  utimesSync(join(library, 'Podcasts/b.mp3'), 1.7e9, 1.7e9);
  const player = await newPlayer('clip-plus');
  await sync(player, library, newest(1));
  expect(await player.titles()).toEqual(['X1', 'Y3']);
});

it('leaves a book’s chapters alone when one is deleted, and says how far it has been heard', async () => {
  const player = await newPlayer('rockbox', infoFile());
  const chapter = (seed: number, name: string) => ({
    [`Audiobooks/Book/${name}.mp3`]: mp3({
      seed,
      frames: 100,
      title: `Chapter ${9 - seed}`,
      album: 'Book',
    }),
  });
  const library = scratch({ ...chapter(1, 'a'), ...chapter(2, 'b'), ...chapter(3, 'c') });
  await sync(player, library);
  await logPlay(player, 'Chapter 8', 1);
  await logPlay(player, 'Chapter 7', 0.4, 2);
  const [book] = (await pageOf(library, player)).books;
  expect(book!.progress!.chapter).toBe('Chapter 7');
  expect(book!.progress!.heardMs / book!.durationMs).toBeCloseTo(1.4 / 3, 1);

  rmSync(join(library, 'Audiobooks/Book/a.mp3'));
  writeFiles(library, chapter(4, 'd'));
  expect((await sync(player, library)).did).toEqual(['add Chapter 5', 'remove Chapter 8']);
  expect((await player.tracks()).map(({ trackNumber }) => trackNumber).sort()).toEqual([2, 3, 4]);
});
