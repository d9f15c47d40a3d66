import { serialInBootSector } from './boot-sector.ts';
import { ejectFailure, runProgram } from './program.ts';
import type { System } from './system.ts';

const fatMountLine = /^(\/dev\/disk\w+) on (.+) \((?:msdos|exfat)[,)][^(]*$/gm;

export const macos: System = {
  async mountAt(path) {
    const { output } = await runProgram('/sbin/mount', []);
    for (const [, device = '', mountPoint = ''] of output.matchAll(fatMountLine)) {
      if (mountPoint.normalize() === path.normalize()) return { path, device };
    }
    return undefined;
  },

  // macOS shows only a hash of the serial. The raw device can be read while it is mounted.
  serial: ({ device }) => serialInBootSector(device.replace('/dev/disk', '/dev/rdisk')),

  async eject({ path, device }) {
    const { succeeded, complaint } = await runProgram('/usr/sbin/diskutil', ['eject', device]);
    if (!succeeded) throw ejectFailure(path, complaint);
  },
};
