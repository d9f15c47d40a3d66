import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const entries = {
  'convert-worker': '../audio/ffmpeg/worker/index.ts',
  'read-worker': '../catalogue/read-worker.ts',
};

/** Stands in for ../worker-file.ts, so that tests need no build: see vitest.config.ts. */
export function workerFile(name: keyof typeof entries) {
  const outfile = join(process.env.CRADLE_SCRATCH!, `${name}.cjs`);
  if (existsSync(outfile)) return outfile;
  buildSync({
    entryPoints: [join(import.meta.dirname, entries[name])],
    outfile,
    bundle: true,
    platform: 'node',
    define: { 'import.meta.url': '__filename' },
  });
  return outfile;
}

export function ffmpegFile() {
  return createRequire(import.meta.url).resolve('@ffmpeg/core/wasm');
}
