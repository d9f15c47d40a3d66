import { stat } from 'node:fs/promises';
import { win32 } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { readyDrives } from '../../engine/storage/drive-letters.ts';
import { ejectFailure, runProgram, stillInUse, type Ending } from './program.ts';
import type { System } from './system.ts';

// Explorer's Eject gives no result and dies with its caller, so the script waits for the drive
// to go. The letter comes in a variable: PowerShell would read an argument as code.
const ejectScript = [
  '$drive = $env:CRADLE_DRIVE',
  'Write-Output ([string]([IO.DriveInfo]$drive).DriveType)',
  "(New-Object -ComObject Shell.Application).Namespace(17).ParseName($drive).InvokeVerb('Eject')",
  "for ($i = 0; $i -lt 40 -and (Test-Path ($drive + '\\')); $i++) { Start-Sleep -Milliseconds 250 }",
].join('; ');

// Prints each drive letter with the id of its disk.
const disksScript = [
  'foreach ($disk in Get-CimInstance Win32_DiskDrive) {',
  'Get-CimAssociatedInstance $disk -ResultClassName Win32_DiskPartition |',
  'Get-CimAssociatedInstance -ResultClassName Win32_LogicalDisk |',
  "ForEach-Object { $_.DeviceID + ' ' + $disk.PNPDeviceID } }",
].join(' ');
/** The id ends in the device's serial number and the logical unit. */
const usbDiskLine = /^([A-Z]:) USBSTOR\\.*\\([^\\]+)&(\d+)\s*$/gim;

function runPowerShell(script: string, variables?: Record<string, string>): Promise<Ending> {
  const powershell = win32.join(
    process.env.SystemRoot ?? 'C:\\Windows',
    'System32/WindowsPowerShell/v1.0/powershell.exe',
  );
  return runProgram(powershell, ['-NoProfile', '-NonInteractive', '-Command', script], variables);
}

export const windows: System = {
  async volumes() {
    const drives = await readyDrives();
    return drives.map((device) => ({ path: `${device}\\`, label: '', device, readOnly: false }));
  },

  async mountAt(path) {
    const device = /^([A-Z]:)\\?$/i.exec(path)?.[1]?.toUpperCase();
    if (!device || device === (process.env.SystemDrive ?? 'C:').toUpperCase()) return undefined;
    return { path: `${device}\\`, device };
  },

  async serial({ path }) {
    const { dev } = await stat(path, { bigint: true });
    return Number(BigInt.asUintN(32, dev));
  },

  async usbDisks() {
    const lines = (await runPowerShell(disksScript)).output.matchAll(usbDiskLine);
    return new Map(
      [...lines].map(([, drive = '', device = '', unit]) => [
        drive,
        { device, unit: Number(unit) },
      ]),
    );
  },

  async eject({ path, device }) {
    const { succeeded, output, complaint } = await runPowerShell(ejectScript, {
      CRADLE_DRIVE: device,
    });
    if (!(await stat(path).catch(() => undefined))) return;
    if (output.trim() === 'Fixed') throw notRemovable(path);
    throw succeeded ? stillInUse(path) : ejectFailure(path, complaint);
  },
};

/** Explorer has no Eject for a drive that calls itself fixed, as a hard-disk player may. */
function notRemovable(path: string): CradleError {
  return new CradleError('unsupported', 'Windows does not let Cradle eject a hard disk.', {
    path,
    remedy: 'Use “Safely Remove Hardware” in the task bar.',
  });
}
