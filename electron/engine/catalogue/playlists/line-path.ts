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
export function pathsOf({ locations, isUri }: Entry): LinePath[] {
  return locations
    .filter((written) => written.length <= maxLocationLength)
    .map((written) => interpretLocation(written, isUri))
    .flatMap((location) => (location.kind === 'address' ? [] : location.paths))
    .map((path) => {
      const top = topOfPath.exec(path)?.[0];
      const names = path.slice(top?.length).split('/');
      return { top, names: names.filter((name) => name !== '' && name !== '.') };
    })
    .filter(({ names }) => names.length > 0 && names.length <= maxNames);
}

/** Equal for the lines that name one folder in one way, leaving out their last `depth` names. */
export function startOf({ top = '', names }: LinePath, depth = 1): string {
  return top + names.slice(0, -depth).join('/');
}
