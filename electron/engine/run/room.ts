// On a full player, old tracks give up their room to new ones, each no sooner than it has to.

import type { Fault } from '../../../shared/errors.ts';
import { bytesOf } from '../../../shared/lists.ts';
import type { Track } from '../../../shared/model.ts';
import { volumeOf } from '../../../shared/pair.ts';
import { pathOf } from '../audio/location.ts';
import type { OpenPlayer } from '../players/open.ts';
import type { Effects, Write } from '../types/job.ts';

/** The track whose file is of no more use once `write` has landed. */
export function supersededBy(write: Write): Track | undefined {
  return write.action === 'rewrite' ? write.from : (write.from ?? write.predecessor);
}

/** What the plan deletes ahead of `write`. */
export function removalsAhead(write: Write, { removals }: Effects): Track[] {
  if (write.action === 'rewrite' || !write.needsRoomOf) return [];
  const others = removals.flatMap(({ track, successor }) => (successor ? [] : track));
  const replaced = write.needsRoomOf === 'replaced' ? supersededBy(write) : undefined;
  return replaced ? [...others, replaced] : others;
}

/** When an earlier write fails, the track that it was to replace stays, and its room with it. */
export async function roomFault(
  { volume }: OpenPlayer,
  write: Write,
  going: Track[],
): Promise<Fault | undefined> {
  const name = volumeOf(write.track.path);
  const { freeBytes } = await (volume.parts?.[name] ?? volume).space();
  const beside = going.filter(({ path }) => volumeOf(path) === name);
  if (write.track.bytes <= freeBytes + bytesOf(beside)) return undefined;
  const path = write.action === 'rewrite' ? write.from.path : pathOf(write.source.location);
  return { code: 'no-space', message: 'There is not enough free space for it.', path };
}
