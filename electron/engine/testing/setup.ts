import { existsSync, mkdtempSync, realpathSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeEach } from 'vitest';

fc.configureGlobal({ seed: 2005, numRuns: 100 });

/** Jobs flush every file, which costs nothing in memory. A container may have little room there. */
function scratchDisk() {
  const memory = '/dev/shm';
  if (!existsSync(memory)) return tmpdir();
  const { bavail, bsize } = statfsSync(memory);
  return bavail * bsize > 4e9 ? memory : tmpdir();
}

// Each test file gets a folder of its own for scratch files and for what Cradle keeps. Its path is
// the real one: macOS's temporary folder lies behind a link, and Windows' may have a short name.
const folder = realpathSync.native(mkdtempSync(join(scratchDisk(), 'cradle-test-')));
process.env.CRADLE_SCRATCH = folder;
process.env.CRADLE_HOME = join(folder, 'home');
// The library's stars go by a track's sound, and many tests make the same sounds.
beforeEach(() => rmSync(join(folder, 'home', 'library'), { recursive: true, force: true }));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
