import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** For `it.skipIf(!canLink)`: Windows makes symbolic links only in Developer Mode. */
export const canLink = tryLink();

function tryLink() {
  const folder = mkdtempSync(join(tmpdir(), 'cradle-link-'));
  try {
    symlinkSync(join(folder, 'target'), join(folder, 'link'));
    return true;
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
