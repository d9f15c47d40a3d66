// What a job skips, in a few lines however much it is. Its JSON lists every file.

import type { Fault } from '../../shared/errors.ts';
import type { Plan } from '../../shared/jobs.ts';
import { groupBy } from '../../shared/lists.ts';
import { countOf } from '../../shared/units.ts';

/** Up to this many faults, each gets its own line. */
const maxLines = 20;
const maxKinds = 8;
const examples = 3;

const choosing =
  'Choose what to take with --artist, --album, --genre, --min-rating or --only, let --fill pick, ' +
  'or shrink it with --bitrate.';

export function plannedFaults({ skipped, leftOut, request }: Plan): Fault[] {
  if (!leftOut) return condensed(skipped);
  const { albums, tracks } = leftOut;
  const noRoom: Fault = {
    code: 'no-space',
    message: `There is no room for ${countOf(tracks, 'track')} of ${countOf(albums, 'album')}.`,
    remedy: request.kind === 'sync' ? choosing : 'Make room, or shrink the music with --bitrate.',
  };
  const named = tracks > maxLines / 2 ? skipped.filter(({ code }) => code !== 'no-space') : skipped;
  return [...condensed(named), noRoom];
}

export function condensed(faults: Fault[]): Fault[] {
  if (faults.length <= maxLines) return faults;
  const kinds = [...groupBy(faults, ({ message }) => message).values()].sort(
    (a, b) => a.length - b.length,
  );
  const told = kinds.length > maxKinds ? [...groupBy(faults, ({ code }) => code).values()] : kinds;
  return told.flatMap((kind) => {
    const [first] = kind;
    const more = kind.length - examples;
    if (!first || more <= 1) return kind;
    const message = `The same goes for ${countOf(more, 'more file')}.`;
    return [
      ...kind.slice(0, examples),
      { code: first.code, message, remedy: 'Add --json to list them.' },
    ];
  });
}
