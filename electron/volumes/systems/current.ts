import { realpath } from 'node:fs/promises';
import { linux } from './linux.ts';
import { macos } from './macos.ts';
import type { Mount, System } from './system.ts';
import { windows } from './windows.ts';

const systems: Partial<Record<NodeJS.Platform, System>> = { linux, darwin: macos, win32: windows };

export function currentSystem(): System | undefined {
  return systems[process.platform];
}

/** Undefined for a mere folder, and on a system that Cradle does not know. */
export async function findMount(
  path: string,
): Promise<{ system: System; mount: Mount } | undefined> {
  const system = currentSystem();
  const mount = await system?.mountAt(await realpath(path));
  return system && mount && { system, mount };
}
