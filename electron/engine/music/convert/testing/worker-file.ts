import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

/** Stands in for ../worker-file.ts, so that tests need no build: see vitest.config.ts. */
export function workerFile() {
  const outfile = join(process.env.CRADLE_SCRATCH!, 'convert-worker.cjs');
  if (existsSync(outfile)) return outfile;
  buildSync({
    entryPoints: [join(import.meta.dirname, '../worker.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    define: { 'import.meta.url': '__filename' },
  });
  return outfile;
}
