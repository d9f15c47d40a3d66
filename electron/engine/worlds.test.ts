// Match, choose and plan, without a disk: a seeded world is made, disturbed, and synced until idle.
// `CRADLE_WORLDS` sets how many there are for each kind of player.
import { dirname, join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../shared/formats/testing/mutate.ts';
import { groupBy } from '../../shared/lists.ts';
import type { Track } from '../../shared/model.ts';
import { noTags, type Tags } from '../../shared/tags.ts';
import { choose } from './choose/choose.ts';
import { decide, idsWithAudioIn } from './match/decide.ts';
import { planOf } from './plan/plan.ts';
import { planSync } from './plan/sync.ts';
import { driverOf } from './players/drivers.ts';
import type { PlayerFacts } from './players/facts.ts';
import { project, wholeJob } from './players/projection.ts';
import { finalState } from './run/final-state.ts';
import { newState } from './storage/state.ts';
import type { CatalogueTrack, LibraryCatalogue } from './types/catalogue.ts';

interface File {
  path: string;
  sound: number;
  tags: Tags;
  saves: number;
  /** Counts the files that were ever made. It outlasts moves and retags. */
  serial: number;
}

const root = resolve('/music');
const folder = { path: root, root, idPrefix: '' };
const format = {
  codec: 'mp3',
  container: 'mpeg',
  bitrate: 128,
  sampleRate: 44_100,
  channels: 2,
  bitsPerSample: 0,
} as const;
const trackBytes = 100_000;
const identityOf = (sound: number) => `${trackBytes.toString(36)}-${sound}`;
const soundOf = ({ origin, fileIdentity }: Track) =>
  Number((fileIdentity ?? origin!.identity!).split('-')[1]);

function catalogueOf(files: File[], unreadable: Set<string>): LibraryCatalogue {
  const isHidden = ({ path }: File) => unreadable.has(path) || unreadable.has(dirname(path));
  const trackOf = ({ path, sound, tags, saves }: File): CatalogueTrack => ({
    id: path,
    location: { path: join(root, path) },
    stamp: `${trackBytes}:${saves}`,
    identity: identityOf(sound),
    tags,
    fileTags: tags,
    untitled: false,
    category: 'music',
    format,
    needsConversion: false,
    durationMs: 60_000 + 5000 * sound,
    bytes: trackBytes,
  });
  const albums = [
    ...groupBy(
      files.filter((file) => !isHidden(file)),
      ({ tags }) => tags.album,
    ),
  ].map(([name, some]) => ({
    id: name,
    name,
    artist: 'Band',
    addedAt: 0,
    folder: { key: name, name, owner: 'Band' },
    tracks: some.map(trackOf),
  }));
  const skipped = [...unreadable].map((path) => ({
    code: 'unreadable' as const,
    message: 'No.',
    path: join(root, path),
  }));
  return {
    folders: [folder],
    albums,
    playlists: [],
    links: [],
    skipped,
    passedOver: [],
    deletedPlaylists: [],
  };
}

function live(modelId: 'clip-plus' | 'nw-s23', seed: number) {
  const random = seededRandom(seed);
  const pick = <Item>(items: Item[]) => items[random(items.length)]!;
  const { model } = driverOf(modelId);
  const totalBytes = pick([900_000, 1_500_000, 1e8]);
  const unreadable = new Set<string>();
  let [files, count, ids] = [[] as File[], 0, 0];
  let [contents, state] = [
    { tracks: [], folders: [], playlists: [] } as PlayerFacts['contents'],
    newState(modelId),
  ];
  let chosen: string[] | undefined;
  const story: string[] = [];
  /** By id on the player: the file that a track was made from. */
  const madeFrom = new Map<string, number>();

  function addFile(album: string, from?: File) {
    const sound = from?.sound ?? ++count;
    const tags = {
      ...noTags,
      title: from?.tags.title ?? `Song ${sound}`,
      artist: 'Band',
      album,
      trackNumber: ++count,
    };
    files.push({ path: `${album}/${count}.mp3`, sound, tags, saves: 0, serial: count });
  }
  for (const album of 'AAABBBCC') addFile(album);

  function plan() {
    const catalogue = catalogueOf(files, unreadable);
    const all = catalogue.albums.flatMap(({ tracks }) => tracks);
    const paths = new Set(files.map(({ path }) => join(root, path)));
    const comparison = decide({
      catalogue,
      files: all,
      tracks: contents.tracks,
      libraries: [{ folder, known: { id: 'L', path: root } }],
      checksums: new Map(),
      withoutSource: new Set(
        contents.tracks
          .filter(({ origin }) => origin && !paths.has(origin.source))
          .map(({ id }) => id),
      ),
      beginnings: new Map(),
      removing: true,
    });
    const found = {
      ...comparison,
      haveSource: new Set(idsWithAudioIn(comparison)),
      notices: [],
      ratings: [],
    };
    const albums = catalogue.albums.filter(({ id }) => chosen?.includes(id));
    const ticks = albums.map(({ id, tracks }) => ({
      tick: { kind: 'album' as const, value: id },
      name: id,
      tracks,
      playlists: [],
      skipped: [],
    }));
    const wanted = choose(
      found,
      { everything: !chosen, delete: true, ticks, except: [] },
      {
        listening: { shows: [], statuses: new Map() },
        isKept: false,
        refill: false,
        formerAlbums: [],
        lists: [],
        syncedLists: [],
        listsAreFolders: false,
      },
    );
    const used = contents.tracks.reduce((sum, { bytes }) => sum + Math.ceil(bytes / 512) * 512, 0);
    const facts: PlayerFacts = {
      root: resolve('/player'),
      model,
      contents,
      rules: {
        plays: () => true,
        placer:
          () =>
          ({ album, title }) => ({
            id: `t${++ids}`,
            path: modelId === 'nw-s23' ? `${ids}.DAT` : `${album}/${title}.mp3`,
          }),
        checkLimits: () => [],
        reservedBytes: () => 0,
      },
      space: { totalBytes, freeBytes: totalBytes - used, clusterBytes: 512 },
      state,
      stateBytes: 0,
      gone: [],
      leftovers: [],
      leftoverBytes: 0,
      unsettled: false,
      binFreeBytes: Infinity,
      computer: 'one',
      pairFaults: [],
      now: story.length,
    };
    const request = { kind: 'sync' as const, library: root, delete: true };
    return {
      catalogue,
      facts,
      wanted,
      ...planOf(facts, request, planSync(facts, found, wanted, request)),
    };
  }

  function sync() {
    if (catalogueOf(files, unreadable).albums.length === 0) return;
    const job = plan();
    const { effects, catalogue, facts } = job;
    const fileOf = (id: string) => files.find(({ path }) => path === id)!;
    const isHidden = (serial?: number) => {
      const file = files.find((one) => one.serial === serial);
      return (
        file !== undefined &&
        !catalogue.albums.some(({ tracks }) => tracks.some(({ id }) => id === file.path))
      );
    };
    const readable = new Set(
      catalogue.albums.flatMap(({ tracks }) => tracks.map(({ id }) => fileOf(id).sound)),
    );

    for (const { track, onlyCopy, reason } of effects.removals) {
      expect(madeFrom.has(track.id), 'only a sync’s own track goes').toBe(true);
      expect(isHidden(madeFrom.get(track.id)), `${track.title} may lie behind a fault`).toBe(false);
      expect(onlyCopy || readable.has(soundOf(track)), 'a last copy is announced').toBe(true);
      expect(reason).toMatch(/\.$/);
    }
    for (const write of [...effects.writes, ...effects.retags]) {
      if (write.action === 'rewrite') throw new Error('A sync rewrites nothing.');
      const { from, source, track, replacesOnlyCopy } = write;
      const { serial, sound } = fileOf(source.id);
      if (from) {
        expect(madeFrom.has(from.id), 'only a sync’s own track is written over').toBe(true);
        expect(track.rating, 'an update keeps the stars').toBe(from.rating);
        expect(soundOf(from) === sound || replacesOnlyCopy, 'lost audio is announced').toBe(true);
        expect(
          madeFrom.get(from.id) === serial || !isHidden(madeFrom.get(from.id)),
          'no twin takes a hidden file’s track',
        ).toBe(true);
      }
      madeFrom.set(track.id, serial);
    }

    const foreign = contents.tracks.filter(({ id }) => !madeFrom.has(id));
    contents = project(contents, job, wholeJob(effects), model.capabilities);
    state = finalState(state, job.state, contents.tracks, { isFinished: true });
    const { roomBytes } = job.state;
    const { freeBytes } = plan().facts.space;
    if (roomBytes !== undefined) state = { ...state, full: { roomBytes, freeBytes } };
    expect(freeBytes >= Math.min(0, facts.space.freeBytes), 'it fits').toBe(true);
    for (const { id, path, title, album } of foreign)
      expect(contents.tracks.find((one) => one.id === id)).toMatchObject({ path, title, album });

    const leftOut = new Set(job.plan.skipped.map(({ path }) => path));
    const sounds = new Set(contents.tracks.map(soundOf));
    const titles = new Set(foreign.map(({ title }) => title));
    for (const { id, location, tags } of job.wanted.albums.flatMap(({ tracks }) => tracks)) {
      expect(
        sounds.has(fileOf(id).sound) || leftOut.has(location.path) || titles.has(tags.title),
        `${id} is wanted`,
      ).toBe(true);
    }
    const own = contents.tracks.filter(({ id }) => madeFrom.has(id));
    expect(
      new Set(
        own.map((track) => `${soundOf(track)} ${track.album} ${track.title} ${track.trackNumber}`),
      ).size,
      'nothing is there twice',
    ).toBe(own.length);
    const { changes, idle } = plan().plan;
    expect(idle, `a second sync would do ${JSON.stringify(changes)}`).toBe(true);
  }

  const change = (work: (file: File) => unknown) => () => {
    const file = pick(
      files.filter(({ path }) => !unreadable.has(path) && !unreadable.has(dirname(path))),
    );
    if (file) work(file);
  };
  const retag = (file: File, tags: Partial<Tags>) =>
    Object.assign(file, { tags: { ...file.tags, ...tags }, saves: file.saves + 1 });
  const steps: Record<string, () => unknown> = {
    sync,
    choose: () =>
      (chosen = random(3)
        ? [pick(files)?.tags.album ?? '', pick(files)?.tags.album ?? '']
        : undefined),
    retitle: change((file) => retag(file, { title: `${file.tags.title}+` })),
    'rename album': change(({ tags: { album } }) =>
      files
        .filter(({ tags }) => tags.album === album)
        .forEach((file) => retag(file, { album: `${album}+` })),
    ),
    move: change((file) => (file.path = `${dirname(file.path)}/${++count}.mp3`)),
    delete: change((file) => (files = files.filter((one) => one !== file))),
    'delete album': change(
      ({ tags: { album } }) => (files = files.filter(({ tags }) => tags.album !== album)),
    ),
    'new song': () => addFile(pick([...'ABCD'])),
    'other audio': change((file) => Object.assign(file, { sound: ++count, saves: file.saves + 1 })),
    sampler: change((file) =>
      [file, undefined, undefined].forEach((from) => addFile(`Hits ${story.length}`, from)),
    ),
    duplicate: change((file) =>
      files.push({ ...file, path: `${dirname(file.path)}/${++count}.mp3`, serial: count }),
    ),
    'lock file': change(({ path }) => unreadable.add(path)),
    'lock folder': change(({ path }) => unreadable.add(dirname(path))),
    unlock: () => unreadable.clear(),
    'copy by hand': change(({ sound, tags }) => {
      const [id, isConverted] = [`h${++ids}`, random(3) === 0];
      const album = pick([tags.album, tags.album, 'Tape']);
      const track = {
        ...tags,
        album,
        id,
        path: `${id}.mp3`,
        bytes: 1000,
        durationMs: 60_000 + 5000 * sound,
        category: 'music' as const,
      };
      const tracks = [
        ...contents.tracks,
        { ...track, fileIdentity: identityOf(isConverted ? ++count : sound) },
      ];
      contents = {
        ...contents,
        tracks,
        folders: [...contents.folders, { id, name: id, tracks: [id] }],
      };
    }),
  };

  const names = [...Object.keys(steps), 'sync', 'sync', 'sync', 'choose'];
  try {
    for (const name of ['sync', ...Array.from({ length: 8 }, () => pick(names)), 'sync']) {
      story.push(name);
      steps[name]!();
    }
  } catch (error) {
    return `World ${seed}, after ${story.join(', ')}: ${String(error)}`;
  }
  return undefined;
}

describe.each(['clip-plus', 'nw-s23'] as const)('in every world, the plan for a %s', (model) => {
  it('loses nothing, touches nothing foreign, brings what is wanted, and is then idle', () => {
    const seeds = Array.from(
      { length: Number(process.env.CRADLE_WORLDS ?? 1000) },
      (_, seed) => seed,
    );
    const failures = seeds.flatMap((seed) => live(model, seed) ?? []);
    expect(failures.slice(0, 8), `${failures.length} failed`).toEqual([]);
  });
});
