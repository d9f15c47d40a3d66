import { readFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { build, transform, type BuildOptions, type OutputFile } from 'esbuild';
import { dist, root } from '../paths.ts';
import { writeWhole } from './write.ts';

/** The source files that went into a bundle, from the project's root. */
export type Inputs = string[];

// Targets are those of the oldest Electron that the tests run on: see scripts/electron.ts.
const nodeTarget = 'node18';
const pageTarget = 'chrome114';

const common = {
  absWorkingDir: root,
  bundle: true,
  write: false,
  metafile: true,
  logLevel: 'warning',
  external: ['electron', 'drivelist'],
} satisfies BuildOptions;

type OwnOptions = Omit<BuildOptions, keyof typeof common>;

/**
 * Builds `dist/NAME.cjs`, with what it imports dynamically in `dist/chunks/`, unread until needed.
 * esbuild splits only ES modules, so each piece is then turned into CommonJS, which starts sooner.
 */
export async function bundleForNode(name: string, entry: string): Promise<Inputs> {
  const { outputFiles, metafile } = await build({
    ...common,
    outdir: dist,
    outExtension: { '.js': '.cjs' },
    chunkNames: `chunks/${name}/[name]-[hash]`,
    platform: 'node',
    format: 'esm',
    splitting: true,
    define: { __dirname: 'distFolder', 'import.meta.url': 'moduleUrl' },
    entryPoints: { [name]: entry },
  });
  const isEntry = (file: OutputFile): boolean => dirname(file.path) === dist;
  await Promise.all(outputFiles.filter((file) => !isEntry(file)).map(writeAsCommonJs));
  await Promise.all(outputFiles.filter(isEntry).map(writeAsCommonJs));
  return Object.keys(metafile.inputs);
}

async function writeAsCommonJs({ path, text }: OutputFile): Promise<void> {
  const isCommand = path === join(dist, 'cradle.cjs');
  const toDist = JSON.stringify(relative(dirname(path), dist).replaceAll('\\', '/'));
  const banner = [
    isCommand && '#!/usr/bin/env node',
    '"use strict";',
    text.includes('distFolder') &&
      `const distFolder = require("node:path").join(__dirname, ${toDist});`,
    text.includes('moduleUrl') &&
      'const moduleUrl = require("node:url").pathToFileURL(__filename).href;',
  ];
  const { code } = await transform(text.replace(/^#!.*/, ''), {
    platform: 'node',
    format: 'cjs',
    target: nodeTarget,
    supported: { 'dynamic-import': false },
    banner: banner.filter(Boolean).join('\n'),
    logLevel: 'warning',
  });
  await writeWhole(path, code, isCommand ? 0o755 : 0o644);
}

/** Too large to go inside a bundle: see electron/engine/worker-file.ts. */
export async function copyFfmpeg(): Promise<Inputs> {
  const input = 'node_modules/@ffmpeg/core/dist/esm/ffmpeg-core.wasm';
  const output = join(dist, 'ffmpeg-core.wasm');
  const bytes = await readFile(join(root, input));
  const old = await readFile(output).catch(() => undefined);
  if (!old?.equals(bytes)) await writeWhole(output, bytes);
  return [input];
}

/** A sandboxed preload can load no other file, so it is never split. */
export function bundlePreload(): Promise<Inputs> {
  return bundleWhole({
    entryPoints: ['electron/preload.ts'],
    outfile: join(dist, 'preload.cjs'),
    format: 'cjs',
  });
}

export async function bundlePage(): Promise<Inputs> {
  const outdir = join(dist, 'app');
  await writeWhole(join(outdir, 'index.html'), await readFile(join(root, 'app', 'index.html')));
  return bundleWhole({
    entryPoints: ['app/index.tsx'],
    outdir,
    format: 'iife',
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    loader: { '.svg': 'file', '.png': 'file' },
  });
}

async function bundleWhole(options: OwnOptions): Promise<Inputs> {
  const { outputFiles, metafile } = await build({ ...common, ...options, target: pageTarget });
  await Promise.all(outputFiles.map((file) => writeWhole(file.path, file.contents)));
  return Object.keys(metafile.inputs);
}
