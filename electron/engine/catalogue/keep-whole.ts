import { basename } from 'node:path';
import { fileNameOf } from '../../../shared/names.ts';
import type { OpenPlayer } from '../players/open.ts';
import { sizeOfStamp } from '../storage/stamp.ts';
import type { ReadOptions } from '../types/catalogue.ts';

/** Which cue albums and books stay one track on this player. */
export function readOptionsFor({ player, stored }: OpenPlayer, noSplit?: boolean): ReadOptions {
  if (noSplit ?? stored.state?.settings.noSplit) return { keepWhole: () => true };
  // A file that was renamed keeps its stamp, and one that was copied its name and size.
  const keysOf = (name: string, stamp: string): string[] => [
    stamp,
    `${name}/${sizeOfStamp(stamp)}`,
  ];
  const whole = new Set(
    player.contents.tracks.flatMap(({ origin }) =>
      origin?.keepWhole ? keysOf(fileNameOf(origin.source), origin.stamp) : [],
    ),
  );
  if (whole.size === 0) return {};
  return {
    keepWhole: ({ path, stamp }) => keysOf(basename(path), stamp).some((key) => whole.has(key)),
  };
}
