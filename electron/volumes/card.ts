import { listVolumes } from './list.ts';
import { findMount } from './systems/current.ts';
import type { Mount, MountedVolume } from './systems/system.ts';

/**
 * The card in the slot of the player at `path`: the second disk of the same USB device. Undefined
 * if there is none, or the system cannot tell. Labels prove nothing, so they are never looked at.
 */
export async function cardBeside(path: string): Promise<MountedVolume | undefined> {
  try {
    const own = await findMount(path);
    if (!own) return undefined;
    const others: { volume: MountedVolume; mount: Mount }[] = [];
    for (const volume of await listVolumes()) {
      const mount = await own.system.mountAt(volume.path);
      if (mount && mount.device !== own.mount.device) others.push({ volume, mount });
    }
    if (others.length === 0) return undefined;
    const disks = await own.system.usbDisks([own.mount, ...others.map(({ mount }) => mount)]);
    const memory = disks.get(own.mount.device);
    return others.find(({ mount }) => {
      const disk = disks.get(mount.device);
      return memory?.unit === 0 && disk?.device === memory.device && disk.unit === 1;
    })?.volume;
  } catch {
    return undefined;
  }
}
