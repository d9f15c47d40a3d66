// The main process's players and jobs over the real engine. A cable is pulled by renaming a folder.

import { renameSync, rmSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import type { JobResult } from '../../../shared/ipc.ts';
import type { Outcome } from '../../../shared/jobs.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import type { Edit } from '../../../shared/requests.ts';
import { service } from '../../engine/service/service.ts';
import type { Task } from '../../engine/task.ts';
import { mp3 } from '../../engine/testing/music.ts';
import { newPlayer, playerAt } from '../../engine/testing/players.ts';
import { scratch } from '../../engine/testing/scratch.ts';
import type { EngineCall } from '../engine.ts';
import { Jobs } from '../jobs.ts';
import { ConnectedPlayer } from './connected-player.ts';
import { Unfinished } from './unfinished.ts';

let lastSeed = 0;
const songs = (album: string, count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `${album}/${index}.mp3`,
      mp3({ seed: ++lastSeed, title: `${album} ${index}`, album, artist: 'Band', genre: 'Rock' }),
    ]),
  );

async function filled(model: ModelId, count = 3) {
  const player = await newPlayer(model);
  await player.add(songs('Old', count));
  return player;
}

function computer() {
  const results: JobResult[] = [];
  const players = new Set<ConnectedPlayer>();
  let trap: { when: number | 'end'; act(outcome?: Outcome): void } | undefined;
  const spring = (reached: boolean, outcome?: Outcome) => {
    if (!trap || !reached) return;
    const { act } = trap;
    trap = undefined;
    act(outcome);
  };
  const engine = (async (name: keyof typeof service, args: never, task: Task = {}) => {
    if (name === 'survey') return { strays: [], changesWaiting: 0 };
    const value = await (service[name] as (args: never, task: Task) => unknown)(args, {
      ...task,
      onProgress: ({ done }) => spring(name === 'run' && done === trap?.when),
    });
    spring(name === 'run' && trap?.when === 'end', value as Outcome);
    return value;
  }) as EngineCall;
  const jobs: Jobs = new Jobs({
    onJobs() {},
    onQuestions: ([question]) => question && jobs.answer(question.job, true),
    onResult: (result) => void results.push(result),
  });
  const context = {
    engine,
    jobs,
    unfinished: new Unfinished(),
    connected: () => [...players],
    isLibraryRead: () => false,
    onEntryChange() {},
    onView() {},
    onComparison() {},
  };
  const rest = () =>
    vi.waitUntil(() => [...players].every(({ idle }) => idle), { interval: 5, timeout: 60_000 });
  return {
    jobs,
    results,
    rest,
    /** Acts once a run has dealt with so many tracks, or has written all but not yet answered. */
    during: (when: number | 'end', act: (outcome?: Outcome) => void) => void (trap = { when, act }),
    async plugIn(path: string) {
      const model = (await service.identify(path))!;
      const player = new ConnectedPlayer({ path, label: '', model, kind: 'folder' }, context);
      players.add(player);
      await rest();
      return player;
    },
    /** The player comes back at the path that this returns. */
    pull(player: ConnectedPlayer) {
      const path = `${player.path}-again`;
      renameSync(player.path, path);
      return path;
    },
    notice(player: ConnectedPlayer) {
      player.leave();
      players.delete(player);
    },
  };
}

const edit = (player: ConnectedPlayer, ...edits: Edit[]) =>
  player.jobs.submit({ kind: 'edit', edits });
const idsOn = (player: ConnectedPlayer) => player.view!.contents.tracks.map(({ id }) => id);
const lastStep = (player: ConnectedPlayer) => player.entry.steps.at(-1)!.id;
const genresAt = async (path: string) =>
  new Set((await playerAt(path).tracks()).map(({ genre }) => genre));

