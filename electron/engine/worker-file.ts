import { join } from 'node:path';

/** The bundle of one of the engine's own threads: see scripts/build.ts. */
export function workerFile(name: 'convert-worker'): string {
  return join(__dirname, `${name}.cjs`);
}
