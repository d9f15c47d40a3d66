import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Files that other programs wrote. Tests over them skip themselves when it is not set. */
export const corpus = process.env.CRADLE_CORPUS ?? '';

/** A new folder holding `files`, removed after the test file has run. */
export function scratch(files: Record<string, Uint8Array | string> = {}) {
  const folder = mkdtempSync(join(process.env.CRADLE_SCRATCH!, 'case-'));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Record<string, Uint8Array | string>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}