describe('after the cable is pulled', () => {
  it.each([
    ['nw-s23', 'before'],
    ['clip-plus', 'after'],
  ] as const)('all jobs on the %s go on, noticed %s the job fails', async (model, noticed) => {
    const pc = computer();
    const first = await pc.plugIn((await filled(model, 1)).root);
    const [old] = idsOn(first) as [string];
    let path = '';
    pc.during(18, () => {
      path = pc.pull(first);
      if (noticed === 'before') first.leave();
    });
    first.jobs.submit({ kind: 'add', paths: [`${scratch(songs('One', 20))}/One`] });
    first.jobs.submit({ kind: 'add', paths: [`${scratch(songs('Two', 2))}/Two`] });
    edit(first, { kind: 'rate', tracks: [old], rating: 4 });
    edit(first, { kind: 'create-list', name: 'Gym', tracks: [old] });
    edit(first, { kind: 'rename-list', list: 'Gym', name: 'Run' });
    edit(first, { kind: 'rate', tracks: [old], rating: 1 });
    first.jobs.undoOrRedo(lastStep(first), 'undo');
    await pc.rest();
    pc.notice(first);
    expect(pc.results).toMatchObject([{ kind: 'add', resumable: true }]);

    const other = await pc.plugIn((await filled(model, 1)).root);
    expect(other.entry.unfinished).toEqual([]);
    const again = await pc.plugIn(path);
    expect(again.entry.unfinished).toEqual([
      { label: 'Add “One”', tracksDone: idsOn(again).length - 1 },
      ...['Add “Two”', 'Rate “Old 0”', 'Create “Gym”', 'Rename “Gym”'].map((label) => ({ label })),
      ...['Rate “Old 0”', 'Undo Rate “Old 0”'].map((label) => ({ label })),
    ]);
    again.jobs.resume(true);
    await pc.rest();
    const player = playerAt(path);
    expect(await player.tracks()).toHaveLength(23);
    expect((await player.track('Old 0')).rating).toBe(4);
    expect(await player.lists()).toMatchObject({ Run: ['Old 0'] });
    expect(again.entry.unfinished).toEqual([]);
  });

  it('a copy goes on from its own source, wherever that comes back', async () => {
    const pc = computer();
    const source = await pc.plugIn((await filled('clip-plus', 12)).root);
    const target = await pc.plugIn((await newPlayer('nw-s23')).root);
    let path = '';
    pc.during(2, () => (path = pc.pull(source)));
    target.jobs.submit({ kind: 'copy', from: source.path });
    await pc.rest();
    pc.notice(source);
    expect(pc.results).toMatchObject([{ resumable: true, outcome: { status: 'interrupted' } }]);

    await pc.plugIn((await filled('clip-plus', 1)).root);
    target.jobs.resume(true);
    await pc.rest();
    expect(pc.results.at(-1)!.outcome.fault?.message).toMatch(/comes from is not connected/);

    await pc.plugIn(path);
    target.jobs.resume(true);
    await pc.rest();
    expect(await playerAt(target.path).titles()).toEqual(await playerAt(path).titles());
  });

  it('a tag edit goes on, and one Undo takes back both halves', async () => {
    const pc = computer();
    const first = await pc.plugIn((await filled('clip-plus', 8)).root);
    let path = '';
    pc.during(2, () => {
      // A long job commits every few seconds.
      const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 60_000);
      pc.during(5, () => {
        clock.mockRestore();
        path = pc.pull(first);
      });
    });
    edit(first, { kind: 'tag', tracks: idsOn(first), genre: 'Jazz' });
    await pc.rest();
    pc.notice(first);

    const again = await pc.plugIn(path);
    expect(await genresAt(path)).toEqual(new Set(['Jazz', 'Rock']));
    again.jobs.resume(true);
    await pc.rest();
    expect(await genresAt(path)).toEqual(new Set(['Jazz']));
    again.jobs.undoOrRedo(lastStep(again), 'undo');
    await pc.rest();
    expect(await genresAt(path)).toEqual(new Set(['Rock']));
  });

  it.each([true, false])(
    'a deletion can be undone, whether it goes on (%s) or not',
    async (goesOn) => {
      const pc = computer();
      const first = await pc.plugIn((await filled('clip-plus')).root);
      let path = '';
      pc.during('end', (outcome) => {
        path = pc.pull(first);
        outcome!.status = 'interrupted';
      });
      first.jobs.submit({ kind: 'remove', tracks: idsOn(first).slice(1) });
      await pc.rest();
      pc.notice(first);

      const again = await pc.plugIn(path);
      again.jobs.resume(goesOn);
      await pc.rest();
      expect(idsOn(again)).toHaveLength(1);
      again.jobs.undoOrRedo(lastStep(again), 'undo');
      await pc.rest();
      expect(await playerAt(path).titles()).toEqual(['Old 0', 'Old 1', 'Old 2']);
    },
  );

  it('an edit of a list that had landed is not made twice', async () => {
    const pc = computer();
    const player = await filled('clip-plus');
    await player.makeList('Mix', 'Old 0', 'Old 1', 'Old 2');
    const first = await pc.plugIn(player.root);
    let path = '';
    pc.during('end', () => {
      path = pc.pull(first);
      throw new Error('No answer');
    });
    edit(first, { kind: 'take-out', list: 'Mix', positions: [0] });
    await pc.rest();
    pc.notice(first);

    const again = await pc.plugIn(path);
    expect(again.entry.unfinished).toHaveLength(1);
    again.jobs.resume(true);
    await pc.rest();
    expect(await playerAt(path).lists()).toEqual({ Mix: ['Old 1', 'Old 2'] });
  });
});

