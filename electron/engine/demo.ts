import { existsSync } from 'node:fs';
import { copyFile, cp, mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { ModelId } from '../../shared/player-models.ts';
import { perform } from './job.ts';
import { demoFolder } from './players/demo-space.ts';
import { driverOf } from './players/drivers.ts';
import { viewPlayer } from './players/open.ts';
import { pairCard } from './players/pair/pairing.ts';
import { setUpPlayer } from './players/set-up.ts';
import { openVolume } from './storage/disk.ts';
import { cradleFolder } from './storage/durable.ts';

const demoSerial = 0x08c0ffee;

/** A folder that stands in for a player. One made earlier keeps what the user put on it. */
export async function makeDemoPlayer(id: ModelId, demoMusic: string): Promise<string> {
  const { driver, model } = driverOf(id);
  const path = join(demoFolder(), `Demo ${model.name}`);
  const card = `${path} card`;
  const isLivedIn = id === 'rockbox';
  const isMade = existsSync(join(path, 'Music'));
  await setUpPlayer(path, id, { serial: demoSerial });
  if (!isLivedIn) await perform(path, { kind: 'add', paths: [demoMusic] });
  else if (!isMade) await fillByHand(path, card, demoMusic);
  await driver.simulateUse?.(await openVolume(path), (await viewPlayer(path)).contents.tracks);
  await perform(path, { kind: 'settle' });
  return path;
}

/**
 * As an owner would have left it: one album of the demo music as it is, one converted to a lower
 * bit rate, a recording that is nowhere else, and a song that is there twice.
 */
async function fillByHand(memory: string, card: string, demoMusic: string): Promise<void> {
  await rm(card, { recursive: true, force: true });
  await setUpPlayer(card, 'rockbox');
  const converted = ['Low Tide', join('Night Bus', '01 Last Stop.mp3')];
  await perform(card, {
    kind: 'add',
    paths: converted.map((name) => join(demoMusic, name)),
    bitrate: 64,
  });
  const { tracks } = (await viewPlayer(card)).contents;
  const tape = tracks.filter(({ album }) => album === 'Night Bus').map(({ id }) => id);
  const names = { title: 'Kitchen Rehearsal', artist: 'Our Old Band', album: 'Tapes' };
  await perform(card, {
    kind: 'edit',
    edits: [{ kind: 'tag', tracks: tape, ...names, year: 2009 }],
  });
  // Without Cradle's state, these are files like any that a file manager has copied.
  await rm(join(card, cradleFolder), { recursive: true });

  const album = join(demoMusic, 'First Light');
  await cp(album, join(memory, 'Music', 'First Light'), { recursive: true });
  await mkdir(join(card, 'Old stuff'));
  await copyFile(join(album, '01 Dawn.mp3'), join(card, 'Old stuff', 'dawn.mp3'));
  await pairCard(memory, card);
}
