// npm run build [-- [--clean] TARGET...]
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  bundleForNode,
  bundlePage,
  bundlePreload,
  copyFfmpeg,
  type Inputs,
} from './build/bundles.ts';
import { licencesOf } from './build/licences.ts';
import { writeWhole } from './build/write.ts';
import { dist } from './paths.ts';

const targets: Record<string, () => Promise<Inputs>> = {
  main: () => bundleForNode('main', 'electron/main/index.ts'),
  preload: bundlePreload,
  worker: () => bundleForNode('worker', 'electron/engine/worker.ts'),
  'convert-worker': () =>
    bundleForNode('convert-worker', 'electron/engine/audio/ffmpeg/worker/index.ts'),
  'read-worker': () => bundleForNode('read-worker', 'electron/engine/catalogue/read-worker.ts'),
  ffmpeg: copyFfmpeg,
  cli: () => bundleForNode('cradle', 'electron/cli/index.ts'),
  app: bundlePage,
};

const { values, positionals } = parseArgs({
  options: { clean: { type: 'boolean' } },
  allowPositionals: true,
});

async function buildTarget(name: string): Promise<Inputs> {
  try {
    const target = targets[name];
    if (!target) throw new Error(`Choose from ${Object.keys(targets).join(', ')}.`);
    return await target();
  } catch (error) {
    // esbuild has printed its own errors already.
    const cause = error instanceof Error && !('errors' in error) ? ` ${error.message}` : '';
    console.error(`Could not build ${name}.${cause}`);
    process.exitCode = 1;
    return [];
  }
}

if (values.clean) await rm(dist, { recursive: true, force: true });
const isWhole = positionals.length === 0;
const inputs = await Promise.all((isWhole ? Object.keys(targets) : positionals).map(buildTarget));
if (isWhole && !process.exitCode) {
  await writeWhole(join(dist, 'LICENCES.txt'), licencesOf(inputs.flat()));
}
