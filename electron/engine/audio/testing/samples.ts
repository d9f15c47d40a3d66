import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** One of the small files that `samples/make.sh` had ffmpeg write. */
export function sample(name: string) {
  return readFileSync(join(import.meta.dirname, 'samples', name));
}
