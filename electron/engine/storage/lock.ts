import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { CradleError, readOnlyRemedy, toFault } from '../../../shared/errors.ts';
import type { Volume } from './volume.ts';

// A lock is an empty file in the root whose name says who holds it. Being empty, it needs no
// room on a full player and leaves no clusters behind when the cable is pulled.
const lockName = /^\.cradle-lock-(\d+)-([0-9a-f]+)-[0-9a-z]+$/;
const attempts = 4;

/** A lock with our process id that is not in here was left by a worker that crashed. */
const held = new Set<string>();

export interface Lock {
  /** Throws `unplugged` when the volume at this path is no longer the one that was locked. */
  verify(): Promise<void>;
}

export async function withLock<Result>(
  volume: Volume,
  work: (lock: Lock) => Promise<Result>,
): Promise<Result> {
  const { memory, card } = volume.parts ?? {};
  if (memory && card) {
    return withLock(memory, (first) =>
      withLock(card, (second) =>
        work({ verify: () => first.verify().then(() => second.verify()) }),
      ),
    );
  }
  const name = `.cradle-lock-${process.pid}-${markOf(process.pid)}-${Math.random().toString(36).slice(2, 8)}`;
  held.add(name);
  try {
    await acquire(volume, name);
    return await work({
      async verify() {
        if ((await volume.sizeOf(name).catch(() => undefined)) !== 0) throw unplugged(volume);
      },
    });
  } finally {
    held.delete(name);
    // The player may be gone. A lock that stays behind blocks nobody.
    await release(volume, name).catch(() => undefined);
  }
}

export async function refuseIfLocked(volume: Volume): Promise<void> {
  const live = (await locksOn(volume)).find(isLive);
  if (live) throw busy(volume, live);
  if (volume.parts?.card) await refuseIfLocked(volume.parts.card);
}

/** A killed job leaves its lock behind. The next one to take a lock deletes it. */
export async function hasDeadLock(volume: Volume): Promise<boolean> {
  if (!(await locksOn(volume)).every(isLive)) return true;
  return volume.parts?.card !== undefined && hasDeadLock(volume.parts.card);
}

/** Windows and macOS may have given the id of a Cradle that has ended to another program. */
function busy(volume: Volume, lock: string): CradleError {
  return new CradleError('busy', 'Another Cradle is writing to this player.', {
    path: volume.root,
    remedy: `Try again when it has finished. If none is running, delete ${lock} on the player.`,
  });
}

async function locksOn(volume: Volume): Promise<string[]> {
  return (await volume.list('')).map(({ name }) => name).filter((name) => lockName.test(name));
}

export function unplugged(volume: Volume): CradleError {
  return new CradleError('unplugged', 'The player was unplugged.', {
    path: volume.root,
    remedy: 'Plug it in and run the job again to finish it.',
  });
}

/** Each contender shows its lock and then looks for others, so two can never both win. */
async function acquire(volume: Volume, name: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    await volume.create(name, []).catch((error: unknown) => refuseReadOnly(error, volume));
    const others = (await locksOn(volume)).filter((other) => other !== name);
    const live = others.find(isLive);
    if (!live) {
      for (const dead of others) await volume.remove(dead);
      return;
    }
    await volume.remove(name);
    if (attempt === attempts) throw busy(volume, live);
    await sleep(Math.random() * 100);
  }
}

async function release(volume: Volume, name: string): Promise<void> {
  await volume.remove(name);
  await volume.flushFolder('');
}

function refuseReadOnly(error: unknown, volume: Volume): never {
  if (!['read-only', 'unreadable'].includes(toFault(error).code)) throw error;
  throw new CradleError('read-only', 'The player is read-only.', {
    path: volume.root,
    remedy: readOnlyRemedy,
  });
}

function isLive(name: string): boolean {
  const [, digits, mark] = lockName.exec(name) ?? [];
  const pid = Number(digits);
  if (pid === process.pid) return held.has(name);
  if (pid === 0 || mark !== markOf(pid)) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Tells a process from one of the same id on another computer or, on Linux, at another time. */
function markOf(pid: number): string {
  let started = '';
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    // The start counts from the boot, and after a power cut the same one can come round again.
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'latin1');
    started = fields[0] === 'Z' ? 'dead' : `${boot}${fields[19]}`;
  } catch {
    // Only Linux has these files.
  }
  return crc32(hostname() + started).toString(16);
}
