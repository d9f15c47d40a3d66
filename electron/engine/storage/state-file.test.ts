import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { noTags } from '../../../shared/tags.ts';
import { FatVolume } from '../testing/fat-volume.ts';
import { changesBetween, withChanges } from './json-changes.ts';
import { changesPaths, readStateFile, statePath, writeStateFile } from './state-file.ts';
import { newState, type State } from './state.ts';

const tracks = Array.from({ length: 1000 }, (_, at) => ({
  ...noTags,
  id: String(at),
  path: `Music/${at}.mp3`,
  bytes: at,
  durationMs: 1,
  category: 'music' as const,
}));
const rated = (state: State, at: number, rating: number): State => ({
  ...state,
  tracks: state.tracks.with(at, { ...state.tracks[at]!, rating }),
});

async function large() {
  const volume = new FatVolume('player');
  const first = { ...newState('rockbox'), tracks };
  await writeStateFile(volume, {}, first);
  const save = async (state: State) => writeStateFile(volume, await readStateFile(volume), state);
  return { volume, first, save };
}

it('rebuilds any JSON value from its changes', () => {
  const entry = fc.record({ path: fc.constantFrom('a', 'b', 'c'), size: fc.nat(2) });
  const value = fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.record({ all: fc.array(entry) }));
  const viaJson = (one: unknown) => JSON.parse(JSON.stringify(one));
  fc.assert(
    fc.property(value.map(viaJson), value.map(viaJson), (old, next) => {
      expect(withChanges(old, viaJson(changesBetween(old, next)))).toEqual(next);
    }),
  );
});

describe('a large state', () => {
  it('keeps a small change beside it, and takes that in with a large one', async () => {
    const { volume, first, save } = await large();
    volume.counts.bytesWritten = 0;
    await save(rated(first, 5, 3));
    const second = rated(rated(first, 5, 3), 900, 1);
    await save(second);
    await save(second);
    expect(volume.counts.bytesWritten).toBeLessThan(1000);
    expect((await readStateFile(volume)).state).toEqual(second);
    expect(await changesPaths(volume)).toHaveLength(1);

    const third = { ...second, tracks: second.tracks.map((track) => ({ ...track, year: 2005 })) };
    await save(third);
    expect([(await readStateFile(volume)).state, await changesPaths(volume)]).toEqual([third, []]);
  });

  it('is the old or the new one wherever a change is cut', async () => {
    const { volume, first, save } = await large();
    const [old, next] = [rated(first, 1, 1), rated(first, 2, 2)];
    await save(old);
    const remains: ReturnType<FatVolume['remains']> = [];
    volume.before = (operation) => void (operation !== 'read' && remains.push(...volume.remains()));
    await save(next);
    const ratings = new Set<string>();
    for (const disk of remains) {
      const { state } = await readStateFile(new FatVolume('cut', disk));
      ratings.add(String(state?.tracks.slice(1, 3).map(({ rating }) => rating)));
    }
    expect([...ratings].sort()).toEqual(['0,2', '1,0']);
  });

  it('passes over the changes of an earlier state, and names damaged or newer ones', async () => {
    const { volume, first, save } = await large();
    await save(rated(first, 1, 1));
    const [path] = await changesPaths(volume);
    const text = Buffer.from(volume.read(path!)!).toString();
    for (const [from, to, code] of [
      ['"rating":1', '"rating":9', 'damaged'],
      ['[2,998]', '[2,999]', 'damaged'],
      [/.{9}$/, '', 'damaged'],
      ['"version":1', '"version":2', 'newer-version'],
    ] as const) {
      volume.live.set(path!, Buffer.from(text.replace(from, to)));
      expect(await readStateFile(volume)).toMatchObject({ fault: { code, path }, state: first });
    }
    volume.live.set(path!, Buffer.from(text));
    volume.live.set(statePath, Buffer.concat([volume.read(statePath)!, Buffer.from(' ')]));
    expect((await readStateFile(volume)).state).toEqual(first);
  });
});
