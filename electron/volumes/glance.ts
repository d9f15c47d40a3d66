import { stat, statfs } from 'node:fs/promises';
import { linux, serialFromUdev } from './systems/linux.ts';
import type { MountedVolume } from './systems/system.ts';

/** What the system knows of a volume from memory. Asking does not wake the disk or hold it open. */
export interface Glance {
  /** Differs once the volume is unmounted, or another has taken its place. */
  medium: string;
  /** Shows that something was written. The root folder of a FAT volume has no time that would. */
  freeBlocks: number;
}

/** Undefined when the volume has gone. */
export async function glanceAt({ path, device }: MountedVolume): Promise<Glance | undefined> {
  try {
    // On Windows `dev` is the serial. Elsewhere each plug-in makes a new device file.
    const { dev } = await stat(path);
    const plugIn = process.platform === 'win32' ? 0 : (await stat(device).catch(() => {}))?.ino;
    // A card changed in its slot keeps the device file.
    const mount = process.platform === 'linux' && (await linux.mountAt(path));
    const serial = mount && (await serialFromUdev(mount.device));
    return { medium: [dev, plugIn, serial].join(), freeBlocks: (await statfs(path)).bfree };
  } catch {
    return undefined;
  }
}
