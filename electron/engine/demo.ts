import { join } from 'node:path';
import type { ModelId } from '../../shared/player-models.ts';
import { perform } from './job.ts';
import { demoFolder } from './players/demo-space.ts';
import { driverOf } from './players/drivers.ts';
import { viewPlayer } from './players/open.ts';
import { setUpPlayer } from './players/set-up.ts';
import { openVolume } from './storage/disk.ts';

const demoSerial = 0x08c0ffee;

/** A folder that stands in for a player. One made earlier keeps what the user put on it. */
export async function makeDemoPlayer(id: ModelId, demoMusic: string): Promise<string> {
  const { driver, model } = driverOf(id);
  const path = join(demoFolder(), `Demo ${model.name}`);
  await setUpPlayer(path, id, { serial: demoSerial });
  await perform(path, { kind: 'add', paths: [demoMusic] });
  await driver.simulateUse?.(await openVolume(path), (await viewPlayer(path)).contents.tracks);
  await perform(path, { kind: 'settle' });
  return path;
}
