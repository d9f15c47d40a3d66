import { readdir, readFile, readlink, realpath } from 'node:fs/promises';
import { posix } from 'node:path';
import { serialInBootSector } from './boot-sector.ts';
import { ejectFailure, runProgram } from './program.ts';
import type { System, UsbDisk } from './system.ts';

const fatTypes = ['vfat', 'msdos', 'exfat'];
const linksBySerial = '/dev/disk/by-uuid';
/** As in `/sys/devices/…/usb1/1-1/1-1:1.0/host9/target9:0:0/9:0:0:1/block/sdc/sdc1`. */
const usbDiskPlace = /^(.*\/usb\d+\/.*\/host\d+)\/target[\d:]+\/\d+:\d+:\d+:(\d+)\/block\//;

interface MountLine {
  /** The folder of the volume that is mounted, which only a bind mount has other than `/`. */
  root: string;
  path: string;
  type: string;
  device: string;
  readOnly: boolean;
}

export const linux: System = {
  async volumes() {
    return (await wholeMounts()).filter(isLocalDisk).map(({ path, device, readOnly }) => ({
      path,
      label: posix.basename(path),
      device,
      readOnly,
    }));
  },

  async mountAt(path) {
    const mount = (await wholeMounts()).find((line) => line.path === path);
    return mount && fatTypes.includes(mount.type) ? { path, device: mount.device } : undefined;
  },

  serial: async ({ device }) => (await serialFromUdev(device)) ?? serialInBootSector(device),

  async usbDisks(mounts) {
    const disks = new Map<string, UsbDisk>();
    for (const { device } of mounts) {
      const place = await realpath(`/sys/class/block/${posix.basename(device)}`).catch(() => '');
      const [, usbDevice, unit] = usbDiskPlace.exec(place) ?? [];
      if (usbDevice) disks.set(device, { device: usbDevice, unit: Number(unit) });
    }
    return disks;
  },

  async eject({ path, device }) {
    const udisks = ['--no-user-interaction', '--block-device', device];
    if ((await runProgram('udisksctl', ['unmount', ...udisks])).succeeded) {
      // Refused while another volume of the player is mounted. This one is safe either way.
      await runProgram('udisksctl', ['power-off', ...udisks]);
      return;
    }
    const { succeeded, complaint } = await runProgram('umount', ['--', path]);
    if (!succeeded) throw ejectFailure(path, complaint);
  },
};

/** Costs the device nothing: udev keeps a link to each volume, named for its serial. */
export async function serialFromUdev(device: string): Promise<number | undefined> {
  for (const name of await readdir(linksBySerial).catch(() => [])) {
    if (!/^[\dA-F]{4}-[\dA-F]{4}$/i.test(name)) continue;
    const target = await readlink(posix.join(linksBySerial, name)).catch(() => '');
    if (posix.resolve(linksBySerial, target) === device) return parseInt(name.replace('-', ''), 16);
  }
  return undefined;
}

async function wholeMounts(): Promise<MountLine[]> {
  const lines = (await readFile('/proc/self/mountinfo', 'utf8')).split('\n').map(parseMountLine);
  // A later mount covers an earlier one.
  const uppermost = new Map(lines.map((line) => [line.path, line]));
  return [...uppermost.values()].filter(({ root }) => root === '/');
}

/** A network share may not answer for minutes, and each snap package is a squashfs of its own. */
function isLocalDisk({ type, device, path }: MountLine): boolean {
  if (type === 'tmpfs') return !/^\/(dev|proc|sys)(\/|$)/.test(path);
  return fatTypes.includes(type) || (device.startsWith('/dev/') && type !== 'squashfs');
}

/** See proc_pid_mountinfo(5). Blanks and backslashes are written in octal. */
function parseMountLine(line: string): MountLine {
  const fields = line
    .split(' ')
    .map((field) =>
      field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8))),
    );
  const [root = '', path = '', options = ''] = fields.slice(3);
  const [type = '', device = ''] = fields.slice(fields.indexOf('-') + 1);
  return { root, path, type, device, readOnly: options.split(',').includes('ro') };
}
