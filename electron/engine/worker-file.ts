import { join } from 'node:path';

/** FFmpeg as WebAssembly, which the build puts beside the bundles. */
export function ffmpegFile(): string {
  return join(__dirname, 'ffmpeg-core.wasm');
}

/** The bundle of one of the engine's own threads: see scripts/build.ts. */
export function workerFile(name: 'convert-worker' | 'read-worker'): string {
  return join(__dirname, `${name}.cjs`);
}
