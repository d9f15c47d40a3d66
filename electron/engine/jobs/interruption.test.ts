// The promise of docs/safety.md, tried at every single file operation of every kind of job.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { listsOf } from '../../../shared/lists.ts';
import type { Edit, Request } from '../../../shared/requests.ts';
import { openPlayer } from '../players/open.ts';
import { pairCard } from '../players/pair/pairing.ts';
import { readAt, withSource } from '../storage/byte-source.ts';
import { FatVolume, systemError, type Disk } from '../testing/fat-volume.ts';
import { framesOf, offeredAudio } from '../testing/firmware-view.ts';
import { mp3, mp3Frames } from '../testing/music.ts';
import {
  eachModel,
  hasFolders,
  newPlayer,
  playerAt,
  type TestPlayer,
  type TestModel,
} from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);
vi.mock('../players/backups.ts', () => ({ saveBackup: async () => undefined }));

// The time of a rating or a copy would make every run's disks differ.
vi.useFakeTimers({ toFake: ['Date'] });

const frames = 4;
const audio = (seed: number) => crc32(mp3Frames({ seed, frames }));
const song = (seed: number, title: string, album = 'Old') =>
  mp3({ seed, frames, title, album, artist: 'Band' });

interface Job {
  request(player: TestPlayer, library: string): Promise<Request>;
  /** Seeds of the audio that the job deletes, and of what it brings. */
  leaves?: number[];
  brings?: number[];
  /** Running it again after it took effect is refused, since the list is no longer there. */
  once?: boolean;
}

const edit = (make: (player: TestPlayer) => Promise<Edit>): Job => ({
  request: async (player) => ({ kind: 'edit', edits: [await make(player)] }),
});

const jobs: Record<string, Job> = {
  add: {
    brings: [4, 5],
    async request() {
      const folder = scratch({
        'New/d.mp3': song(4, 'D', 'New'),
        'New/e.mp3': song(5, 'E', 'New'),
        'Run.m3u': 'New/e.mp3\nNew/d.mp3\n',
      });
      return { kind: 'add', paths: [join(folder, 'New'), join(folder, 'Run.m3u')] };
    },
  },
  sync: {
    leaves: [1, 2],
    brings: [4, 6],
    async request(_, library) {
      rmSync(join(library, 'Old/a.mp3'));
      writeFiles(library, { 'Old/b.mp3': song(6, 'B2'), 'New/d.mp3': song(4, 'D', 'New') });
      return { kind: 'sync', library, delete: true };
    },
  },
  remove: {
    leaves: [1, 2],
    request: async (player) => ({ kind: 'remove', tracks: await player.ids('A', 'B') }),
  },
  move: edit(async (player) => ({
    kind: 'move',
    tracks: await player.ids('A', 'C'),
    folder: 'Elsewhere',
  })),
  'new playlist': edit(async (player) => ({
    kind: 'create-list',
    name: 'Fresh',
    tracks: await player.ids('B', 'A', 'B'),
  })),
  'renamed playlist': {
    ...edit(async () => ({ kind: 'rename-list', list: 'Mix', name: 'Remix' })),
    once: true,
  },
  rating: edit(async (player) => ({ kind: 'rate', tracks: await player.ids('A', 'B'), rating: 2 })),
  retitle: edit(async (player) => ({
    kind: 'tag',
    tracks: await player.ids('A'),
    title: 'A, again',
  })),
};

const retag: Job = {
  async request(_, library) {
    writeFiles(library, { 'Old/a.mp3': song(1, 'A, corrected') });
    return { kind: 'sync', library, delete: true };
  },
};

/** These start with the three tracks on the card. */
const pairJobs: Record<string, Job> = {
  sync: jobs.sync!,
  'move across': {
    request: async (player) => ({
      kind: 'move-across',
      tracks: await player.ids('A'),
      volume: 'memory',
    }),
  },
};