describe('Undo', () => {
  it('takes back a cancelled tag edit, also when it is cancelled itself', async () => {
    const pc = computer();
    const player = await pc.plugIn((await filled('clip-plus', 8)).root);
    const cancelAt = (done: number) => pc.during(done, () => pc.jobs.cancel(pc.jobs.states[0]!.id));
    cancelAt(6);
    edit(player, { kind: 'tag', tracks: idsOn(player), genre: 'Jazz' });
    await pc.rest();
    expect(pc.results).toMatchObject([{ kind: 'edit', outcome: { status: 'cancelled' } }]);
    expect(await genresAt(player.path)).toEqual(new Set(['Jazz', 'Rock']));

    cancelAt(2);
    player.jobs.undoOrRedo(lastStep(player), 'undo');
    await pc.rest();
    expect(await genresAt(player.path)).toEqual(new Set(['Jazz', 'Rock']));
    expect(player.entry.steps).toMatchObject([{ label: 'Edit 8 Tracks', isUndone: false }]);
    player.jobs.undoOrRedo(lastStep(player), 'undo');
    await pc.rest();
    expect(await genresAt(player.path)).toEqual(new Set(['Rock']));
  });

  it.each(['nw-s23', 'clip-plus'] as const)('takes back deletions on the %s', async (model) => {
    const pc = computer();
    const stored = await newPlayer(model);
    const source = scratch(songs('Old', 3));
    await stored.done({ kind: 'add', paths: [source] });
    rmSync(source, { recursive: true });
    await stored.makeList('Mix', 'Old 2', 'Old 0', 'Old 1');
    await stored.rate('Old 0', 5);
    const picture = async () => [
      await stored.lists(),
      (await stored.tracks()).map(({ title, rating }) => [title, rating]).sort(),
    ];
    const before = await picture();
    const player = await pc.plugIn(stored.root);
    for (const id of await stored.ids('Old 0', 'Old 1')) {
      player.jobs.submit({ kind: 'remove', tracks: [id] });
    }
    const steps = player.entry.steps.map(({ id }) => id);
    const take = async (direction: 'undo' | 'redo') => {
      for (const id of direction === 'undo' ? steps.toReversed() : steps) {
        player.jobs.undoOrRedo(id, direction);
      }
      await pc.rest();
    };
    await take('undo');
    expect(await picture()).toEqual(before);
    await take('redo');
    expect(await stored.titles()).toEqual(['Old 2']);
    await take('undo');
    expect(await picture()).toEqual(before);
  });

  it('outlives an export, but not music that arrives', async () => {
    const pc = computer();
    const player = await pc.plugIn((await filled('nw-s23')).root);
    edit(player, { kind: 'create-list', name: 'Gym', tracks: idsOn(player) });
    player.jobs.submit({ kind: 'export', folder: scratch() });
    await pc.rest();
    player.jobs.submit({ kind: 'add', paths: [`${scratch(songs('New', 1))}/New`] });
    player.jobs.undoOrRedo(lastStep(player), 'undo');
    await pc.rest();
    expect(pc.results.at(-1)!.outcome.fault?.message).toMatch(/cannot undo/);
    expect(player.entry.steps).toEqual([]);
    expect(await playerAt(player.path).lists()).toHaveProperty('New', ['New 0']);
  });
});
