// What the system knows of the iPod behind a volume. Later models say nothing of themselves on
// their disk, and their USB serial number is the GUID that their database is signed with.

import { execFile } from 'node:child_process';
import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

export interface UsbIdentity {
  product?: number;
  guid?: string;
}

const appleVendor = 0x05ac;
/** Asking Windows takes a second or more, and one job opens its player several times. */
const rememberedMs = 60_000;
const answers = new Map<string, { at: number; identity: Promise<UsbIdentity> }>();

/** Empty for a mere folder, and when the system does not tell. `databaseId` tells iPods apart. */
export function usbIdentityOf(root: string, databaseId: string): Promise<UsbIdentity> {
  const key = `${databaseId} ${root}`;
  const known = answers.get(key);
  if (known && Date.now() - known.at < rememberedMs) return known.identity;
  const identity = ask(root).catch(() => ({}));
  answers.set(key, { at: Date.now(), identity });
  return identity;
}

async function ask(root: string): Promise<UsbIdentity> {
  if (process.platform === 'win32') {
    const letter = /^([a-z]):\\?$/i.exec(root)?.[1];
    return letter ? fromWindows(await askWindows(letter)) : {};
  }
  const { dev } = await stat(root, { bigint: true });
  if (dev === (await stat(dirname(root), { bigint: true })).dev) return {};
  if (process.platform === 'darwin') {
    const disk = /^\/dev\/(disk\d+)/m.exec(await outputOf('/bin/df', ['-P', root]))?.[1];
    const args = ['-r', '-c', 'IOUSBHostDevice', '-l', '-w0'];
    return disk ? fromMacos(await outputOf('/usr/sbin/ioreg', args), disk) : {};
  }
  const [major, minor] = [(dev >> 8n) & 0xfffn, (dev & 0xffn) | ((dev >> 12n) & 0xfff00n)];
  return fromLinux(await realpath(`/sys/dev/block/${major}:${minor}`));
}

async function outputOf(program: string, args: string[]): Promise<string> {
  const options = { timeout: 20_000, maxBuffer: 64 << 20, windowsHide: true };
  return (await promisify(execFile)(program, args, options)).stdout;
}

function identityOf(vendor: number, product: number, serial = ''): UsbIdentity {
  if (vendor !== appleVendor) return {};
  // In Rockbox's own USB mode the serial number is the disk's, and must never be signed with.
  const guid = /^000A27[0-9A-F]{10}$/.exec(serial.trim().toUpperCase())?.[0];
  return { product: product || undefined, guid };
}

/** Climbs from a partition's folder in sysfs to that of its USB device. */
export async function fromLinux(folder: string): Promise<UsbIdentity> {
  const [vendor, product = '', serial] = await Promise.all(
    ['idVendor', 'idProduct', 'serial'].map((name) =>
      readFile(join(folder, name), 'utf8').catch(() => undefined),
    ),
  );
  if (vendor) return identityOf(parseInt(vendor, 16), parseInt(product, 16), serial);
  return dirname(folder) === folder ? {} : fromLinux(dirname(folder));
}

/** `registry` lists each USB device, and below it the disks that it holds. */
export function fromMacos(registry: string, disk: string): UsbIdentity {
  const device = registry
    .split(/^.*<class IOUSBHostDevice\b.*$/m)
    .find((text) => text.includes(`"BSD Name" = "${disk}"`));
  const value = (key: string): string | undefined =>
    new RegExp(`"${key}" = "?(\\w+)`).exec(device ?? '')?.[1];
  const [vendor, product] = [Number(value('idVendor')), Number(value('idProduct'))];
  return identityOf(vendor, product, value('USB Serial Number'));
}

function askWindows(letter: string): Promise<string> {
  const script =
    `(Get-CimInstance Win32_LogicalDisk -Filter 'DeviceID=''${letter}:''' | ` +
    'Get-CimAssociatedInstance -ResultClassName Win32_DiskPartition | ' +
    'Get-CimAssociatedInstance -ResultClassName Win32_DiskDrive).PNPDeviceID; ' +
    "(Get-CimInstance Win32_PnPEntity -Filter 'PNPDeviceID LIKE ''USB%VID_05AC%''').PNPDeviceID";
  const folder = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32/WindowsPowerShell/v1.0');
  const args = ['-NoProfile', '-NonInteractive', '-Command', script];
  return outputOf(join(folder, 'powershell.exe'), args);
}

/** `ids` has a line for the drive's disk, and one for each of Apple's USB devices. */
export function fromWindows(ids: string): UsbIdentity {
  const disk = /^USBSTOR\\.*\\(.*)$/im.exec(ids)?.[1] ?? '';
  const serial = disk.split('&').find((piece) => /^[0-9a-f]{16}$/i.test(piece));
  if (!serial) return {};
  const product = new RegExp(`^USB\\\\VID_05AC&PID_(\\w{4})\\\\${serial}`, 'im').exec(ids)?.[1];
  return identityOf(appleVendor, parseInt(product ?? '', 16), serial);
}
