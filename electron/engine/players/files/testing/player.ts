import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ModelId } from '../../../../../shared/model.ts';
import type { Edit, RequestOf } from '../../../../../shared/requests.ts';
import { planJob } from '../../../jobs/plan.ts';
import { perform } from '../../../jobs/perform.ts';
import { openVolume } from '../../../storage/disk.ts';
import type { Volume } from '../../../storage/volume.ts';
import { scratch } from '../../../testing/scratch.ts';
import { viewPlayer } from '../../open.ts';
import { setUpPlayer } from '../../set-up.ts';

type Files = Record<string, Uint8Array | string>;

/** The player in `root`, driven through the engine as a user would, with tracks known by title. */
export function playerAt(root: string) {
  const view = () => viewPlayer(root);
  const tracks = async () => (await view()).library.tracks;
  const track = async (title: string) => {
    const found = (await tracks()).find((candidate) => candidate.title === title);
    if (!found) throw new Error(`There is no track called ${title}`);
    return found;
  };
  const ids = (...titles: string[]) =>
    Promise.all(titles.map(async (title) => (await track(title)).id));
  const done = async (request: Parameters<typeof perform>[1]) => {
    const outcome = await perform(root, request);
    if (outcome.status !== 'done') throw new Error(JSON.stringify(outcome.fault));
    return outcome;
  };
  const edit = (...edits: Edit[]) => done({ kind: 'edit', edits });
  return {
    root,
    view,
    tracks,
    track,
    ids,
    edit,
    perform: done,
    read: (path: string) => readFileSync(join(root, path)),
    paths: async () => (await tracks()).map(({ path }) => path).sort(),
    add: (files: Files, options: Partial<RequestOf<'add'>> = {}) =>
      done({ kind: 'add', paths: [scratch(files)], ...options }),
    rate: async (title: string, rating: number) =>
      edit({ kind: 'rate', tracks: await ids(title), rating }),
    makeList: async (name: string, ...titles: string[]) =>
      edit({ kind: 'create-list', name, tracks: await ids(...titles) }),
    findings: async () => (await planJob(root, { kind: 'repair' })).plan.findings,
    /** Each playlist's name, with the titles of its tracks. */
    async playlists() {
      const { library } = await view();
      const titles = new Map(library.tracks.map(({ id, title }) => [id, title]));
      return Object.fromEntries(
        library.playlists.map((list) => [list.name, list.tracks.map((id) => titles.get(id))]),
      );
    },
  };
}

export async function newPlayer(model: ModelId, files: Files = {}) {
  const root = scratch(files);
  await setUpPlayer(root, model);
  return playerAt(root);
}

/** The volume at `root`, with each call logged as "method path". */
export async function watchedVolume(root: string) {
  const volume = await openVolume(root);
  const calls: string[] = [];
  const watched = new Proxy(volume, {
    get(target, name: keyof Volume) {
      const member = target[name];
      if (typeof member !== 'function') return member;
      return (...args: unknown[]) => {
        calls.push(`${name} ${args[0]}`);
        return Reflect.apply(member, target, args);
      };
    },
  });
  return { volume: watched, calls };
}
