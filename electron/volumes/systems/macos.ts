import { readdir } from 'node:fs/promises';
import { serialInBootSector } from './boot-sector.ts';
import { ejectFailure, runProgram } from './program.ts';
import type { System, UsbDisk } from './system.ts';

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

  async usbDisks() {
    const args = ['-r', '-c', 'IOUSBHostDevice', '-l', '-w', '0'];
    return disksInRegistry((await runProgram('/usr/sbin/ioreg', args)).output);
  },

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

/** `ioreg` draws a tree. A disk belongs to the nearest USB device and logical unit above it. */
function disksInRegistry(tree: string): Map<string, UsbDisk> {
  const disks = new Map<string, UsbDisk>();
  const above: ({ depth: number } & Partial<UsbDisk>)[] = [];
  for (const line of tree.split('\n')) {
    const [, indent, name = '', kind, id] =
      /^([ |]*)\+-o (.*) {2}<class (\w+), id (\w+)/.exec(line) ?? [];
    if (indent !== undefined) {
      while ((above.at(-1)?.depth ?? -1) >= indent.length) above.pop();
      const unit = /^IOSCSILogicalUnitNub@([\da-f]+)$/i.exec(name)?.[1];
      above.push({
        ...above.at(-1),
        depth: indent.length,
        ...(kind === 'IOUSBHostDevice' && { device: id, unit: undefined }),
        ...(unit && { unit: parseInt(unit, 16) }),
      });
    }
    const disk = /^[ |]*"BSD Name" = "(disk\w+)"/.exec(line)?.[1];
    const { device, unit } = above.at(-1) ?? {};
    if (disk && device && unit !== undefined) disks.set(`/dev/${disk}`, { device, unit });
  }
  return disks;
}
