import { expect, it } from 'vitest';
import type { PlayerView } from '../../shared/model.ts';
import { expectEdits, forgetEdits, receivePlayer, viewOf } from './store.ts';

const viewWith = (tracks: string[]) =>
  ({
    model: { capabilities: { lists: 'playlists' } },
    contents: { tracks: [], folders: [], playlists: [{ id: 'Mix', name: 'Mix', tracks }] },
  }) as unknown as PlayerView;

const shown = () => viewOf('player')?.contents.playlists[0]?.tracks.join('');

it('shows each edit once, until its job has ended or was refused', () => {
  const firstToEnd = { kind: 'reorder' as const, list: 'Mix', positions: [0], at: 3 };
  receivePlayer({ path: 'player', view: viewWith(['a', 'b', 'c']), settled: [] });
  expectEdits('player', 'one', [firstToEnd]);
  expectEdits('player', 'two', [firstToEnd]);
  expect(shown()).toBe('cab');
  receivePlayer({ path: 'player', view: viewWith(['b', 'c', 'a']), settled: ['one'] });
  expect(shown()).toBe('cab');
  forgetEdits('player', 'two');
  expect(shown()).toBe('bca');
});
