// Whether the file that a track was made from is still on the computer.

import { dirname, relative, sep } from 'node:path';
import { isOnlySimilar } from '../../../shared/claims.ts';
import type { Origin, Track } from '../../../shared/model.ts';
import { spanOf } from '../audio/identity.ts';
import type { AudioLocation, FileLocation } from '../audio/location.ts';
import { statsOf } from '../storage/disk-names.ts';
import { stampOf } from '../storage/stamp.ts';

/** Ids of those of `tracks` whose source looks unchanged. Only reading it, as the run does, is proof. */
export function idsWithSource(tracks: Track[]): Set<string> {
  const hasSource = (track: Track): boolean =>
    track.origin !== undefined &&
    !isOnlySimilar(track) &&
    findSource(track.origin)?.stamp === track.origin.stamp;
  return new Set(tracks.filter(hasSource).map(({ id }) => id));
}

export function locationOfSource({ origin }: Track): AudioLocation | undefined {
  const file = origin && findSource(origin);
  return file && { path: file.path, entry: file.entry, span: spanOf(origin.identity)?.span };
}

/** The source may be a file in a zip, and then has the zip's stamp. */
export function findSource({ source }: Origin): (FileLocation & { stamp: string }) | undefined {
  let path = source;
  while (!statsOf(path) && dirname(path) !== path) path = dirname(path);
  const stats = statsOf(path);
  if (!stats?.isFile()) return undefined;
  const entry = path === source ? undefined : relative(path, source).replaceAll(sep, '/');
  return { path, entry, stamp: stampOf(stats) };
}
