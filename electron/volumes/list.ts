import type { Drive } from 'drivelist';
import { CradleError } from '../../shared/errors.ts';
import { currentSystem } from './systems/current.ts';
import type { MountedVolume } from './systems/system.ts';

let drivelist: Promise<typeof import('drivelist')> | undefined;

/** Every mounted volume, removable or not. */
export async function listVolumes(): Promise<MountedVolume[]> {
  // Importing drivelist loads its native addon, which a machine without a compiler does not have.
  drivelist ??= import('drivelist');
  return drivelist.then(({ list }) => list()).then(volumesOn, askSystem);
}

function volumesOn(drives: Drive[]): MountedVolume[] {
  const volumes = drives.flatMap(({ device, isReadOnly, mountpoints }) =>
    mountpoints
      .filter(({ path }) => path !== '[SWAP]')
      .map(({ path, label }) => ({ path, label: label ?? '', device, readOnly: isReadOnly })),
  );
  // macOS lists an APFS volume under both its container and its disk.
  return [...new Map(volumes.map((volume) => [volume.path, volume])).values()];
}

function askSystem(): Promise<MountedVolume[]> {
  const system = currentSystem();
  if (system) return system.volumes();
  throw new CradleError('unsupported', 'Players are not found automatically on this system.', {
    remedy: 'Open the player by its folder.',
  });
}
