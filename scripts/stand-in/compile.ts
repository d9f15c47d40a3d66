import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { writeWhole } from '../build/write.ts';
import { root } from '../paths.ts';

export const standInVersion = '25.1.1';

/** Writes the app that the stand-in starts: it adds what Electron 25 lacks, then loads Cradle. */
export async function compileEntry(outdir: string): Promise<void> {
  const coreJs = await readFile(join(root, 'node_modules/core-js-bundle/minified.js'), 'utf8');
  const { outputFiles } = await build({
    entryPoints: ['entry', 'thread', 'page'].map((name) =>
      join(root, 'scripts', 'stand-in', `${name}.ts`),
    ),
    outdir,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node18',
    external: ['electron'],
    define: { coreJs: JSON.stringify(coreJs) },
  });
  for (const file of outputFiles) await writeWhole(file.path, file.contents);
  await writeWhole(join(outdir, 'package.json'), '{ "name": "stand-in", "main": "entry.cjs" }\n');
}
