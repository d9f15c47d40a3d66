import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

fc.configureGlobal({ seed: 2005, numRuns: 100 });

// Each test file gets a folder of its own for scratch files and for what Cradle keeps.
const folder = mkdtempSync(join(tmpdir(), 'cradle-test-'));
process.env.CRADLE_SCRATCH = folder;
process.env.CRADLE_HOME = join(folder, 'home');
afterAll(() => rmSync(folder, { recursive: true, force: true }));
