import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import type { RequestOf } from '../../../shared/requests.ts';
import { mp3 } from './music.ts';
import type { TestPlayer } from './players.ts';

export type SyncOptions = Partial<RequestOf<'sync'>>;

export const song = (seed: number, title: string, tags = {}) =>
  mp3({ seed, title, album: 'Album', trackNumber: seed, ...tags });

/** The files of an album in a folder of its name. Its titles are the name and a number. */
export function album(name: string, firstSeed: number, count: number, tags = {}) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => {
      const trackNumber = index + 1;
      const own = { artist: `${name} Band`, album: name, trackNumber, ...tags };
      return [`${name}/${trackNumber}.mp3`, song(firstSeed + index, `${name}${trackNumber}`, own)];
    }),
  );
}

/** Syncs with delete unless told otherwise, and checks that doing it again would do nothing. */
export async function sync(player: TestPlayer, library: string, options: SyncOptions = {}) {
  const request = { kind: 'sync' as const, library, delete: true, ...options };
  const plan = await player.plan(request);
  const outcome = await player.done(request);
  const again = await player.plan({ ...request, refill: undefined });
  expect(again, 'a second run has nothing to do').toMatchObject({ changes: [], idle: true });
  const did = outcome.changes.map(({ action, title }) => `${action} ${title}`).sort();
  return { ...outcome, plan, did };
}

export function move(folder: string, from: string, to: string) {
  mkdirSync(dirname(join(folder, to)), { recursive: true });
  renameSync(join(folder, from), join(folder, to));
}
