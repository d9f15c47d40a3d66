import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { scratch } from '../../engine/testing/scratch.ts';
import { serialInBootSector } from './boot-sector.ts';
import { linux } from './linux.ts';
import { macos } from './macos.ts';
import { runProgram } from './program.ts';
import { windows } from './windows.ts';

vi.mock('node:fs/promises', { spy: true });
vi.mock('./program.ts', async (original) => ({ ...(await original()), runProgram: vi.fn() }));

const done = (output = '') => ({ succeeded: true, output, complaint: '' });
const failed = (complaint: string) => ({ succeeded: false, output: '', complaint });
const program = vi.mocked(runProgram);
const commands = () => program.mock.calls.map(([name, args]) => [name, ...args]);

beforeEach(() => {
  vi.resetAllMocks();
  program.mockResolvedValue(done());
});

describe('Linux', () => {
  const mount = { path: '/media/My $(player)', device: '/dev/sdb1' };

  test('finds only the root of a FAT volume', async () => {
    vi.mocked(fs.readFile).mockResolvedValue(
      [
        '22 1 8:2 / / rw shared:1 - ext4 /dev/sda2 rw',
        '40 22 8:33 / /media/My\\040$(player) rw - vfat /dev/sdc1 rw',
        '41 40 8:17 / /media/My\\040$(player) rw shared:9 master:2 - vfat /dev/sdb1 rw,utf8',
        '42 22 8:17 /copy /mnt/bound rw - vfat /dev/sdb1 rw',
        '',
      ].join('\n'),
    );
    expect(await linux.mountAt(mount.path)).toEqual(mount);
    for (const path of ['/', '/mnt/bound', `${mount.path}/copy`]) {
      expect(await linux.mountAt(path)).toBeUndefined();
    }
  });

  test('lists local disks, and no share, snap, covered mount or part of the system', async () => {
    vi.mocked(fs.readFile).mockResolvedValue(
      [
        '22 1 8:2 / / rw shared:1 - ext4 /dev/sda2 rw',
        '23 22 0:5 / /proc rw - proc proc rw',
        '24 22 0:6 / /dev/shm rw - tmpfs tmpfs rw',
        '25 22 7:0 / /snap/core/1 ro - squashfs /dev/loop0 ro',
        '26 22 0:9 / /mnt/share rw - cifs //server/share rw',
        '40 22 8:33 / /media/My\\040CLIP rw - vfat /dev/sdc1 rw',
        '41 40 8:17 / /media/My\\040CLIP ro,nosuid - vfat /dev/sdb1 ro',
        '',
      ].join('\n'),
    );
    expect(await linux.volumes()).toEqual([
      { path: '/', label: '', device: '/dev/sda2', readOnly: false },
      { path: '/media/My CLIP', label: 'My CLIP', device: '/dev/sdb1', readOnly: true },
    ]);
  });

  test('takes the serial from the link to its device', async () => {
    vi.mocked(fs.readdir).mockResolvedValue(['1111-2222', 'F89F-9EFF'] as never);
    vi.mocked(fs.readlink).mockResolvedValueOnce('../../sda1').mockResolvedValueOnce('../../sdb1');
    expect(await linux.serial(mount)).toBe(0xf89f9eff);
  });

  test('has ejected once unmounted, even if the power stays on for the card', async () => {
    program.mockResolvedValueOnce(done()).mockResolvedValueOnce(failed('in use'));
    await linux.eject(mount);
    expect(commands()).toEqual([
      ['udisksctl', 'unmount', '--no-user-interaction', '--block-device', '/dev/sdb1'],
      ['udisksctl', 'power-off', '--no-user-interaction', '--block-device', '/dev/sdb1'],
    ]);
  });

  test('uses umount where UDisks is missing', async () => {
    program.mockResolvedValueOnce(failed('spawn udisksctl ENOENT'));
    await linux.eject(mount);
    expect(commands().slice(1)).toEqual([['umount', '--', mount.path]]);
  });

  test.each([
    ['target is busy.', 'busy'],
    ['must be superuser to unmount.', 'io'],
  ])('reports "%s" and keeps the power on', async (complaint, code) => {
    program.mockResolvedValue(failed(complaint));
    await expect(linux.eject(mount)).rejects.toMatchObject({ code, path: mount.path });
    expect(commands().flat()).not.toContain('power-off');
  });
});

