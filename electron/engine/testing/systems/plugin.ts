import { join } from 'node:path';
import type { Plugin } from 'vitest/config';

const standIns = { 'node:fs': 'fs.ts', 'node:fs/promises': 'fs-promises.ts' };

/**
 * Lets the storage layer believe that it runs on `platform`, with that system's file calls.
 * The tests keep the real ones, and so see a volume as the player would.
 */
export function simulatedSystem(platform: 'darwin' | 'win32'): Plugin {
  return {
    name: 'simulated-system',
    enforce: 'pre',
    config: () => ({ test: { env: { CRADLE_SIMULATED: platform } } }),
    transform(code, file) {
      if (!/\/engine\/storage\/[^.]+\.ts$/.test(file)) return undefined;
      return code
        .replaceAll('process.platform', JSON.stringify(platform))
        .replace(/'(node:fs(?:\/promises)?)'/g, (_, name: keyof typeof standIns) =>
          JSON.stringify(join(import.meta.dirname, standIns[name])),
        );
    },
  };
}