async function summaryOf(player: TestPlayer) {
  const { contents, model } = await player.view();
  const titles = new Map(contents.tracks.map(({ id, title }) => [id, title]));
  const lists = listsOf(contents, model.capabilities);
  return {
    tracks: contents.tracks
      .map(({ title, artist, album, rating, volume }) =>
        [title, artist, album, rating, volume].join(),
      )
      .sort(),
    // What a cut leaves under a track's name must not push the track to a name with "(2)".
    numbered: contents.tracks.filter(({ path }) => path.includes(' (2).')).length,
    folders: contents.folders.map(({ name }) => name).sort(),
    lists: Object.fromEntries(
      lists.map(({ name, tracks }) => [name, tracks.map((id) => titles.get(id))]),
    ),
  };
}

/** Equal for disks that differ only in what each run names anew: its lock and its temporary files. */
function contentOf(disks: Disk[]) {
  const files = disks.flatMap((disk, at) =>
    [...disk].map(([path, node]) => {
      if (typeof node === 'symbol') return `${at} ${path}`;
      return `${at} ${path} ${path.endsWith('state.json') ? Buffer.from(node).toString() : crc32(node)}`;
    }),
  );
  const text = files.sort().join('\n');
  const temporaries = [...new Set(text.match(/\w{8}\.tmp/g))].sort();
  return text
    .replace(/\w{8}\.tmp/g, (name) => `${temporaries.indexOf(name)}.tmp`)
    .replace(/\.cradle-lock-\S+|"checksum":\d+,"version"/g, '');
}

/** A pair's two volumes are flushed apart, so each may be left in any of its ways. */
function remainsOf([memory, card]: FatVolume[]): Disk[][] {
  const onCard = card?.remains();
  return memory!.remains().flatMap((disk) => onCard?.map((other) => [disk, other]) ?? [[disk]]);
}

async function prepare(model: TestModel, job: Job, isPaired = false) {
  const roots = isPaired ? [scratch(), scratch()] : [scratch()];
  const root = roots[0]!;
  const mount = (disks: Disk[] = [], before?: FatVolume['before']) =>
    roots.map((path, at) => Object.assign(new FatVolume(path, disks[at]), before && { before }));
  const volumes = mount();
  const player = await newPlayer(model, root);
  const library = scratch({
    'Old/a.mp3': song(1, 'A'),
    'Old/b.mp3': song(2, 'B'),
    'Old/c.mp3': song(3, 'C'),
  });
  await player.run({ kind: 'sync', library, delete: false });
  await player.edit(
    { kind: 'create-list', name: 'Mix', tracks: await player.ids('C', 'A') },
    { kind: 'rate', tracks: await player.ids('C'), rating: 5 },
  );
  if (isPaired) {
    await pairCard(root, roots[1]!);
    await player.done({ kind: 'move-across', tracks: await player.ids('A'), volume: 'card' });
  }
  const request = await job.request(player, library);
  const start = volumes.map(({ live }) => new Map(live));

  const operations: string[] = [];
  const remains = new Map<string, Disk[]>();
  const watched: FatVolume[] = mount(start, (operation) => {
    operations.push(operation);
    if (!reading.includes(operation))
      for (const disks of remainsOf(watched)) remains.set(contentOf(disks), disks);
  });
  expect(await player.run(request)).toMatchObject({ status: 'done', skipped: [] });
  mount(watched.map(({ live }) => live));
  const wanted = await summaryOf(player);
  mount(remainsOf(watched).at(-1));
  expect(await summaryOf(player), 'a finished job is flushed whole').toEqual(wanted);

  const { leaves = [], brings = [] } = job;
  const kept = [1, 2, 3].filter((seed) => !leaves.includes(seed)).map(audio);
  const whole = [1, 2, 3, ...brings].map(audio);

  // Many faults leave the same disk behind.
  const checked = new Set<string>();
  async function expectPromiseKept(disks: Disk[], when: string) {
    const content = contentOf(disks);
    if (checked.has(content)) return;
    checked.add(content);
    const volumes = mount(disks);
    const player = playerAt(root);
    const offered = async () => {
      const all: Uint8Array[] = [];
      for (const volume of volumes) {
        const files = { paths: [...volume.live.keys()], read: (path: string) => volume.read(path) };
        all.push(...(await offeredAudio(model, files)));
      }
      return all.map((bytes) => crc32(bytes));
    };
    const listed: number[] = [];
    const { player: opened } = await openPlayer(volumes[0]!);
    for (const track of opened.contents.tracks) {
      const file = await withSource(opened.openAudio(track), (all) => readAt(all, 0, all.size));
      listed.push(crc32(await framesOf(file)));
    }
    for (const audible of [await offered(), listed]) {
      expect(audible, when).toEqual(expect.arrayContaining(kept));
      expect(whole, when).toEqual(expect.arrayContaining(audible));
    }
    expect(opened.contents.tracks.find(({ title }) => title === 'C')?.rating, when).toBe(5);

    const again = player.run(request);
    if (job.once) await again.catch(() => player.run({ kind: 'settle' }));
    else expect((await again).status, when).toBe('done');
    expect(await summaryOf(player), when).toEqual(wanted);
    expect((await offered()).sort(), when).toEqual([...kept, ...brings.map(audio)].sort());
    expect(await player.findings(), when).toEqual([]);
  }

  /** Runs the job with a fault from operation number `at` on, and returns what it leaves. */
  async function runWith(
    at: number,
    fault: (operation: string, isFirst: boolean) => string | false,
  ) {
    let count = 0;
    const volumes = mount(start, (operation) => {
      const code = count++ >= at && fault(operation, count === at + 1);
      if (code) throw systemError(code);
    });
    const outcome = await playerAt(root)
      .run(request)
      .catch(() => undefined);
    const left = volumes.map(({ live }) => live);
    mount(left);
    // A job that claims success must have had it.
    if (outcome?.status === 'done' && outcome.skipped.length === 0) {
      expect(await summaryOf(player), `done despite operation ${at}`).toEqual(wanted);
    }
    return left;
  }
  return { operations, remains: [...remains.values()], expectPromiseKept, runWith };
}

