import { statSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import type { Origin, Track } from '../../../../shared/model.ts';
import { stampOf } from '../../storage/stamp.ts';

/** Ids of those of `tracks` whose file is still on the computer, unchanged. */
export function idsWithCopy(tracks: Track[]): Set<string> {
  const hasCopy = ({ origin }: Track): boolean =>
    Boolean(origin && stampNow(origin) === origin.stamp);
  return new Set(tracks.filter(hasCopy).map(({ id }) => id));
}

/** Of a track's source, or of the zip that holds it. Undefined when that is gone. */
export function stampNow({ source }: Pick<Origin, 'source'>): string | undefined {
  const stats = statsOf(source);
  if (stats) return stats.isFile() ? stampOf(stats) : undefined;
  return dirname(source) === source ? undefined : stampNow({ source: dirname(source) });
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
