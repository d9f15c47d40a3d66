// A job's steps as the user is told of them, before the run and after it.

import type { Change } from '../../../shared/jobs.ts';
import type { Track } from '../../../shared/model.ts';
import { nameOfFormat } from '../audio/format.ts';
import type { Removal, Write } from '../types/job.ts';
import { pathOf } from '../audio/location.ts';

export function changeOf(action: Change['action'], track: Track, more?: Partial<Change>): Change {
  const { id, title, artist, album, albumArtist, path, bytes } = track;
  return { action, track: id, title, artist, album, albumArtist, path, bytes, ...more };
}

export function changeOfWrite(write: Write): Change {
  if (write.action === 'rewrite') return changeOf(write.action, write.track);
  const { action, track, source, bitrate, isFill } = write;
  return changeOf(action, track, {
    file: pathOf(source.location),
    source: source.id,
    byFill: isFill || undefined,
    conversion: bitrate ? `${nameOfFormat(source.format)} to MP3 at ${bitrate} kbit/s` : undefined,
  });
}

export function changeOfRemoval({ track, onlyCopy }: Removal): Change {
  return changeOf('remove', track, { onlyCopy });
}