const reading = ['list', 'sizeOf', 'space', 'open', 'read'];
const allocating = ['write', 'makeFolder'];

async function tryEveryFault(model: TestModel, job: Job, isPaired = false) {
  const { operations, remains, expectPromiseKept, runWith } = await prepare(model, job, isPaired);
  expect(remains.length).toBeGreaterThan(4);
  for (const [number, disks] of remains.entries()) await expectPromiseKept(disks, `cut ${number}`);
  for (const [at, operation] of operations.entries()) {
    // A pair is read by the same code as a single volume.
    if (isPaired && reading.includes(operation)) continue;
    // Of a row of reads, the first and the last stand for those between.
    if (operations.slice(at - 1, at + 2).join() === 'read,read,read') continue;
    await expectPromiseKept(
      await runWith(at, (_, isFirst) => isFirst && 'EIO'),
      `I/O error at ${at} (${operation})`,
    );
    if (!allocating.includes(operation)) continue;
    const full = await runWith(at, (operation) => allocating.includes(operation) && 'ENOSPC');
    await expectPromiseKept(full, `full at ${at} (${operation})`);
  }
}

describe.each(eachModel)('an interrupted job on the %s', (model) => {
  it.each(Object.keys(jobs).filter((name) => name !== 'move' || hasFolders(model)))(
    'loses nothing: %s',
    (name) => tryEveryFault(model, jobs[name]!),
  );
});

it.each([
  ['clip-plus', 'sync'],
  ['clip-plus', 'move across'],
  ['rockbox', 'move across'],
] as const)('an interrupted job on a %s with a card loses nothing: %s', (model, name) =>
  tryEveryFault(model, pairJobs[name]!, true),
);

it.each(eachModel.filter((model) => model === 'nw-s23' || model === 'ipod'))(
  'an interrupted sync brings its new tags in the end to the index of the %s',
  (model) => tryEveryFault(model, retag),
);
