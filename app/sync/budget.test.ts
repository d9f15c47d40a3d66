import { expect, it } from 'vitest';
import { bitrates } from '../../shared/audio-format.ts';
import type { Origin, PlayerView } from '../../shared/model.ts';
import type { SyncDraft } from '../../shared/sync-draft.ts';
import { libraryOf, trackAt } from '../library/testing/library.ts';
import { bitrateThatFits, budgetOf, costsOf, ticksToDrop } from './budget.ts';
import { chosenBy } from './chosen.ts';

const library = libraryOf({ 'A/1': {}, 'B/1': {}, 'B/2': {}, 'Synced/1': {}, 'Dropped/1': {} });
const copyOf = (identity: string, origin: Partial<Origin>) =>
  trackAt(identity, { bytes: 300, origin: { identity, ...origin } as Origin });
const view = {
  freeBytes: 450,
  settings: {},
  syncLibrary: 'ours',
  contents: {
    tracks: [
      copyOf('Synced/1', { libraries: { ours: '' } }),
      copyOf('Dropped/1', { libraries: { ours: '' }, byHand: true }),
    ],
  },
} as PlayerView;
// Each track takes as many bytes as its bit rate.
const byBitrate = Object.fromEntries(
  [0, ...bitrates].map((rate) => [rate, new Float64Array(5).fill(rate || 320)]),
);
const costs = costsOf(library, view, { revision: 1, reservedBytes: 50, byBitrate });
const choose = (only: string[], fields: Partial<SyncDraft> = {}) =>
  chosenBy(library, { library: '/music', everything: false, delete: true, only, ...fields });

it('counts on the room of what a sync brought, and never of what was added by hand', () => {
  expect(budgetOf(choose(['A'], { fill: 'rated' }), costs)).toMatchObject({
    tickedBytes: 320,
    stayingBytes: 300,
    fillBytes: 380,
    overBytes: 0,
  });
  expect(budgetOf(choose(['B'], { delete: false }), costs)).toMatchObject({
    stayingBytes: 600,
    removableBytes: 300,
    overBytes: 240,
  });
});

it('needs no new room for what is there', () => {
  expect(budgetOf(choose(['Synced', 'Dropped']), costs)).toMatchObject({
    tickedBytes: 600,
    stayingBytes: 0,
  });
});

it('offers the highest rate that fits, and the smallest tick that frees enough', () => {
  const chosen = choose(['B', 'A']);
  const { overBytes } = budgetOf(chosen, costs);
  expect(overBytes).toBe(260);
  expect(bitrateThatFits(chosen, costs)).toEqual({ bitrate: 192, bytes: 576 });
  expect(ticksToDrop(chosen, costs, overBytes)).toMatchObject({
    tickables: [{ name: 'A' }],
    bytes: 320,
  });
});

it('does not offer to untick what another tick would keep', () => {
  const dropped = ticksToDrop(choose(['A', 'A/1', 'B']), costs, 260);
  expect(dropped?.tickables.map(({ name }) => name)).toEqual(['B']);
});
