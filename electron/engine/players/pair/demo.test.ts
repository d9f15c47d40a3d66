import { expect, it } from 'vitest';
import { demoMusic } from '../../../../scripts/paths.ts';
import { makeDemoPlayer } from '../../demo.ts';
import { playerAt } from '../../testing/players.ts';

it('makes a demo player that was filled by hand, with a card, and keeps it as it is', async () => {
  const player = playerAt(await makeDemoPlayer('rockbox', demoMusic));
  const tracks = await player.tracks();
  expect(tracks.map(({ title, volume }) => `${title} ${volume}`).sort()).toEqual([
    'Dawn card',
    'Dawn memory',
    'Harbour Wall card',
    'Kitchen Rehearsal card',
    'Morning Post memory',
    'Open Window memory',
    'Rock Pools card',
  ]);
  expect(tracks.filter(({ origin }) => origin)).toEqual([]);
  expect(tracks.some(({ volume, playCount }) => volume === 'card' && playCount)).toBe(true);
  await makeDemoPlayer('rockbox', demoMusic);
  expect(await player.tracks()).toEqual(tracks);
});
