import type { Drive } from 'drivelist';
import { CradleError } from '../../shared/errors.ts';

export interface MountedVolume {
  path: string;
  /** Empty when it has none, and always on Windows, where drivelist reports no labels. */
  label: string;
  /** The whole disk that it lies on. */
  device: string;
  readOnly: boolean;
}

/** Every mounted volume, removable or not. Throws `unsupported` where drivelist cannot load. */
export async function listVolumes(): Promise<MountedVolume[]> {
  const drives = await (await loadDrivelist())();
  const volumes = drives.flatMap(({ device, isReadOnly, mountpoints }) =>
    mountpoints
      .filter(({ path }) => path !== '[SWAP]')
      .map(({ path, label }) => ({ path, label: label ?? '', device, readOnly: isReadOnly })),
  );
  // macOS lists an APFS volume under both its container and its disk.
  return [...new Map(volumes.map((volume) => [volume.path, volume])).values()];
}

// Importing drivelist loads its native addon, which a machine without a compiler does not have.
async function loadDrivelist(): Promise<() => Promise<Drive[]>> {
  try {
    return (await import('drivelist')).list;
  } catch {
    throw new CradleError(
      'unsupported',
      'Players are not found automatically here, because the drivelist addon is missing.',
      { remedy: 'Open the player by its folder, or install a C++ compiler and reinstall Cradle.' },
    );
  }
}
