// A job's steps as the user is told of them, before the run and after it.

import { CradleError } from '../../../shared/errors.ts';
import type { Change } from '../../../shared/jobs.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { pathOnVolume } from '../../../shared/pair.ts';
import { countOf } from '../../../shared/units.ts';
import { nameOfFormat } from '../audio/format.ts';
import type { Removal, Write } from '../types/job.ts';
import { pathOf } from '../audio/location.ts';
import type { OpenPlayer } from './open.ts';

export function changeOf(
  action: Change['action'],
  track: Track,
  more: Partial<Change> & Pick<Change, 'reason'>,
): Change {
  const { id, title, artist, album, albumArtist, path, volume, bytes } = track;
  return {
    action,
    track: id,
    title,
    artist,
    album,
    albumArtist,
    path: pathOnVolume(path),
    volume,
    bytes,
    ...more,
  };
}

export function changeOfWrite(write: Write): Change {
  if (write.action === 'rewrite')
    return changeOf(write.action, write.track, { reason: write.reason });
  const { action, track, source, bitrate, isFill, reason } = write;
  return changeOf(action, track, {
    file: pathOf(source.location),
    source: source.id,
    reason,
    toBin: write.replacesOnlyCopy,
    byFill: isFill || undefined,
    conversion: bitrate ? `${nameOfFormat(source.format)} to MP3 at ${bitrate} kbit/s` : undefined,
  });
}

export function changeOfRemoval({ track, reason, onlyCopy, skipsBin }: Removal): Change {
  return changeOf('remove', track, {
    reason,
    onlyCopy,
    toBin: (onlyCopy && !skipsBin) || undefined,
  });
}

export function changedSincePlan({ volume }: OpenPlayer): CradleError {
  return new CradleError('changed', 'The player has changed since this was planned.', {
    path: volume.root,
    remedy: 'Try again.',
  });
}

const maxReasonsTold = 10;

/** Why tracks stay, in a few lines however many there are. */
export function reasonNotices(reasons: Map<Track, string>): string[] {
  const groups = [...groupBy(reasons.keys(), (track) => reasons.get(track))];
  const notices = groups.slice(0, maxReasonsTold).map(([reason, [first, ...others]]) => {
    const more =
      others.length > 0 ? ` The same goes for ${countOf(others.length, 'other track')}.` : '';
    return `“${first?.title}” is not removed, as ${reason}.${more}`;
  });
  const untold = groups.slice(maxReasonsTold).flatMap(([, tracks]) => tracks).length;
  return untold > 0
    ? [...notices, `For reasons like these, the player keeps ${countOf(untold, 'more track')}.`]
    : notices;
}
