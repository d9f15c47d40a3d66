import type { Entry } from '../../../../shared/formats/playlist/contents.ts';
import { interpretLocation } from '../../../../shared/formats/playlist/location.ts';

/** One reading of a playlist's line as a path. */
export interface LinePath {
  /** Where an absolute path starts: `/`, `C:/`, `mmc:0:/` or `//server/share/`. */
  top?: string;
  /** The folders, then the file. */
  names: string[];
}

/** No system opens a longer path, and no music lies deeper. */
export const maxLocationLength = 4096;
const maxNames = 64;

const topOfPath = /^(\/\/[^/]+\/[^/]+\/|[a-z]:\/|mmc:\d:\/|\/?<\w+>\/|\/)/i;

/** The paths that an entry can mean, the likeliest first. */
export function* pathsOf({ locations, isUri }: Entry): Generator<LinePath> {
  for (const written of locations) {
    if (written.length > maxLocationLength) continue;
    const location = interpretLocation(written, isUri);
    for (const path of location.kind === 'address' ? [] : location.paths) {
      const top = topOfPath.exec(path)?.[0];
      const steps = path.slice(top?.length).split('/');
      const names = steps.filter((name) => name !== '' && name !== '.');
      if (names.length > 0 && names.length <= maxNames) yield { top, names };
    }
  }
}

/** Equal for the lines that name one folder in one way, leaving out their last `depth` names. */
export function startOf({ top = '', names }: LinePath, depth = 1): string {
  return top + names.slice(0, -depth).join('/');
}
