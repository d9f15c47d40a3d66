// The system's own FFmpeg, as another program that makes and judges audio files.
import { spawnSync } from 'node:child_process';

export const ffmpeg = (args: string[], input?: Uint8Array) =>
  spawnSync('ffmpeg', ['-hide_banner', '-nostats', ...args], { input, maxBuffer: 1 << 26 });

// What a simulated system would add is covered by the tests without it.
export const hasFfmpeg = !process.env.CRADLE_SIMULATED && ffmpeg(['-version']).status === 0;
