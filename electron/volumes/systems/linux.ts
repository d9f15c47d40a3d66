import { readdir, readFile, readlink } from 'node:fs/promises';
import { posix } from 'node:path';
import { serialInBootSector } from './boot-sector.ts';
import { ejectFailure, runProgram } from './program.ts';
import type { System } from './system.ts';

const fatTypes = ['vfat', 'msdos', 'exfat'];
const linksBySerial = '/dev/disk/by-uuid';

export const linux: System = {
  async mountAt(path) {
    const table = await readFile('/proc/self/mountinfo', 'utf8');
    // A later mount covers an earlier one.
    const mount = table
      .split('\n')
      .map(parseMountLine)
      .findLast((line) => line.path === path);
    // A bind mount of one folder has that folder as its root.
    if (mount?.root !== '/' || !fatTypes.includes(mount.type)) return undefined;
    return { path, device: mount.device };
  },

  serial: async ({ device }) => (await serialFromUdev(device)) ?? serialInBootSector(device),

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

/** See proc_pid_mountinfo(5). Blanks and backslashes are written in octal. */
function parseMountLine(line: string): Record<'root' | 'path' | 'type' | 'device', string> {
  const fields = line
    .split(' ')
    .map((field) =>
      field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8))),
    );
  const [root = '', path = ''] = fields.slice(3);
  const [type = '', device = ''] = fields.slice(fields.indexOf('-') + 1);
  return { root, path, type, device };
}
