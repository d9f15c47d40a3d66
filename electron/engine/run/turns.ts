import { folderOf } from '../../../shared/names.ts';
import type { Capabilities } from '../../../shared/player-models.ts';
import type { Effects, Write } from '../types/job.ts';

/**
 * The writes in the plan's order, but for copies that go ahead while `isConverting` the next one:
 * the cable is slow, so it should not rest.
 */
export function* inTurn(
  { writes, deletesAsItGoes }: Pick<Effects, 'writes' | 'deletesAsItGoes'>,
  { layout, playsInDiskOrder }: Pick<Capabilities, 'layout' | 'playsInDiskOrder'>,
  isConverting: (write: Write) => boolean,
): Generator<Write> {
  // On a full player, each write counts on the room that those before it have made.
  if (deletesAsItGoes) return yield* writes;
  // Some players play a directory in the order in which its files were made.
  const before =
    layout === 'directories' ? previousOf(writes, playsInDiskOrder) : new Map<Write, Write>();
  const copies = writes.filter((write) => write.action !== 'rewrite' && !write.bitrate);
  const done = new Set<Write>();
  let nextCopy = 0;

  function take(write: Write): Write {
    done.add(write);
    if (write === copies[nextCopy]) nextCopy++;
    return write;
  }
  function freeCopy(): Write | undefined {
    const copy = copies[nextCopy];
    const previous = copy && before.get(copy);
    return !previous || done.has(previous) ? copy : undefined;
  }

  for (const write of writes) {
    while (!done.has(write)) yield take((isConverting(write) && freeCopy()) || write);
  }
}

/**
 * The write that each has to follow: the one before it in its folder. With `ordersFolders`, the
 * first in a folder follows the first in the folder before, since that is when folders are made.
 */
function previousOf(writes: Write[], ordersFolders = false): Map<Write, Write | undefined> {
  const last = new Map<string, Write>();
  const previous = new Map<Write, Write | undefined>();
  let lastOpener: Write | undefined;
  for (const write of writes) {
    const folder = folderOf(write.track.path);
    previous.set(write, last.get(folder) ?? lastOpener);
    if (ordersFolders && !last.has(folder)) lastOpener = write;
    last.set(folder, write);
  }
  return previous;
}