describe('macOS', () => {
  const mount = { path: '/Volumes/Café on (the) go', device: '/dev/disk4s1' };

  test('finds only the root of a FAT volume', async () => {
    const lines = [
      '/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)',
      `/dev/disk4s1 on ${mount.path.normalize('NFD')} (msdos, local, nodev, noowners)`,
      '/dev/disk5s1 on /Volumes/Backup (msdos) (apfs, local)',
    ];
    program.mockResolvedValue(done(lines.join('\n')));
    expect(await macos.mountAt(mount.path)).toEqual(mount);
    for (const path of ['/', '/Volumes/Backup', `${mount.path}/copy`]) {
      expect(await macos.mountAt(path)).toBeUndefined();
    }
  });

  test('finds a FAT volume as macOS 13 lists it', async () => {
    const lines = [
      `fat://disk4s1/Café on (the) go on ${mount.path} (lifs, local, nodev, noowners)`,
      'ntfs://disk5s1/ on /Volumes/Backup (lifs, local, read-only)',
    ];
    program.mockResolvedValue(done(lines.join('\n')));
    expect(await macos.mountAt(mount.path)).toEqual(mount);
    expect(await macos.mountAt('/Volumes/Backup')).toBeUndefined();
  });

  test('lists the folders in /Volumes, without the link to the start-up disk', async () => {
    const entry = (name: string, isFolder = true) => ({ name, isDirectory: () => isFolder });
    const entries = [entry('.timemachine'), entry('Macintosh HD', false), entry('ZOË'), entry('B')];
    vi.mocked(fs.readdir).mockResolvedValue(entries as never);
    const line = '/dev/disk4s1 on /Volumes/ZOË (msdos, local, read-only, fskit)\n';
    program.mockResolvedValue(done(line.normalize('NFD')));
    expect(await macos.volumes()).toEqual([
      { path: '/Volumes/ZOË', label: 'ZOË', device: '/dev/disk4s1', readOnly: true },
      { path: '/Volumes/B', label: 'B', device: '', readOnly: false },
    ]);
  });

  test('ejects through diskutil, and reports a program that objects', async () => {
    await macos.eject(mount);
    expect(commands()).toEqual([['/usr/sbin/diskutil', 'eject', '/dev/disk4s1']]);
    program.mockResolvedValue(failed('Unmount was dissented by PID 512'));
    await expect(macos.eject(mount)).rejects.toMatchObject({ code: 'busy' });
  });
});

describe('Windows', () => {
  const mount = { path: 'E:\\', device: 'E:' };

  test('finds only the root of a drive other than the system’s', async () => {
    expect(await windows.mountAt('e:\\')).toEqual(mount);
    for (const path of ['C:\\', 'E:\\copy', '\\\\server\\share\\']) {
      expect(await windows.mountAt(path)).toBeUndefined();
    }
  });

  test('lists the letters that answer, past an empty card slot and a share that hangs', async () => {
    vi.useFakeTimers();
    const hanging = Promise.withResolvers<never>();
    vi.mocked(fs.stat).mockImplementation(async (path) => {
      if (path === 'C:\\' || path === 'G:\\') return {} as never;
      if (path === 'D:\\') return hanging.promise;
      throw Object.assign(new Error(), { code: path === 'F:\\' ? 'UNKNOWN' : 'ENOENT' });
    });
    for (let poll = 0; poll < 2; poll++) {
      const [volumes] = await Promise.all([windows.volumes(), vi.runAllTimersAsync()]);
      expect(volumes.map(({ path }) => path)).toEqual(['C:\\', 'G:\\']);
    }
    expect(vi.mocked(fs.stat).mock.calls.filter(([path]) => path === 'D:\\')).toHaveLength(1);
    hanging.reject(new Error());
    vi.useRealTimers();
  });

  test('keeps the low 32 bits of the serial', async () => {
    vi.mocked(fs.stat).mockResolvedValue({ dev: 0x7777_7777_f89f_9effn } as never);
    expect(await windows.serial(mount)).toBe(0xf89f9eff);
  });

  test('sends the user to the task bar for a hard disk, which is not "in use"', async () => {
    vi.mocked(fs.stat).mockResolvedValue({} as never);
    program.mockResolvedValue(done('Fixed\r\n'));
    await expect(windows.eject(mount)).rejects.toMatchObject({
      remedy: expect.stringContaining('Safely Remove'),
    });
  });

  test('has ejected only when the drive is gone, and keeps its letter out of the script', async () => {
    vi.mocked(fs.stat).mockResolvedValue({} as never);
    await expect(windows.eject(mount)).rejects.toMatchObject({ code: 'busy' });
    vi.mocked(fs.stat).mockRejectedValue(new Error('gone'));
    await windows.eject(mount);
    const [, args, variables] = program.mock.lastCall!;
    expect(args.join()).not.toContain('E:');
    expect(variables).toEqual({ CRADLE_DRIVE: 'E:' });
  });
});

