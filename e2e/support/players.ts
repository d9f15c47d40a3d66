import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mp3, type FrameOptions } from '../../electron/engine/testing/music.ts';
import { command } from '../../scripts/paths.ts';
import type { PlayerContents } from '../../shared/model.ts';
import type { ModelId } from '../../shared/player-models.ts';
import type { Tags } from '../../shared/tags.ts';

/** Runs `cradle` on a player in one of the test's folders, as another process would. */
export function cli(name: string, player: string, ...args: string[]) {
  const env = { ...process.env, CRADLE_HOME: join(dirname(player), 'home') };
  const options = { env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e9 } as const;
  return execFileSync(process.execPath, [command, name, player, ...args], options);
}

export function setUp(player: string, model: ModelId, ...music: string[]) {
  cli('init', player, '--model', model, ...(model === 'nw-s23' ? ['--serial', '089F9EFF'] : []));
  if (music.length > 0) cli('add', player, ...music);
  return player;
}

/** What is really on the volume. */
export function stored(player: string) {
  const { tracks, folders, playlists }: PlayerContents = JSON.parse(cli('list', player, '--json'));
  const titleOf = (id: string) => tracks.find((track) => track.id === id)?.title;
  const lists = [...folders, ...playlists].map(({ name, tracks }) => [name, tracks.map(titleOf)]);
  return {
    tracks,
    titles: tracks.map(({ title }) => title).sort(),
    lists: Object.fromEntries(lists),
  };
}

/** Files for `folder`: one album, whose audio differs from any other's. */
export function album(name: string, titles: string[], options: FrameOptions & Partial<Tags> = {}) {
  const seedOf = (text: string) =>
    [...text].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) >>> 0, 1);
  return Object.fromEntries(
    titles.map((title, index) => [
      `${name}/${index + 1}.mp3`,
      mp3({
        seed: seedOf(name + title),
        title,
        artist: 'The Testers',
        album: name,
        trackNumber: index + 1,
        ...options,
      }),
    ]),
  );
}

export function filesIn(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => statSync(join(folder, path)).isFile()).sort();
}
