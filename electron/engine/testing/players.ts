import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { albumOrder, groupBy, listsOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { naturalOrder } from '../../../shared/names.ts';
import type { Edit, Request } from '../../../shared/requests.ts';
import { perform } from '../job.ts';
import { planJob } from '../job.ts';
import { makeIpod } from '../players/ipod/set-up.ts';
import { testGuid } from '../players/ipod/testing/firmware.ts';
import { openListening } from '../players/listen.ts';
import { viewPlayer } from '../players/open.ts';
import { setUpPlayer } from '../players/set-up.ts';
import { openVolume } from '../storage/disk.ts';
import { readAt, withSource } from '../storage/byte-source.ts';
import { testSerial, type TestModel } from './firmware-view.ts';
import { scratch } from './scratch.ts';

/** On a simulated system (see vitest.config.ts), these would only repeat what the first three show. */
const repeats: TestModel[] = process.env.CRADLE_SIMULATED
  ? []
  : ['rockbox', 'generic', 'ipod', 'signed-ipod'];
export const eachModel: TestModel[] = ['nw-s23', 'gmini-220', 'clip-plus', ...repeats];

export type { TestModel };

/** Whether the player finds ordinary files wherever its owner puts them. */
export const findsFiles = (model: TestModel) => model !== 'nw-s23' && hasFolders(model);
/** An iPod has none, and only its database says what belongs together. */
export const hasFolders = (model: TestModel) => !model.endsWith('ipod');

/** What stands in for folders on an iPod: the albums of its menu. */
function albumsOf(tracks: Track[]) {
  const sorted = tracks.toSorted((a, b) => albumOrder(a, b) || naturalOrder(a.title, b.title));
  const albums = groupBy(sorted, (track) => `${track.albumArtist || track.artist}/${track.album}`);
  return [...albums].map(([name, members]) => ({ name, tracks: members.map(({ id }) => id) }));
}

type Files = Parameters<typeof scratch>[0];

/** Sets up a folder, or a new one that holds these files. */
export async function newPlayer(model: TestModel, place: string | Files = {}) {
  const root = typeof place === 'string' ? place : scratch(place);
  if (model === 'signed-ipod') await makeIpod(await openVolume(root), testGuid);
  await setUpPlayer(root, model === 'signed-ipod' ? 'ipod' : model, { serial: testSerial });
  return playerAt(root);
}

/** A player as its owner would use it. */
export function playerAt(root: string) {
  const view = () => viewPlayer(root);
  const tracks = async () => (await view()).contents.tracks;
  const run = (request: Request) => perform(root, request);
  const done = async (request: Request) => {
    const outcome = await run(request);
    expect(outcome, outcome.fault?.message).toHaveProperty('status', 'done');
    return outcome;
  };
  const edit = (...edits: Edit[]) => done({ kind: 'edit', edits });
  const ids = (...titles: string[]) =>
    Promise.all(titles.map(async (title) => (await track(title)).id));
  const track = async (title: string) => {
    const found = (await tracks()).find((track) => track.title === title);
    expect(found, `a track called ${title}`).toBeDefined();
    return found!;
  };
  /** Each list's name and titles. */
  const titled = async (pick: 'folders' | 'lists') => {
    const { contents, model } = await view();
    const titles = new Map(contents.tracks.map(({ id, title }) => [id, title]));
    const folders = hasFolders(model.id) ? contents.folders : albumsOf(contents.tracks);
    const lists = pick === 'folders' ? folders : listsOf(contents, model.capabilities);
    return Object.fromEntries(
      lists.map(({ name, tracks }) => [name, tracks.map((id) => titles.get(id))]),
    );
  };
  return {
    root,
    view,
    tracks,
    track,
    run,
    plan: async (request: Request) => (await planJob(root, request)).plan,
    done,
    edit,
    ids,
    read: (path: string) => readFileSync(join(root, path)),
    paths: async () => (await tracks()).map(({ path }) => path).sort(),
    /** Drops a folder that holds these files. */
    add: (files: Files, options = {}) => done({ kind: 'add', paths: [scratch(files)], ...options }),
    rate: async (title: string, rating: number) =>
      edit({ kind: 'rate', tracks: await ids(title), rating }),
    makeList: async (name: string, ...titles: string[]) =>
      edit({ kind: 'create-list', name, tracks: await ids(...titles) }),
    titles: async () => (await tracks()).map(({ title }) => title).sort(),
    folders: () => titled('folders'),
    lists: () => titled('lists'),
    findings: async () => (await planJob(root, { kind: 'repair' })).plan.findings,
    /** Drops a folder's worth of files, each top-level name by itself. */
    drop(files: Files, options = {}) {
      const folder = scratch(files);
      const names = new Set(Object.keys(files!).map((path) => path.split('/')[0]!));
      return run({ kind: 'add', paths: [...names].map((name) => join(folder, name)), ...options });
    },
    async audio(title: string) {
      const opening = (await openListening(root))((await track(title)).id);
      return Buffer.from(await withSource(opening, (audio) => readAt(audio, 0, audio.size)));
    },
  };
}

export type TestPlayer = ReturnType<typeof playerAt>;

/** Every file below `folder`, to show that nothing changed. */
export function contentsOf(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return Object.fromEntries(
    files.map(({ parentPath, name }) => {
      const path = join(parentPath, name);
      return [
        path.slice(folder.length + 1).replaceAll('\\', '/'),
        readFileSync(path).toString('latin1'),
      ];
    }),
  );
}
