import { readdir } from 'node:fs/promises';
import { serialInBootSector } from './boot-sector.ts';
import { ejectFailure, runProgram } from './program.ts';
import type { System } from './system.ts';

const mountFolder = '/Volumes';

const fatMountLines = [
  /^\/dev\/(disk\w+) on (.+) \((?:msdos|exfat)([,)][^(\n]*)$/gm,
  // macOS 13 mounts removable volumes through "lifs", and names their type and device in a URL.
  /^(?:fat|msdos|exfat):\/\/(disk\w+)\/.*? on (\/.+) \(lifs([,)][^(\n]*)$/gm,
];

export const macos: System = {
  async volumes() {
    const [entries, mounts] = await Promise.all([
      readdir(mountFolder, { withFileTypes: true }),
      fatMounts(),
    ]);
    // The start-up disk is there as a link.
    return entries
      .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
      .map(({ name }) => {
        const path = `${mountFolder}/${name}`;
        const { device = '', readOnly = false } = mounts.get(path.normalize()) ?? {};
        return { path, label: name.normalize(), device, readOnly };
      });
  },

  async mountAt(path) {
    const mount = (await fatMounts()).get(path.normalize());
    return mount && { path, device: mount.device };
  },

  // macOS shows only a hash of the serial. The raw device can be read while it is mounted.
  serial: ({ device }) => serialInBootSector(device.replace('/dev/disk', '/dev/rdisk')),

  async eject({ path, device }) {
    const { succeeded, complaint } = await runProgram('/usr/sbin/diskutil', ['eject', device]);
    if (!succeeded) throw ejectFailure(path, complaint);
  },
};

/** By their mount point, with its accents composed. */
async function fatMounts(): Promise<Map<string, { device: string; readOnly: boolean }>> {
  const { output } = await runProgram('/sbin/mount', []);
  return new Map(
    fatMountLines
      .flatMap((pattern) => [...output.matchAll(pattern)])
      .map(([, disk = '', mountPoint = '', options = '']) => [
        mountPoint.normalize(),
        { device: `/dev/${disk}`, readOnly: options.includes('read-only') },
      ]),
  );
}
