import { join } from 'node:path';
import type { ModelId } from '../../shared/player-models.ts';
import { perform } from './jobs/perform.ts';
import { demoFolder } from './players/demo-space.ts';
import { driverOf } from './players/drivers.ts';
import { setUpPlayer } from './players/set-up.ts';

const demoSerial = 0x08c0ffee;

/** A folder that stands in for a player. One made earlier keeps what the user put on it. */
export async function makeDemoPlayer(id: ModelId, demoMusic: string): Promise<string> {
  const path = join(demoFolder(), `Demo ${driverOf(id).model.name}`);
  await setUpPlayer(path, id, { serial: demoSerial });
  await perform(path, { kind: 'add', paths: [demoMusic] });
  return path;
}
