import { realpath } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { PlayerContents } from '../../../shared/model.ts';
import { volumeOf, type VolumeName } from '../../../shared/pair.ts';
import { cradleHome } from '../home.ts';
import { statePath } from '../storage/state.ts';
import type { Space, Volume } from '../storage/volume.ts';

const demoBytes = 256e6;

export function demoFolder(): string {
  return join(cradleHome(), 'demo');
}

/** A demo player has the room of a small real one, not that of the computer's disk. */
export async function spaceOf(
  volume: Volume,
  { tracks }: PlayerContents,
  name: VolumeName = 'memory',
): Promise<Space> {
  const space = await volume.space();
  if (dirname(volume.root) !== (await realpath(demoFolder()).catch(() => undefined))) return space;
  const own = tracks.filter(({ path }) => volumeOf(path) === name);
  const clusters = own.reduce((sum, { bytes }) => sum + Math.ceil(bytes / space.clusterBytes), 0);
  const used = clusters * space.clusterBytes + ((await volume.sizeOf(statePath)) ?? 0);
  const freeBytes = Math.min(space.freeBytes, Math.max(0, demoBytes - used));
  return { ...space, totalBytes: used + freeBytes, freeBytes };
}