test.each([
  ['FAT16', { 0x16: [0x00, 0x01], 0x26: [0x29, 0xcd, 0xab, 0x34, 0x12] }, 0x1234abcd],
  ['FAT32', { 0x42: [0x29, 0xcd, 0xab, 0x34, 0x12] }, 0x1234abcd],
  ['blank', {}, undefined],
])('reads the serial in a %s boot sector', async (_, fields, serial) => {
  const sector = new Uint8Array(512);
  for (const [at, bytes] of Object.entries(fields)) sector.set(bytes, Number(at));
  expect(await serialInBootSector(join(scratch({ sector }), 'sector'))).toBe(serial);
});

describe('the card in a player’s slot', () => {
  const units = (disks: Map<string, { device: string; unit: number }>, ...names: string[]) => ({
    units: names.map((name) => disks.get(name)?.unit),
    devices: new Set(names.flatMap((name) => disks.get(name)?.device ?? [])).size,
  });

  test('is on the same USB device on Linux', async () => {
    const usb = '/sys/devices/pci0000:00/0000:00:14.0/usb1';
    const places: Record<string, string> = {
      sdb: `${usb}/1-1/1-1:1.0/host9/target9:0:0/9:0:0:0/block/sdb`,
      sdc1: `${usb}/1-1/1-1:1.0/host9/target9:0:0/9:0:0:1/block/sdc/sdc1`,
      sdd1: `${usb}/1-2/1-2:1.0/host10/target10:0:0/10:0:0:1/block/sdd/sdd1`,
      sda1: '/sys/devices/pci0000:00/0000:00:17.0/ata1/host0/target0:0:0/0:0:0:0/block/sda/sda1',
    };
    vi.mocked(fs.realpath).mockImplementation(async (path) => places[String(path).slice(17)]!);
    const names = Object.keys(places).map((name) => `/dev/${name}`);
    const disks = await linux.usbDisks(names.map((device) => ({ path: '', device })));
    expect(units(disks, '/dev/sdb', '/dev/sdc1')).toEqual({ units: [0, 1], devices: 1 });
    expect(units(disks, '/dev/sdb', '/dev/sdd1', '/dev/sda1')).toEqual({
      units: [0, 1, undefined],
      devices: 2,
    });
  });

  test('has the same serial number on Windows', async () => {
    const fuze = String.raw`USBSTOR\DISK&VEN_SANDISK&PROD_SANSA_FUZE_4GB&REV_V02.`;
    const lines = [
      String.raw`C: SCSI\DISK&VEN_NVME\5&1&0`,
      `E: ${fuze}\\E8120000&0`,
      `F: ${fuze}_CARD\\E8120000&1`,
      `G: ${fuze}\\7&2A6F&0&1`,
    ];
    program.mockResolvedValue(done(`${lines.join('\r\n')}\r\n`));
    const disks = await windows.usbDisks([]);
    expect(units(disks, 'E:', 'F:')).toEqual({ units: [0, 1], devices: 1 });
    expect(units(disks, 'E:', 'G:', 'C:')).toEqual({ units: [0, 1, undefined], devices: 2 });
  });

  test('hangs below the same device, and not only the same hub, on macOS', async () => {
    const node = (indent: string, name: string, kind: string, id: number) =>
      `${indent}+-o ${name}  <class ${kind}, id 0x${id}, registered, matched, active>`;
    const disk = (indent: string, unit: number, name: string) => [
      node(indent, `IOSCSILogicalUnitNub@${unit}`, 'IOSCSILogicalUnitNub', 9),
      node(`${indent}| `, 'Untitled 1@1', 'IOMedia', 8),
      `${indent}|   |   "BSD Name" = "${name}"`,
    ];
    const tree = [
      node('', 'USB2.0 Hub@14100000', 'IOUSBHostDevice', 1),
      node('  ', 'Sansa Clip+@14110000', 'IOUSBHostDevice', 2),
      ...disk('  | ', 0, 'disk4'),
      ...disk('  | ', 1, 'disk5s1'),
      node('  ', 'Card Reader@14120000', 'IOUSBHostDevice', 3),
      ...disk('    ', 1, 'disk6s1'),
    ];
    program.mockResolvedValue(done(tree.join('\n')));
    const disks = await macos.usbDisks([]);
    expect(units(disks, '/dev/disk4', '/dev/disk5s1')).toEqual({ units: [0, 1], devices: 1 });
    expect(units(disks, '/dev/disk4', '/dev/disk6s1')).toEqual({ units: [0, 1], devices: 2 });
  });
});
