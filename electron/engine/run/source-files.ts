// A zip's entry and a track on another player differ from a file only in how they are opened.

import { rm, writeFile } from 'node:fs/promises';
import { CradleError } from '../../../shared/errors.ts';
import { makeLocal, openLocation, type LocalAudio } from '../audio/location.ts';
import type { TrackOpener } from '../players/listen.ts';
import { streamOf } from '../storage/byte-source.ts';
import { statOnDisk } from '../storage/disk-names.ts';
import { stampOf } from '../storage/stamp.ts';
import type { ByteSource } from '../storage/volume.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { ScratchFolder } from './scratch-folder.ts';

/** A track's audio file, where a converter's thread can read it too. */
export interface SourceFile extends LocalAudio {
  open(): Promise<ByteSource>;
}

/** With `openOnPlayer`, `source` is a track of another player, and is copied to `scratch` first. */
export async function sourceFileOf(
  source: CatalogueTrack,
  openOnPlayer: TrackOpener | undefined,
  scratch: ScratchFolder,
  signal: AbortSignal,
): Promise<SourceFile> {
  refuseChanged(source);
  if (!openOnPlayer) {
    const local = await makeLocal(source.location, signal);
    return { ...local, open: () => openLocation(local) };
  }
  const path = await scratch.newFile();
  await writeFile(
    path,
    streamOf(() => openOnPlayer(source.id)),
    { signal },
  );
  return { path, open: () => openLocation({ path }), release: () => rm(path, { force: true }) };
}

/** The plan's tags and lengths hold only for the file as it was read. */
export function refuseChanged({ location, stamp }: CatalogueTrack): void {
  if (stampOf(statOnDisk(location.path)) === stamp) return;
  throw new CradleError('changed', 'It changed while Cradle was working.', {
    remedy: 'Try again.',
  });
}
