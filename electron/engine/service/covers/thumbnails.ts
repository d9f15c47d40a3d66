import { createHash } from 'node:crypto';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { toFault } from '../../../../shared/errors.ts';
import { once } from '../../../../shared/once.ts';
import { scalePicture } from '../../audio/pictures.ts';
import { cradleHome } from '../../home.ts';
import { replaceHomeFile } from '../../storage/new-file.ts';
import { NewestFirst } from './newest-first.ts';

export interface Picture {
  /** Changes when the picture may have. */
  key: string;
  /** Undefined when there is none. */
  read(): Promise<Uint8Array | undefined>;
}

const version = 1;
const pixels = 360;
const maxFiles = 20_000;

// What was asked for last is what the user has scrolled to.
const making = new NewestFirst({ atOnce: 2, maxWaiting: 400 });
const pruneOnce = once(() => pruneThumbnails(maxFiles));

function folder(): string {
  return join(cradleHome(), 'thumbnails', `v${version}`);
}

/** An empty file in the cache says that the picture is missing, damaged or too large. */
export async function thumbnailOf(picture: Picture): Promise<Uint8Array | undefined> {
  const file = join(folder(), `${createHash('sha1').update(picture.key).digest('hex')}.jpg`);
  const thumbnail = await readFile(file).catch(() => making.run(() => make(picture, file)));
  return thumbnail.length > 0 ? thumbnail : undefined;
}

async function make(picture: Picture, file: string): Promise<Uint8Array> {
  const original = await picture.read();
  const scaled = original && (await scalePicture(original, pixels).catch(unlessUnusable));
  const thumbnail = scaled ?? new Uint8Array();
  // A cache that cannot be written only makes the next look slower.
  await replaceHomeFile(file, thumbnail, { flush: false })
    .then(pruneOnce)
    .catch(() => undefined);
  return thumbnail;
}

/** Any other failure may not happen again, and so is not remembered. */
function unlessUnusable(error: unknown): undefined {
  if (!['damaged', 'limit', 'unsupported'].includes(toFault(error).code)) throw error;
  return undefined;
}

/** Deletes the oldest half once there are more than `limit`. */
export async function pruneThumbnails(limit: number): Promise<void> {
  const names = await readdir(folder());
  if (names.length <= limit) return;
  const files = [];
  for (const name of names) {
    const path = join(folder(), name);
    files.push({ path, madeAt: (await stat(path)).mtimeMs });
  }
  files.sort((a, b) => b.madeAt - a.madeAt);
  for (const { path } of files.slice(limit / 2)) await rm(path, { force: true });
}
